//! Reads a problem's metrics and goals.

use super::parse_tiles::{Palette, checked_name};
use crate::constraints::Control;
use crate::goal::Goal;
use crate::grid::MAX_SIDE;
use crate::metric::{
    DefenseRules, JumpRules, MAX_METRICS, MAX_STOPS, Metric, MetricKind, Mirror, SokobanRules,
};
use crate::tiles::MAX_TILES;
use base::error::{Result, quoted, suggestion};
use base::json::Node;

const DEFAULT_SOLVER_BUDGET: usize = 1_000_000;
const MAX_SOLVER_BUDGET: usize = 10_000_000;
const LONGEST_JUMP: usize = 16;

/// Each type of metric, and the keys that it takes.
const TYPES: [(&str, &[&str]); 21] = [
    ("count", &["type", "tiles"]),
    ("share", &["type", "tiles"]),
    ("regions", &["type", "tiles"]),
    ("region_size", &["type", "tiles", "of"]),
    ("position", &["type", "tiles", "axis"]),
    ("distance", &["type", "from", "to"]),
    ("longest_path", &["type", "tiles"]),
    ("path", &["type", "through", "over", "unit"]),
    ("nearest", &["type", "from", "to", "over"]),
    ("imbalance", &["type", "from", "to", "over"]),
    ("territory", &["type", "from", "to", "over"]),
    ("jumps", &["type", "from", "to", "over", "ground", "height", "reach"]),
    ("jump_reachability", &["type", "from", "to", "over", "ground", "height", "reach"]),
    ("reachability", &["type", "from", "to", "over"]),
    ("adjacency", &["type", "tiles", "next_to", "side"]),
    ("dead_ends", &["type", "tiles"]),
    ("openness", &["type", "tiles", "margin"]),
    ("symmetry", &["type", "mirror", "tiles", "swap"]),
    ("sokoban", &["type", "over", "player", "crates", "targets", "max_crates", "budget"]),
    ("tower_defense", &["type", "from", "to", "over", "sites", "measure"]),
    ("host", &["type", "tiles"]),
];

pub fn metrics(node: Node, palette: &Palette) -> Result<Vec<Metric>> {
    let metric = |entry: Node| {
        let name = checked_name(entry.key).map_err(|cause| entry.key_error(cause))?;
        Ok(Metric { name, kind: kind(entry, palette)? })
    };
    node.entries(MAX_METRICS)?.into_iter().map(metric).collect()
}

