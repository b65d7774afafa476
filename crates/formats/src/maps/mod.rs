//! Levels in the files of map editors: Tiled's TMX and JSON, and LDtk. `docs/files.md` has the rules.

mod chunk;
mod json;
mod ldtk;
mod limits;
mod numbers;
mod options;
mod tiled;
mod tmj;
mod tmx;
mod write;

use base::error::{ErrorKind, Result};
use level::{grid::Level, problem::Problem};

pub use json::List;
use limits::{MOST_BYTES, bad_map};
use numbers::Numbers;
pub use options::MapOptions;
pub use write::{to_tmj, to_tmx};

fn is_xml(text: &str) -> bool {
    ["<?xml", "<map", "<!--", "<!DOCTYPE"].iter().any(|start| text.trim_start().starts_with(start))
}

pub fn is_map(file: &[u8]) -> bool {
    base::text::decode(file, ErrorKind::Level)
        .is_ok_and(|it| is_xml(&it) || json::kind(&it).is_some())
}

/// `None` if the text is no editor's map.
pub fn read(
    problem: &Problem,
    text: &str,
    options: &MapOptions,
    takes_pins: bool,
) -> Option<Result<Vec<Level>>> {
    let kind = if is_xml(text) { None } else { Some(json::kind(text)?) };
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
