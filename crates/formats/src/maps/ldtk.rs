//! Reads the IntGrid layers of an LDtk project, or of one of its levels' files.

use std::io::Read;
use std::path::{Component, Path};

use base::error::{ErrorKind, Result, find, quoted};
use base::text;
use level::grid::{Level, Size};
use serde::Deserialize;
use serde_json::value::RawValue;

use super::json::{self, List, Parts, part};
use super::limits::{Allowance, MOST_BYTES, MOST_CELLS, MOST_ITEMS, bad_map, too_many};
use super::numbers::Numbers;
use super::options::MapOptions;

/// A project, a world or a level.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Entry<'a> {
    identifier: String,
    #[serde(borrow)]
    worlds: Parts<'a>,
    levels: Parts<'a>,
    layer_instances: Option<Parts<'a>>,
    external_rel_path: Option<String>,
}

#[derive(Deserialize)]
struct Layer<'a> {
    #[serde(rename = "__identifier")]
    name: String,
    #[serde(rename = "__type")]
    kind: String,
    #[serde(rename = "__cWid")]
    width: usize,
    #[serde(rename = "__cHei")]
    height: usize,
    #[serde(rename = "intGridCsv", borrow)]
    cells: Option<&'a RawValue>,
}

struct Reading<'a> {
    numbers: &'a Numbers<'a>,
    options: &'a MapOptions,
    allowance: Allowance,
    /// What may still be read from the levels' own files.
    bytes_left: usize,
}

pub fn read(text: &str, numbers: &Numbers, options: &MapOptions) -> Result<Vec<Level>> {
    let (project, mut levels) = (json::whole::<Entry>(text)?, Vec::new());
    let mut reading =
        Reading { numbers, options, allowance: Allowance(MOST_CELLS), bytes_left: 4 * MOST_BYTES };
    if let Some(layers) = &project.layer_instances {
        return Ok(vec![reading.layers(layers)?]);
    }
    let worlds =
        project.worlds.0.iter().map(|world| part::<Entry>(world, "a world").map(|it| it.levels));
    for world in std::iter::once(Ok(project.levels)).chain(worlds) {
        for level in world?.0 {
            if levels.len() == MOST_ITEMS {
                return Err(too_many("levels"));
            }
            let entry: Entry = part(level, "a level")?;
            let place = format_args!("level {}", quoted(&entry.identifier));
            levels.push(reading.level(&entry).map_err(|it| it.at(place))?);
        }
    }
    Ok(levels)
}

impl Reading<'_> {
    fn level(&mut self, entry: &Entry) -> Result<Level> {
        match (&entry.layer_instances, &entry.external_rel_path) {
            (None, Some(path)) => {
                let file = self.beside(path).map_err(|it| it.at(quoted(path)))?;
                let level = json::whole::<Entry>(&file).map_err(|it| it.at(quoted(path)))?;
                self.layers(&level.layer_instances.unwrap_or_default())
            }
            (layers, _) => self.layers(layers.as_ref().unwrap_or(&Parts::default())),
        }
    }

    /// A project may be a player's, so it can name only level files within its own folder.
    fn beside(&mut self, name: &str) -> Result<String> {
        let Some(folder) = &self.options.folder else {
            return Err(bad_map("the level is in this file of its own. Read that."));
        };
        let mut parts = Path::new(name).components();
        let is_within = parts.all(|it| matches!(it, Component::Normal(_) | Component::CurDir));
        let (path, mut bytes) = (folder.join(name), Vec::new());
        if !is_within || !name.ends_with(".ldtkl") || !path.is_file() {
            return Err(bad_map(
                "there is no such .ldtkl file within the project's folder. Keep the two together.",
            ));
        }
        let most = self.bytes_left.min(MOST_BYTES);
        let read = std::fs::File::open(path)
            .and_then(|file| file.take(most as u64 + 1).read_to_end(&mut bytes));
        if read.map_err(|error| bad_map(format!("cannot read it: {error}.")))? > most {
            return Err(bad_map(
                "a level's file can be at most 64 MiB, and a project's 256 MiB in all. Read fewer.",
            ));
        }
        self.bytes_left -= bytes.len();
        text::decode(&bytes, ErrorKind::Level)
    }

    fn layers(&mut self, layers: &Parts) -> Result<Level> {
        let mut grids =
            layers.0.iter().map(|it| part::<Layer>(it, "a layer")).collect::<Result<Vec<_>>>()?;
        grids.retain(|layer| layer.kind == "IntGrid");
        let grid = match (&self.options.layer, &grids[..]) {
            (_, []) => return Err(bad_map("it has no IntGrid layer. Add one.")),
            (None, [only]) => only,
            (None, [one, other, ..]) => {
                return Err(bad_map(format!(
                    "it has the IntGrid layers {} and {}. Name one with --layer.",
                    quoted(&one.name),
                    quoted(&other.name)
                )));
            }
            (Some(name), _) => {
                let names = grids.iter().map(|it| &it.name[..it.name.floor_char_boundary(200)]);
                &grids[find("IntGrid layer", name, names.take(256)).map_err(bad_map)?]
            }
        };
        let size = Size::new(grid.width, grid.height, ErrorKind::Level)?;
        self.allowance.spend(size.cells())?;
        let cells = grid.cells.map(|it| part::<List<u32>>(it, "a layer's data")).transpose()?;
        let cells = cells.unwrap_or_default().0;
        if cells.len() != size.cells() {
            return Err(bad_map(format!(
                "the layer {} needs {} cells, but has {}. Save it with LDtk 0.8 or later.",
                quoted(&grid.name),
                size.cells(),
                cells.len()
            )));
        }
        self.numbers.level(size.width, &cells, |value| self.numbers.in_order(value))
    }
}
