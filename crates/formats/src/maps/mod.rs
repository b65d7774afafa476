//! Levels in the files of map editors: Tiled's TMX and JSON, and LDtk. `docs/files.md` has the rules.

mod chunk;
mod json;
mod ldtk;
mod numbers;
mod tiled;
mod tmj;
mod tmx;
mod write;

use std::path::PathBuf;

use base::error::{Error, ErrorKind, Result};
pub use json::List;
use level::grid::{Level, MAX_SIDE};
use level::problem::Problem;
use numbers::Numbers;
pub use write::{to_tmj, to_tmx};

const MOST_BYTES: usize = 64 << 20;
/// The most cells that one file may unpack to, and the most things of any other kind in it.
const MOST_CELLS: usize = 1 << 24;
const MOST_ITEMS: usize = MAX_SIDE * MAX_SIDE;
/// Groups within groups, or elements within elements.
const DEEPEST: usize = 32;

/// How an editor's map stands to a problem. Start from `MapOptions::default()`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct MapOptions {
    /// Which tile each of the editor's numbers is, like `0=floor,1-12=wall,*=floor`. In Tiled, 0 is an empty
    /// cell, and a tile's number is its ID plus its tileset's `firstgid`.
    pub numbers: Option<String>,
    /// The layer or group to read. By default, all of Tiled's that are visible, or LDtk's only IntGrid.
    pub layer: Option<String>,
    /// The folder of an LDtk project whose levels are in files of their own. Without it, no file is opened.
    pub folder: Option<PathBuf>,
    /// For writing: the path, from the map, of a tileset of your own; or of a `.png` with each tile in a row.
    pub tileset: Option<String>,
    /// For writing: the pixels along a tile's side. By default 32.
    pub tile_size: Option<usize>,
}

fn bad_map(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Level, message)
}

fn too_many(what: &str) -> Error {
    bad_map(format!("the file has over {MOST_ITEMS} {what}. Split it."))
}

fn too_deep() -> Error {
    bad_map(format!("the file is nested over {DEEPEST} deep. Use fewer groups."))
}

/// What is left of the cells that a file may unpack to.
struct Allowance(usize);

impl Allowance {
    fn spend(&mut self, cells: usize) -> Result<()> {
        let spent = || {
            bad_map(format!(
                "the file unpacks to over {MOST_CELLS} cells. Split it, or read one layer."
            ))
        };
        self.0.checked_sub(cells).map(|left| self.0 = left).ok_or_else(spent)
    }
}

/// `None` if the text is no editor's map.
pub fn read(
    problem: &Problem,
    text: &str,
    options: &MapOptions,
    takes_pins: bool,
) -> Option<Result<Vec<Level>>> {
    let is_xml = ["<?xml", "<map", "<!--", "<!DOCTYPE"]
        .iter()
        .any(|start| text.trim_start().starts_with(start));
    let kind = if is_xml { None } else { Some(json::kind(text)?) };
    let read = || {
        if text.len() > MOST_BYTES {
            return Err(bad_map("a map's file can be at most 64 MiB. Split it."));
        }
        let numbers = Numbers::new(problem, options, takes_pins)?;
        match kind {
            None => tmx::read(text)?.levels(&numbers, options),
            Some(json::Kind::Tiled) => tmj::read(text)?.levels(&numbers, options),
            Some(json::Kind::Ldtk) => ldtk::read(text, &numbers, options),
        }
    };
    Some(read())
}
