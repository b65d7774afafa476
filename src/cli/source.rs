//! Finds what an argument names.

use std::io::{self, Read};
use std::path::Path;

use levelsmith::{Generator, PolicyInfo, Problem, TrackGenerator};

use crate::Result;

/// More than any model or set of levels needs; it stops a device from being read for ever.
const MAX_FILE: u64 = 1 << 30;
const LARGEST_MODEL: u64 = 64 << 20;

pub fn read(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let length = match path.to_str() {
        Some("-") => io::stdin().take(MAX_FILE).read_to_end(&mut bytes),
        _ => std::fs::File::open(path).and_then(|file| file.take(MAX_FILE).read_to_end(&mut bytes)),
    };
    match length {
        Ok(length) if (length as u64) < MAX_FILE => Ok(bytes),
        Ok(_) => Err(format!("{}: the file is over 1 GiB. Split it.", path.display()).into()),
        Err(error) => {
            Err(format!("{}: cannot read it: {error}. Check the path.", path.display()).into())
        }
    }
}

/// The generator of a built-in name or a model file, or one that searches on a problem file.
pub fn open(source: &Path) -> Result<Generator> {
    let name = source.to_string_lossy();
    if let Some(model) = name.strip_suffix(".checkpoint") {
        return Err(format!(
            "{name}: a checkpoint is only for `train --resume`. Use the model, {model}."
        )
        .into());
    }
    if levelsmith::track_names().any(|game| game == name) {
        return Err(format!(
            "{name} has tracks, not tiles. Use generate, playtest or train with it."
        )
        .into());
    }
    let could_be_name = !source.is_file() && !name.contains(['.', '/', '\\']) && name != "-";
    if could_be_name || levelsmith::builtin_names().any(|builtin| builtin == name) {
        let track = TrackGenerator::builtin(&name)
            .err()
            .filter(|it| it.to_string().contains("Did you mean"));
        let complaint =
            |error| format!("{} For a file, give its whole name.", track.unwrap_or(error));
        return Ok(Generator::builtin(&name).map_err(complaint)?);
    }
    let bytes = read(source)?;
    // An ONNX file starts with the tag of its version, a character that no text does.
    let is_model =
        bytes.first() == Some(&0x08) || source.extension().is_some_and(|it| it == "onnx");
    let generator = match is_model {
        true => Generator::from_bytes(bytes),
        false => Problem::parse(bytes).map(|problem| Generator::search(&problem)),
    };
    Ok(generator.map_err(|error| error.in_file(source))?)
}

/// Refuses to let `out` replace a problem file or, unless a model is being written, a model.
pub fn protect(out: &Path, writes_model: bool) -> Result<()> {
    let is_small_file = out.metadata().is_ok_and(|it| it.is_file() && it.len() < LARGEST_MODEL);
    let Some(bytes) = is_small_file.then(|| std::fs::read(out).ok()).flatten() else {
        return Ok(());
    };
    let kind = match (Problem::parse(&bytes), writes_model) {
        (Ok(_), _) => "problem file",
        (_, false)
            if Generator::from_bytes(&bytes).is_ok() || PolicyInfo::from_bytes(&bytes).is_ok() =>
        {
            "model"
        }
        _ => return Ok(()),
    };
    Err(format!(
        "{}: this is a {kind}, and --out would replace it. Name another file.",
        out.display()
    )
    .into())
}
