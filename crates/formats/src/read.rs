//! Reads levels from text grids, CSV grids and JSON lines.

use base::error::{Error, ErrorKind, Result, quoted};
use base::text;
use level::grid::{Level, MAX_SIDE};
use level::problem::Problem;
use serde::Deserialize;
use serde_json::value::RawValue;

use crate::lines::{self, Line};
use crate::maps::{self, MapOptions};

/// Bounds what a file of many small or ragged levels can take. Each level counts 64 cells more.
const MOST_CELLS: usize = 1 << 29;

/// One line of a grid, with the words for where it stands.
struct Row<'a> {
    place: Place,
    text: &'a str,
}

#[derive(Clone, Copy)]
enum Place {
    Line(usize),
    Row(usize),
}

impl std::fmt::Display for Place {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Line(number) => write!(formatter, "line {number}"),
            Self::Row(number) => write!(formatter, "row {number}"),
        }
    }
}

fn bad_level(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Level, message)
}

pub struct Reader<'a> {
    problem: &'a Problem,
    /// Whether `?` is a free cell.
    takes_pins: bool,
}

impl<'a> Reader<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        Self { problem, takes_pins: false }
    }

    /// One level in which `?` is [`Level::FREE`].
    pub fn read_pins(self, file: &[u8], options: &MapOptions) -> Result<Level> {
        let levels = Self { takes_pins: true, ..self }.read(file, options)?;
        let several = |all: Vec<Level>| {
            let cure = "Give one, with no blank line in it.";
            bad_level(format!("these pins hold {} levels. {cure}", all.len()))
        };
        <[Level; 1]>::try_from(levels).map(|[pins]| pins).map_err(several)
    }

    pub fn read(&self, file: &[u8], options: &MapOptions) -> Result<Vec<Level>> {
        let text = text::decode(file, ErrorKind::Level)?;
        let list = text.trim_start().strip_prefix('[');
        let is_json = (list.unwrap_or(&text).trim_start().strip_prefix('{'))
            .is_some_and(|rest| rest.trim_start().starts_with('"') || self.tile_of('{').is_none());
        let (mut levels, mut cells) = (Vec::new(), 0);
        let mut keep = |level: Level| {
            cells += level.tiles.len() + 64;
            levels.push(level);
            let excess = || {
                bad_level(format!("the file's levels come to over {MOST_CELLS} cells. Split it."))
            };
            (cells <= MOST_CELLS).then_some(()).ok_or_else(excess)
        };
        let is_tile = |symbol| self.tile_of(symbol).is_some();
        match maps::read(self.problem, &text, options, self.takes_pins) {
            Some(map) => map?.into_iter().try_for_each(keep),
            None if is_json => self.read_json(&text, keep),
            None => lines::for_each_grid(&text, is_tile, |grid| keep(self.read_grid(grid)?)),
        }?;
        if levels.is_empty() {
            return Err(bad_level(
                "there is no level here. Write one row of symbols on each line.",
            ));
        }
        Ok(levels)
    }

    fn tile_of(&self, symbol: char) -> Option<u8> {
        if symbol == '?' {
            return self.takes_pins.then_some(Level::FREE);
        }
        let mut tiles = self.problem.tiles().iter();
        tiles.position(|it| it.symbol == symbol || it.aliases.contains(&symbol)).map(|it| it as u8)
    }

    pub fn read_rows(&self, rows: &[impl AsRef<str>]) -> Result<Level> {
        let rows =
            (1..).zip(rows).map(|(at, text)| Row { place: Place::Row(at), text: text.as_ref() });
        self.read_symbols(&rows.collect::<Vec<_>>())
    }

    fn read_json(&self, text: &str, mut keep: impl FnMut(Level) -> Result<()>) -> Result<()> {
        #[derive(Deserialize)]
        struct Record {
            rows: maps::List<String>,
        }
        let refusal = |error| {
            bad_level(format!(r#"{error}. Write each level as {{"rows": ["...", "..."]}}."#))
        };
        if text.trim_start().starts_with('[') {
            let records: maps::List<&RawValue> = serde_json::from_str(text).map_err(refusal)?;
            return (1..).zip(records.0).try_for_each(|(place, record)| {
                let record = serde_json::from_str::<Record>(record.get()).map_err(refusal);
                let level = record.and_then(|record| self.read_rows(&record.rows.0));
                keep(level.map_err(|error| error.at(format!("level {place} of the list")))?)
            });
        }
        let mut records = serde_json::Deserializer::from_str(text).into_iter::<Record>();
        let (mut line, mut counted) = (1, 0);
        while let Some(record) = records.next() {
            let record = record.map_err(refusal)?;
            line += text[counted..records.byte_offset()].matches('\n').count();
            counted = records.byte_offset();
            keep(self.read_rows(&record.rows.0).map_err(|it| it.at(Place::Line(line)))?)?;
        }
        Ok(())
    }

    fn read_grid(&self, lines: &[Line]) -> Result<Level> {
        let rows =
            Vec::from_iter(lines.iter().map(|&(at, text)| Row { place: Place::Line(at), text }));
        let first = rows[0].text;
        let parts_cells = |it: &char| self.tile_of(*it).is_none() && first.trim().contains(*it);
        let is_numbers =
            first.contains(',') && first.split(',').all(|cell| cell.parse::<u8>().is_ok());
        match [',', ';', '\t'].into_iter().find(parts_cells).or(is_numbers.then_some(',')) {
            Some(separator) => self.read_cells(&rows, separator),
            None => self.read_symbols(&rows),
        }
    }

    fn read_symbols(&self, rows: &[Row]) -> Result<Level> {
        let space = self.tile_of(' ');
        let read = |row: &Row| {
            let text = if space.is_some() { row.text } else { row.text.trim_end() };
            let tile = |(column, symbol): (usize, char)| {
                let unknown =
                    || self.unknown_tile(symbol.encode_utf8(&mut [0; 4]), row.place, column);
                self.tile_of(symbol).ok_or_else(unknown)
            };
            (1..).zip(text.chars().take(MAX_SIDE + 1)).map(tile).collect()
        };
        let mut tiles =
            rows.iter().take(MAX_SIDE + 1).map(read).collect::<Result<Vec<Vec<u8>>>>()?;
        // Editors trim the spaces that end a line, and Sokoban collections leave them out.
        if let Some(space) = space {
            let width = tiles.iter().map(Vec::len).max().unwrap_or(0);
            tiles.iter_mut().for_each(|row| row.resize(width, space));
        }
        assemble(rows, &tiles)
    }

    /// A grid that holds only numbers is of tile numbers; any other is of symbols.
    fn read_cells(&self, rows: &[Row], separator: char) -> Result<Level> {
        let rows = &rows[..rows.len().min(MAX_SIDE + 1)];
        let cells: Vec<Vec<&str>> =
            rows.iter().map(|row| split_cells(row.text, separator)).collect();
        // Spreadsheets may write 2 as 2.0 or 2E+00.
        let number =
            |cell: &str| cell.parse::<f64>().ok().filter(|it| it.fract() == 0.0 && *it >= 0.0);
        // A cell that is neither is the mistake to report, not a reason to read symbols.
        let is_symbol =
            |cell: &&str| cell.parse().is_ok_and(|it| it != '?' && self.tile_of(it).is_some());
        let by_number =
            cells.iter().flatten().all(|cell| number(cell).is_some() || !is_symbol(cell));
        let read = |(row, cells): (&Row, &Vec<&str>)| {
            let tile = |(column, cell): (usize, &&str)| {
                let tile = match by_number {
                    true if *cell != "?" => number(cell)
                        .filter(|&it| it < self.problem.tiles().len() as f64)
                        .map(|it| it as u8),
                    _ => cell.parse().ok().and_then(|symbol| self.tile_of(symbol)),
                };
                tile.ok_or_else(|| self.unknown_tile(cell, row.place, column))
            };
            (1..).zip(cells).map(tile).collect()
        };
        assemble(rows, &rows.iter().zip(&cells).map(read).collect::<Result<Vec<_>>>()?)
    }

    fn unknown_tile(&self, text: &str, place: Place, column: usize) -> Error {
        let symbols: Vec<String> =
            self.problem.tiles().iter().map(|tile| tile.symbol.to_string()).collect();
        let encoding =
            if text.is_ascii() { "" } else { " If it looks garbled here, save the file as UTF-8." };
        bad_level(format!(
            "{place}, column {column}: {} is not a tile of {}. Use the symbols {} (or in CSV, the \
             numbers 0 to {}), and start a comment with \";\".{encoding}",
            quoted(text),
            quoted(self.problem.name()),
            symbols.join(" "),
            symbols.len() - 1,
        ))
    }
}

fn split_cells(line: &str, separator: char) -> Vec<&str> {
    let line = line.trim_end_matches(|it: char| it == separator || it.is_whitespace());
    let cells = line.split(separator).take(MAX_SIDE + 1).map(str::trim);
    cells
        .map(|it| it.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(it))
        .collect()
}

fn assemble(rows: &[Row], tiles: &[Vec<u8>]) -> Result<Level> {
    let Some(width) = tiles.first().map(Vec::len) else {
        return Err(bad_level("a level needs at least one row."));
    };
    if width > MAX_SIDE || tiles.len() > MAX_SIDE {
        let cure = "Make it smaller, or put a blank line between levels.";
        let message = format!("this level is over {MAX_SIDE} cells wide or high. {cure}");
        return Err(bad_level(message).at(rows[0].place));
    }
    if let Some((row, tiles)) = rows.iter().zip(tiles).find(|(_, row)| row.len() != width) {
        return Err(bad_level(format!(
            "{}: this row has {} cells, but {} has {width}. Make all rows of a level the same length.",
            row.place,
            tiles.len(),
            rows[0].place,
        )));
    }
    Level::new(width, tiles.len(), tiles.concat()).map_err(|error| error.at(rows[0].place))
}