fn kind(node: Node, palette: &Palette) -> Result<MetricKind> {
    let fields = node.fields()?;
    let names = TYPES.iter().map(|it| it.0);
    let (name, keys) = TYPES[fields.required("type")?.choice("type of metric", names)?];
    let fields = fields.only(keys)?;
    let set = |key| palette.set(fields.required(key)?);
    let sets = |key| {
        fields
            .required(key)?
            .list(2..=MAX_STOPS)?
            .into_iter()
            .map(|it| palette.set(it))
            .collect::<Result<_>>()
    };
    Ok(match name {
        "count" => MetricKind::Count(set("tiles")?),
        "share" => MetricKind::Share(set("tiles")?),
        "regions" => MetricKind::Regions(set("tiles")?),
        "region_size" => MetricKind::RegionSize {
            tiles: set("tiles")?,
            of_largest: fields
                .required("of")?
                .choice("region", ["largest", "smallest"].into_iter())?
                == 0,
        },
        "position" => MetricKind::Position {
            tiles: set("tiles")?,
            is_vertical: fields.required("axis")?.choice("axis", ["x", "y"].into_iter())? == 1,
        },
        "distance" => MetricKind::Distance { from: set("from")?, to: set("to")? },
        "longest_path" => MetricKind::LongestPath(set("tiles")?),
        "path" => {
            let through = sets("through")?;
            let unit =
                fields.read("unit", |it| it.choice("unit", ["steps", "cells"].into_iter()))?;
            MetricKind::Path { through, over: set("over")?, count_cells: unit == Some(1) }
        }
        "nearest" => MetricKind::Nearest { from: set("from")?, to: set("to")?, over: set("over")? },
        "reachability" => {
            MetricKind::Reachability { from: set("from")?, to: set("to")?, over: set("over")? }
        }
        "imbalance" => {
            MetricKind::Imbalance { from: sets("from")?, to: set("to")?, over: set("over")? }
        }
        "territory" => {
            MetricKind::Territory { from: sets("from")?, to: set("to")?, over: set("over")? }
        }
        "jumps" | "jump_reachability" => {
            let cells = |key| fields.required(key)?.whole(1..=LONGEST_JUMP);
            let (from, to, over, ground) = (set("from")?, set("to")?, set("over")?, set("ground")?);
            if ground.without(over.with(from).with(to)) != ground {
                return Err(
                    node.error("a tile cannot be both \"ground\" and one that is jumped through.")
                );
            }
            let (height, reach) = (cells("height")?, cells("reach")?);
            let rules = JumpRules { ends: [from, to], over, ground, height, reach };
            if name == "jumps" {
                MetricKind::Jumps(rules)
            } else {
                MetricKind::JumpReachability(rules)
            }
        }
        "adjacency" => MetricKind::Adjacency {
            tiles: set("tiles")?,
            next_to: set("next_to")?,
            side: fields.read("side", |it| {
                it.choice("side", ["right", "below", "left", "above"].into_iter())
            })?,
        },
        "dead_ends" => MetricKind::DeadEnds(set("tiles")?),
        "openness" => MetricKind::Openness(
            set("tiles")?,
            fields.read("margin", |it| it.whole(1..=128))?.unwrap_or(1),
        ),
        "host" => MetricKind::Host {
            name: node.key.to_owned(),
            tiles: fields.read("tiles", |it| palette.set(it))?,
        },
        "tower_defense" => {
            let measure = fields
                .read("measure", |it| it.choice("measure", ["difficulty", "landed"].into_iter()))?;
            let (from, to, over, sites) = (set("from")?, set("to")?, set("over")?, set("sites")?);
            MetricKind::Defense(DefenseRules {
                from,
                to,
                over,
                sites,
                counts_landings: measure == Some(1),
            })
        }
        "symmetry" => {
            let names = ["left_right", "top_bottom", "half_turn"].into_iter();
            let mirrors = [Mirror::LeftRight, Mirror::TopBottom, Mirror::HalfTurn];
            let mirror = mirrors[fields.required("mirror")?.choice("mirror", names)?];
            let tiles = fields.read("tiles", |it| palette.set(it))?;
            let swaps = fields.read("swap", |it| swaps(it, palette))?.unwrap_or_default();
            if tiles.is_some() && !swaps.is_empty() {
                return Err(node.error("\"swap\" compares tiles one by one, so it cannot go with \"tiles\". Remove one."));
            }
            MetricKind::Symmetry { mirror, tiles, swaps }
        }
        _ => {
            let limit = |key, most| fields.read(key, |it| it.whole(1..=most));
            let rules = SokobanRules {
                over: set("over")?,
                player: set("player")?,
                crates: set("crates")?,
                targets: set("targets")?,
                max_crates: limit("max_crates", MAX_SIDE * MAX_SIDE)?.unwrap_or(u32::MAX as usize),
                budget: limit("budget", MAX_SOLVER_BUDGET)?.unwrap_or(DEFAULT_SOLVER_BUDGET),
            };
            if rules.player.without(rules.crates) != rules.player {
                return Err(node.error("a tile cannot be both \"player\" and one of \"crates\"."));
            }
            MetricKind::Sokoban(rules)
        }
    })
}

/// Pairs such as `[["red", "blue"]]`.
fn swaps(node: Node, palette: &Palette) -> Result<Vec<[u8; 2]>> {
    let mut swaps: Vec<[u8; 2]> = Vec::new();
    for pair in node.list(1..=MAX_TILES / 2)? {
        let tiles = pair.list(2..=2)?;
        let tiles = [palette.tile(tiles[0])?, palette.tile(tiles[1])?];
        if tiles.iter().any(|tile| swaps.as_flattened().contains(tile)) {
            return Err(pair.error("a tile can be swapped with only one other. Remove this pair."));
        }
        swaps.push(tiles);
    }
    Ok(swaps)
}

