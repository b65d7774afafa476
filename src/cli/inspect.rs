//! `levelsmith inspect`.

use std::io::{self, Write};

use levelsmith::{Content, ErrorKind, PolicyInfo, Tool, TrackGenerator};
use serde_json::{Map, Value, json};

use crate::arguments::{Inspect, ReportFormat};
use crate::source::{self, Source};
use crate::{Ending, Result, tell};

pub fn run(arguments: &Inspect) -> Result<Ending> {
    let (path, mut out) = (&arguments.source, io::stdout().lock());
    let source = Source::read(path)?;
    let (description, lines): (String, fn(&Value) -> Lines) = match (source.content(), &source) {
        (Ok(Content::Tiles(generator)), _) if arguments.problem => {
            write!(out, "{}", generator.problem().source())?;
            return Ok(Ending::Done);
        }
        (Ok(Content::Tiles(generator)), _) => {
            if let Some(cause) = generator.problem().contradiction() {
                tell(format_args!("warning: no level can meet the goals: {cause}."));
            }
            (generator.describe(), generator_lines)
        }
        (Ok(Content::Tracks(generator)), _) if !arguments.problem => {
            (describe_tracks(&generator)?, track_lines)
        }
        (Ok(_), _) => return Err(source::no_tiles(path)),
        (Err(error), Source::File(_, model)) if is_no_generator(&*error) && !arguments.problem => {
            let policy = PolicyInfo::from_bytes(model).map_err(|error| error.in_file(path))?;
            (policy.to_json(), policy_lines)
        }
        (Err(error), _) => return Err(error),
    };
    if arguments.format == ReportFormat::Jsonl {
        writeln!(out, "{description}")?;
    } else {
        for (label, text) in lines(&serde_json::from_str(&description)?) {
            writeln!(out, "{label:9} {text}")?;
        }
    }
    Ok(Ending::Done)
}

fn is_no_generator(error: &(dyn std::error::Error + 'static)) -> bool {
    let error = error.downcast_ref::<levelsmith::Error>();
    error.is_some_and(|error| error.kind() == ErrorKind::NotAGenerator)
}

/// Labels and their texts.
type Lines = Vec<(&'static str, String)>;

fn list(items: &Value, word: fn(&Value) -> String, separator: &str) -> String {
    items.as_array().into_iter().flatten().map(word).collect::<Vec<_>>().join(separator)
}

fn policy_lines(about: &Value) -> Lines {
    let input = |input: &Value| {
        format!("{} [{}]", plain(&input["name"]), list(&input["shape"], plain, "x"))
    };
    let branches =
        list(&about["branches"], |size| if size == 0 { "?".to_owned() } else { plain(size) }, ", ");
    let masks = if about["takes_masks"] == true { ", with masks" } else { "" };
    let discrete =
        (!branches.is_empty()).then(|| format!("discrete branches of {branches}{masks}"));
    let continuous =
        (about["continuous"] != 0).then(|| format!("{} continuous", about["continuous"]));
    let mut actions = discrete.into_iter().chain(continuous).collect::<Vec<_>>().join("; ");
    if about["tool"] == Tool::GodotRl.name() {
        actions += ", or the logits of discrete branches; the file does not say which";
    }
    let inputs = list(&about["observations"], input, ", ");
    vec![
        ("tool", plain(&about["tool"])),
        ("inputs", inputs),
        ("actions", actions),
        ("memory", plain(&about["memory"])),
    ]
}

fn describe_tracks(generator: &TrackGenerator) -> Result<String> {
    let policy = |model: Vec<u8>| -> Result<Value> {
        Ok(serde_json::from_str(&PolicyInfo::from_bytes(model)?.to_json())?)
    };
    let controls = generator
        .controls()
        .map(|(name, it)| (name.to_owned(), json!({ "min": it.start(), "max": it.end() })));
    let own = generator.to_bytes().map(policy).transpose()?;
    let solver = policy(generator.solver().to_bytes())?;
    Ok(json!({ "game": generator.game(), "controls": controls.collect::<Map<_, _>>(), "generator": own, "solver": solver }).to_string())
}

fn track_lines(about: &Value) -> Lines {
    let role = |name| {
        let lines = policy_lines(&about[name]);
        (name, format!("{} > {}", lines[1].1, lines[2].1))
    };
    let mut lines = vec![("game", plain(&about["game"]))];
    lines.extend(control_lines(about));
    lines.extend([role("generator"), role("solver")]);
    lines
}

fn control_lines(about: &Value) -> Lines {
    let line = |(index, (name, range)): (usize, (&String, &Value))| {
        let [min, max] = ["min", "max"].map(|key| range[key].as_f64().unwrap_or(0.0));
        (if index == 0 { "controls" } else { "" }, format!("{name}: {min} to {max}"))
    };
    about["controls"].as_object().into_iter().flatten().enumerate().map(line).collect()
}

fn generator_lines(about: &Value) -> Lines {
    let tile = |tile: &Value| format!("{} {}", plain(&tile["symbol"]), plain(&tile["name"]));
    let problem = format!("{}, {}x{}", plain(&about["problem"]), about["width"], about["height"]);
    let mut lines = vec![("problem", problem), ("tiles", list(&about["tiles"], tile, ", "))];
    for (index, (name, wanted)) in about["goals"].as_object().into_iter().flatten().enumerate() {
        lines.push((if index == 0 { "goals" } else { "" }, format!("{name}: {}", plain(wanted))));
    }
    lines.extend(control_lines(about));
    let model = &about["model"];
    if model.is_null() {
        let way =
            if about["is_maze"] == true { "are Kruskal's mazes" } else { "are found by search" };
        lines.push(("model", format!("none; levels {way}")));
        return lines;
    }
    let layers = list(&model["layers"], plain, " > ");
    lines.extend([
        ("model", format!("format {}, ONNX opset {}", model["format"], model["opset"])),
        ("editor", plain(&model["layout"])),
        ("network", format!("{layers}, {} parameters", model["parameters"])),
        ("filters", list(&model["convolutions"], plain, "; ")),
        ("training", plain(&model["training"])),
        ("runtime", format!("built in, {}", plain(&model["simd"]))),
    ]);
    lines.retain(|line| !line.1.is_empty());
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
