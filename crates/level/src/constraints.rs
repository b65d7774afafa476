//! What a designer asks of a level beyond its problem's goals.

use std::sync::Arc;

use super::goal::Goal;
use super::grid::Level;
use super::metric::MetricKind;
use super::problem::{Problem, Rules};
use base::error::{Error, Result, quoted, suggestion};

/// How far a level may lie from a control, as a share of what was asked.
const TOLERANCE: f64 = 0.1;

/// A metric that training teaches the policy to aim, over a range of values.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Control {
    pub metric: usize,
    pub min: f64,
    pub max: f64,
}

/// A metric's place, and the value that is asked of it.
pub type Request = (usize, f64);

#[derive(Clone, Debug, Default)]
pub struct Constraints {
    pub requests: Vec<Request>,
    /// Controls that give their own range, where a request has a tolerance.
    pub exact: Vec<Goal>,
    /// Cells that are not [`Level::FREE`] must hold their tile.
    pub pins: Option<Arc<Level>>,
    /// The level to change as little as possible.
    pub start: Option<Arc<Level>>,
}

impl Constraints {
    pub fn needs_measuring(&self) -> bool {
        self.pins.is_some() || !self.requests.is_empty()
    }

    pub fn pin(&self, cell: usize) -> Option<u8> {
        self.pins.as_ref().map(|pins| pins.tiles[cell]).filter(|&tile| tile != Level::FREE)
    }
}

impl Rules {
    /// The request that lies a share, from 0 up to 1, of the way along a control's range.
    pub fn request_at(&self, Control { metric, min, max }: Control, share: f64) -> Request {
        match self.metrics[metric].kind.is_whole() {
            true => (metric, (min + share * (max - min + 1.0)).floor().min(max)),
            false => (metric, min + share * (max - min)),
        }
    }

    /// The goal of lying near a request.
    pub fn band(&self, (metric, value): Request) -> Goal {
        let kind = &self.metrics[metric].kind;
        // A little wider, so that rounding cannot shut out a value on the very edge.
        let margin = value.abs() * TOLERANCE * (1.0 + 1e-9);
        let (min, max) = match kind.is_whole() {
            true => ((value - margin).ceil(), (value + margin).floor()),
            false => (value - margin, value + margin),
        };
        Goal { min: Some(min), max: Some(max), requested: Some(value), ..Goal::idle(metric, kind) }
    }

    /// The goals that a policy observes: the problem's own, then one for each other control.
    pub fn observed_goals(&self) -> impl Iterator<Item = Goal> {
        let has_no_goal =
            |control: &&Control| self.goals.iter().all(|it| it.metric != control.metric);
        let idle =
            |control: &Control| Goal::idle(control.metric, &self.metrics[control.metric].kind);
        self.goals.iter().cloned().chain(self.controls.iter().filter(has_no_goal).map(idle))
    }
}

impl Problem {
    /// The goal of each of `requests`, then those of the exact controls.
    pub fn bands(&self, requests: &[Request]) -> impl Iterator<Item = Goal> {
        let bands = requests.iter().map(|&request| self.rules.band(request));
        bands.chain(self.constraints.exact.iter().cloned())
    }

    /// Writes the observed goals narrowed to the bands, then each band that is left.
    pub fn goals_with(&self, requests: &[Request], goals: &mut Vec<Goal>) {
        goals.clear();
        goals.extend(self.rules.observed_goals());
        for band in self.bands(requests) {
            // A metric that must equal the requested one is held to the same range.
            let is_tied = |metric: usize| {
                let pair = [Some(metric), Some(band.metric)];
                self.rules
                    .goals
                    .iter()
                    .any(|it| pair.contains(&Some(it.metric)) && pair.contains(&it.equals))
            };
            goals
                .iter_mut()
                .filter(|it| it.metric == band.metric || is_tied(it.metric))
                .for_each(|it| it.narrow(&band));
            if goals.iter().all(|goal| goal.metric != band.metric) {
                goals.push(band);
            }
        }
    }

    pub fn request(&self, name: &str, value: f64) -> Result<Request> {
        let names = self.rules.metrics.iter().map(|metric| &*metric.name);
        let metric = names.clone().position(|known| known == name).ok_or_else(|| {
            Error::argument(format!(
                "there is no metric {} to set. {}",
                quoted(name),
                suggestion(name, names)
            ))
        })?;
        let (kind, band) = (&self.rules.metrics[metric].kind, self.rules.band((metric, value)));
        let cure = match kind {
            _ if !(-1e9..=1e9).contains(&value) => "Give a number of up to 1e9.",
            MetricKind::Host { .. } => return Ok((metric, value)),
            _ if kind.is_fraction() && !(0.0..=1.0).contains(&value) => {
                "Give a number from 0 to 1."
            }
            _ if value < 0.0 || band.min > band.max => "Give a whole number from 0 up.",
            _ => return Ok((metric, value)),
        };
        Err(Error::argument(format!("{} cannot be set to {value:?}. {cure}", quoted(name))))
    }
}