pub fn goals(node: Node, metrics: &[Metric]) -> Result<Vec<Goal>> {
    let entries = node.entries(MAX_METRICS)?;
    if entries.is_empty() {
        return Err(node.error(r#"there are no goals. Add one, like "path": {"min": 20}."#));
    }
    entries.into_iter().map(|entry| goal(entry, metrics)).collect()
}

/// The metric that an entry's key names.
fn metric_of(node: Node, metrics: &[Metric]) -> Result<usize> {
    let (name, names) = (quoted(node.key), metrics.iter().map(|metric| &*metric.name));
    let lack = || {
        node.key_error(format!(
            "there is no metric {name}. {}",
            suggestion(node.key, names.clone())
        ))
    };
    names.clone().position(|known| known == node.key).ok_or_else(lack)
}

fn value_of(node: Node, kind: &MetricKind) -> Result<f64> {
    match kind {
        MetricKind::Host { .. } => node.number(-1e9..=1e9),
        _ if kind.is_fraction() => node.number(0.0..=1.0),
        _ => node.whole(0..=1_000_000_000).map(|whole| whole as f64),
    }
}

pub fn controls(node: Node, metrics: &[Metric], goals: &[Goal]) -> Result<Vec<Control>> {
    let control = |entry: Node| {
        let (metric, name) = (metric_of(entry, metrics)?, quoted(entry.key));
        let fields = entry.fields_like(r#"like {"min": 30, "max": 80}"#)?.only(&["min", "max"])?;
        let bound = |key| value_of(fields.required(key)?, &metrics[metric].kind);
        let (min, max) = (bound("min")?, bound("max")?);
        let allowed = goals.iter().find(|goal| goal.metric == metric).map(Goal::range);
        if min > max {
            return Err(entry.error(format!(
                "the control {name} has \"min\" {min} above \"max\" {max}. Swap them."
            )));
        }
        if allowed.is_some_and(|(least, most)| min < least || max > most) {
            return Err(entry.error(format!(
                "the control {name} goes outside its goal. Narrow it, or widen the goal."
            )));
        }
        Ok(Control { metric, min, max })
    };
    node.entries(MAX_METRICS)?.into_iter().map(control).collect()
}

fn goal(node: Node, metrics: &[Metric]) -> Result<Goal> {
    let (name, names) = (quoted(node.key), metrics.iter().map(|metric| &*metric.name));
    let metric = metric_of(node, metrics)?;
    let bound = |node: Node| value_of(node, &metrics[metric].kind);
    let example = r#"like {"min": 2, "max": 5} or {"equals": 1}"#;
    let fields = node.fields_like(example)?.only(&["min", "max", "equals", "weight"])?;
    let mut goal = Goal {
        min: fields.read("min", bound)?,
        max: fields.read("max", bound)?,
        weight: fields.read("weight", |it| it.number(0.001..=1000.0))?.unwrap_or(1.0),
        ..Goal::idle(metric, &metrics[metric].kind)
    };
    let has_range = goal.min.or(goal.max).is_some();
    match fields.optional("equals") {
        Some(other) if other.as_text().is_some() => {
            goal.equals = Some(other.choice("metric", names)?)
        }
        Some(value) if has_range => {
            return Err(
                value.error("a goal that equals a number takes no \"min\" or \"max\". Remove one.")
            );
        }
        Some(value) => (goal.min, goal.max) = (Some(bound(value)?), Some(bound(value)?)),
        None if has_range => {}
        None => {
            return Err(
                node.error(format!("the goal {name} asks for nothing. Write it {example}."))
            );
        }
    }
    match (goal.min, goal.max) {
        (Some(min), Some(max)) if min > max => Err(node
            .error(format!("the goal {name} has \"min\" {min} above \"max\" {max}. Swap them."))),
        _ => Ok(goal),
    }
}
