//! `levelsmith inspect`.

use std::io::{self, Write};

use serde_json::Value;

use crate::arguments::{Inspect, ReportFormat};
use crate::{Ending, Result, source};

pub fn run(arguments: &Inspect) -> Result<Ending> {
    let generator = source::open(&arguments.source)?;
    let mut out = io::stdout().lock();
    if arguments.problem {
        write!(out, "{}", generator.problem().source())?;
    } else if arguments.format == ReportFormat::Jsonl {
        writeln!(out, "{}", generator.describe())?;
    } else {
        for (label, text) in lines(&serde_json::from_str(&generator.describe())?) {
            writeln!(out, "{label:9} {text}")?;
        }
    }
    Ok(Ending::Done)
}

fn lines(about: &Value) -> Vec<(&'static str, String)> {
    let list = |items: &Value, word: fn(&Value) -> String, separator: &str| {
        items.as_array().into_iter().flatten().map(word).collect::<Vec<_>>().join(separator)
    };
    let tile = |tile: &Value| format!("{} {}", plain(&tile["symbol"]), plain(&tile["name"]));
    let mut lines = vec![
        (
            "problem",
            format!("{}, {}x{}", plain(&about["problem"]), about["width"], about["height"]),
        ),
        ("tiles", list(&about["tiles"], tile, ", ")),
    ];
    for (index, (name, wanted)) in about["goals"].as_object().into_iter().flatten().enumerate() {
        lines.push((if index == 0 { "goals" } else { "" }, format!("{name}: {}", plain(wanted))));
    }
    let model = &about["model"];
    if model.is_null() {
        lines.push(("model", "none; levels are found by search".to_owned()));
        return lines;
    }
    lines.extend([
        ("model", format!("format {}, ONNX opset {}", model["format"], model["opset"])),
        ("editor", plain(&model["layout"])),
        (
            "network",
            format!("{}, {} parameters", list(&model["layers"], plain, " > "), model["parameters"]),
        ),
        ("training", plain(&model["training"])),
        ("runtime", format!("built in, {}", plain(&model["simd"]))),
    ]);
    lines
}

/// A value without JSON's punctuation, and without what could steer a terminal.
fn plain(value: &Value) -> String {
    let text = match value {
        Value::String(text) => text.clone(),
        Value::Object(members) => {
            let known = members.iter().filter(|(_, value)| !value.is_null());
            let words = known.map(|(key, value)| {
                format!("{key}{} {}", if value.is_object() { ":" } else { "" }, plain(value))
            });
            words.collect::<Vec<_>>().join(", ")
        }
        other => other.to_string(),
    };
    text.replace(char::is_control, " ")
}
