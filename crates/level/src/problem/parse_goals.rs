//! Reads a problem's goals and controls.

use base::error::{Result, quoted, suggestion};
use base::json::Node;

use crate::constraints::Control;
use crate::goal::Goal;
use crate::metric::{MAX_METRICS, Metric, Values};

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
    let lack = || format!("there is no metric {name}. {}", suggestion(node.key, names.clone()));
    names.clone().position(|known| known == node.key).ok_or_else(|| node.key_error(lack()))
}

fn value_of(node: Node, metric: &Metric) -> Result<f64> {
    match metric.properties.values {
        Values::Any => node.number(-1e9..=1e9),
        Values::Fraction => node.number(0.0..=1.0),
        Values::Whole => node.whole(0..=1_000_000_000).map(|whole| whole as f64),
    }
}

pub fn controls(node: Node, metrics: &[Metric], goals: &[Goal]) -> Result<Vec<Control>> {
    let control = |entry: Node| {
        let (metric, name) = (metric_of(entry, metrics)?, quoted(entry.key));
        let fields = entry.fields_like(r#"like {"min": 30, "max": 80}"#)?.only(&["min", "max"])?;
        let bound = |key| value_of(fields.required(key)?, &metrics[metric]);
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
    let bound = |node: Node| value_of(node, &metrics[metric]);
    let example = r#"like {"min": 2, "max": 5} or {"equals": 1}"#;
    let fields = node.fields_like(example)?.only(&["min", "max", "equals", "weight"])?;
    let mut goal = Goal {
        min: fields.read("min", bound)?,
        max: fields.read("max", bound)?,
        weight: fields.read("weight", |it| it.number(0.001..=1000.0))?.unwrap_or(1.0),
        ..Goal::idle(metric, &metrics[metric])
    };
    let has_range = goal.min.or(goal.max).is_some();
    match fields.optional("equals") {
        Some(other) if other.as_text().is_some() => {
            goal.equals = Some(other.choice("metric", names)?)
        }
        Some(value) if has_range => {
            let message = "a goal that equals a number takes no \"min\" or \"max\". Remove one.";
            return Err(value.error(message));
        }
        Some(value) => (goal.min, goal.max) = (Some(bound(value)?), Some(bound(value)?)),
        None if has_range => {}
        None => {
            let message = format!("the goal {name} asks for nothing. Write it {example}.");
            return Err(node.error(message));
        }
    }
    match (goal.min, goal.max) {
        (Some(min), Some(max)) if min > max => Err(node
            .error(format!("the goal {name} has \"min\" {min} above \"max\" {max}. Swap them."))),
        _ => Ok(goal),
    }
}
