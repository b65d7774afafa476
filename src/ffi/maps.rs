//! Level files of any format, with map editors' numbers.

use std::ffi::{c_char, c_void};

use super::handles::Handle;
use super::pointers::{Buffer, In, Out};
use super::problem::LsmProblem;
use super::status::{Call, LsmStatus, guard};
use crate::{MapOptions, Problem};
use base::error::Error;
use base::json::{self, Node};

const KEYS: [&str; 7] = ["version", "format", "numbers", "layer", "folder", "tileset", "tile_size"];
const FORMATS: [&str; 3] = ["jsonl", "tmx", "tmj"];

fn settings(text: &str) -> crate::Result<(&'static str, MapOptions)> {
    let tree = json::parse(text)?;
    let file = Node::root(text, &tree, "options").file(1, &KEYS)?;
    let text = |key| file.read(key, |it| it.text().map(str::to_owned));
    let options = base::with_defaults!(MapOptions {
        numbers: text("numbers")?,
        layer: text("layer")?,
        folder: text("folder")?.map(Into::into),
        tileset: text("tileset")?,
        tile_size: file.read("tile_size", |it| it.whole(0..=1 << 20))?,
    });
    Ok((
        FORMATS[file.read("format", |it| it.choice("format", FORMATS.into_iter()))?.unwrap_or(0)],
        options,
    ))
}

fn converted(problem: &Problem, file: &[u8], options: &str) -> Call<String> {
    let (format, options) =
        settings(options).map_err(|it| Error::argument(format!("in the options, {it}")))?;
    let levels = problem.read_map(file, &options)?;
    let line = |level| Ok(serde_json::json!({ "rows": problem.rows(level)? }).to_string() + "\n");
    Ok(match format {
        "tmx" => problem.to_tmx(&levels, &options),
        "tmj" => problem.to_tmj(&levels, &options),
        _ => levels.iter().map(line).collect(),
    }?)
}

/// Reads every level of a file of any format, and writes them as JSON lines, each of which
/// `lsm_level_parse` takes, or as a Tiled map. `options` is NULL, or JSON (see docs/files.md). Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_levels_convert(
    problem: LsmProblem,
    bytes: In<c_void>,
    length: u64,
    options: In<c_char>,
    text: Buffer<c_char>,
    capacity: u64,
    needed: Out<u64>,
) -> LsmStatus {
    guard(|| {
        let options = options.optional_text("options")?.unwrap_or(r#"{"version": 1}"#);
        text.write_text(
            &converted(&*problem.get()?, bytes.bytes(length, "bytes")?, options)?,
            capacity,
            needed,
        )
    })
}

/// Reads every level of a file, and counts those that differ from all counted before them, under every
/// flip and rotation. Among a generator's valid levels from 100 raw attempts, that is its yield. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_levels_count_distinct(
    problem: LsmProblem,
    bytes: In<c_void>,
    length: u64,
    count: Out<u64>,
) -> LsmStatus {
    guard(|| {
        let (problem, count) = (problem.get()?, count.required("count")?);
        let levels = problem.read_levels(bytes.bytes(length, "bytes")?)?;
        count.write(problem.count_distinct(&levels) as u64);
        Ok(())
    })
}
