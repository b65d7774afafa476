//! A Tiled map, from either of its formats, and the levels that its layers make.

use std::collections::BTreeMap;

use base::error::{Result, quoted, suggestion};
use level::grid::{Level, MAX_SIDE};

use super::chunk::Chunk;
use super::limits::{Allowance, MOST_CELLS, MOST_ITEMS, bad_map, too_many};
use super::numbers::Numbers;
use super::options::MapOptions;

/// The class of a layer that is a level by itself.
pub const LEVEL_CLASS: &str = "level";

/// A tile layer or a group.
pub struct Layer {
    pub name: String,
    pub class: String,
    pub is_visible: bool,
    /// The group that holds it, which comes before it.
    pub parent: Option<usize>,
    /// `None` for a group.
    pub chunks: Option<Vec<Chunk>>,
}

#[derive(Default)]
pub struct Map {
    pub orientation: String,
    pub is_infinite: bool,
    /// From the bottom up.
    pub layers: Vec<Layer>,
    /// The class of each number that has one, in the map's own tilesets.
    pub classes: BTreeMap<u32, String>,
    items: usize,
}

impl Map {
    /// Counts a layer, a chunk or a class.
    pub fn count_item(&mut self) -> Result<()> {
        self.items += 1;
        if self.items > MOST_ITEMS {
            return Err(too_many("layers, chunks and named tiles"));
        }
        Ok(())
    }

    /// A layer, and then each group that it is in.
    fn lineage<'a>(&'a self, layer: &'a Layer) -> impl Iterator<Item = &'a Layer> {
        std::iter::successors(Some(layer), |it| it.parent.map(|group| &self.layers[group]))
    }

    /// The layers of each level.
    fn chosen(&self, wanted: Option<&str>) -> Result<Vec<Vec<&Layer>>> {
        let all = || self.layers.iter().filter(|layer| layer.chunks.is_some());
        let levels = all().filter(|layer| layer.class == LEVEL_CLASS);
        let levels = Vec::from_iter(levels.map(|layer| vec![layer]));
        // A layer that is asked for by name is read even if it is hidden, as collision layers often are.
        let is_wanted = |layer: &&Layer| match wanted {
            Some(name) => {
                let decider = self.lineage(layer).find(|it| it.name == name || !it.is_visible);
                decider.is_some_and(|it| it.name == name)
            }
            None => self.lineage(layer).all(|it| it.is_visible),
        };
        match (wanted, Vec::from_iter(all().filter(is_wanted))) {
            (None, _) if !levels.is_empty() => Ok(levels),
            (_, stack) if !stack.is_empty() => Ok(vec![stack]),
            (None, _) => Err(bad_map(
                "the map has no visible tile layer. Add one, or name one with --layer.",
            )),
            (Some(name), _) => {
                let names = self.layers.iter().take(30).map(|it| &*it.name);
                let cure = suggestion(name, names.filter(|it| it.len() < 100 && *it != name));
                Err(bad_map(format!(
                    "no tile layer is called {}, or is visible in such a group. {cure}",
                    quoted(name)
                )))
            }
        }
    }

    pub fn levels(&self, numbers: &Numbers, options: &MapOptions) -> Result<Vec<Level>> {
        if ["hexagonal", "staggered"].contains(&&*self.orientation) {
            return Err(bad_map(format!(
                "the map is {}, but a level's cells have four neighbours. Use an orthogonal or isometric map.",
                self.orientation
            )));
        }
        let tile = |(&number, class): (&u32, &String)| Some((number, numbers.named(class)?));
        let named = BTreeMap::from_iter(self.classes.iter().filter_map(tile));
        let otherwise = |number: u32| match number {
            0 => numbers.takes_pins.then_some(Level::FREE),
            _ if named.is_empty() => numbers.in_order(number - 1),
            _ => named.get(&number).copied(),
        };
        let (mut allowance, mut canvas) =
            (Allowance(MOST_CELLS), Canvas { cells: vec![0; MAX_SIDE * MAX_SIDE], bounds: None });
        let level = |stack: Vec<&Layer>| {
            for layer in stack {
                let paint = |chunk: &Chunk| {
                    canvas.paint(chunk, &chunk.cells(&mut allowance)?, self.is_infinite)
                };
                let painted = layer.chunks.iter().flatten().try_for_each(paint);
                painted.map_err(|it| it.at(format_args!("layer {}", quoted(&layer.name))))?;
            }
            let (width, cells) =
                canvas.take().ok_or_else(|| bad_map("the map has no tiles. Draw some."))?;
            allowance.spend(cells.len())?;
            numbers.level(width, &cells, otherwise)
        };
        self.chosen(options.layer.as_deref())?.into_iter().map(level).collect()
    }
}

/// Its coordinates wrap round, so that it holds a level wherever an infinite map has put it.
struct Canvas {
    cells: Vec<u32>,
    /// The least and the greatest `x` and `y` so far.
    bounds: Option<[(i64, i64); 2]>,
}

impl Canvas {
    fn at(&mut self, x: i64, y: i64) -> &mut u32 {
        &mut self.cells[y as usize % MAX_SIDE * MAX_SIDE + x as usize % MAX_SIDE]
    }

    /// An infinite map is as large as its tiles; any other, as its layers.
    fn paint(&mut self, chunk: &Chunk, cells: &[u32], is_infinite: bool) -> Result<()> {
        for (cell, &number) in cells.iter().enumerate().filter(|it| *it.1 != 0 || !is_infinite) {
            let x = i64::from(chunk.corner.0) + (cell % chunk.size.0) as i64;
            let y = i64::from(chunk.corner.1) + (cell / chunk.size.0) as i64;
            let [across, down] = self.bounds.unwrap_or([(x, x), (y, y)]);
            let bounds = [(across.0.min(x), across.1.max(x)), (down.0.min(y), down.1.max(y))];
            if bounds.iter().any(|(least, most)| most - least >= MAX_SIDE as i64) {
                return Err(bad_map(format!(
                    "with its tile at x {x}, y {y}, the level is over {MAX_SIDE} cells wide or high. Make it smaller."
                )));
            }
            self.bounds = Some(bounds);
            if number != 0 {
                *self.at(x, y) = number;
            }
        }
        Ok(())
    }

    /// The width and the cells. It leaves the canvas blank.
    fn take(&mut self) -> Option<(usize, Vec<u32>)> {
        let [across, down] = self.bounds.take()?;
        let places = (down.0..=down.1).flat_map(|y| (across.0..=across.1).map(move |x| (x, y)));
        let cells = places.map(|(x, y)| std::mem::take(self.at(x, y))).collect();
        Some(((across.1 - across.0 + 1) as usize, cells))
    }
}
