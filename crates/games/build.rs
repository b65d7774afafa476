//! Builds in every file of `problems/`, with the model of the same name from `models/` if any.

use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=../../problems");
    println!("cargo::rerun-if-changed=../../models");
    let root = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?).join("../..");
    let mut names = Vec::new();
    for entry in fs::read_dir(root.join("problems"))? {
        let file = entry?.file_name().to_string_lossy().into_owned();
        names.extend(file.strip_suffix(".json").filter(|it| !it.contains('.')).map(str::to_owned));
    }
    names.sort();
    let mut table = String::new();
    for name in names {
        let problem = root.join(format!("problems/{name}.json"));
        let model = root.join(format!("models/{name}.onnx"));
        let model = if model.exists() {
            format!("Some(include_bytes!({model:?}))")
        } else {
            "None".to_owned()
        };
        writeln!(
            table,
            "Builtin {{ name: {name:?}, problem: include_str!({problem:?}), model: {model} }},"
        )?;
    }
    Ok(fs::write(PathBuf::from(env::var("OUT_DIR")?).join("builtin.rs"), format!("&[{table}]"))?)
}
