//! How the controls that are set become goals.

use base::error::{Error, Result, quoted, suggestion};

use super::{Problem, Rules};
use crate::constraints::{Control, Request};
use crate::goal::Goal;
use crate::metric::Values;

/// How far a level may lie from a control, as a share of what was asked.
const TOLERANCE: f64 = 0.1;

impl Rules {
    /// The request that lies a share, from 0 up to 1, of the way along a control's range.
    pub fn request_at(&self, Control { metric, min, max }: Control, share: f64) -> Request {
        match self.metrics[metric].properties.values == Values::Whole {
            true => (metric, (min + share * (max - min + 1.0)).floor().min(max)),
            false => (metric, min + share * (max - min)),
        }
    }

    /// The goal of lying near a request.
    pub fn band(&self, (metric, value): Request) -> Goal {
        let idle = Goal::idle(metric, &self.metrics[metric]);
        // A little wider, so that rounding cannot shut out a value on the very edge.
        let margin = value.abs() * TOLERANCE * (1.0 + 1e-9);
        let (min, max) = match self.metrics[metric].properties.values == Values::Whole {
            true => ((value - margin).ceil(), (value + margin).floor()),
            false => (value - margin, value + margin),
        };
        Goal { min: Some(min), max: Some(max), requested: Some(value), ..idle }
    }

    /// The goals that a policy observes: the problem's own, then one for each other control.
    pub fn observed_goals(&self) -> impl Iterator<Item = Goal> {
        let has_no_goal =
            |control: &&Control| self.goals.iter().all(|it| it.metric != control.metric);
        let idle = |control: &Control| Goal::idle(control.metric, &self.metrics[control.metric]);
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
                let ties = |it: &Goal| pair.contains(&Some(it.metric)) && pair.contains(&it.equals);
                self.rules.goals.iter().any(ties)
            };
            for goal in goals.iter_mut().filter(|it| it.metric == band.metric || is_tied(it.metric))
            {
                goal.narrow(&band);
            }
            if goals.iter().all(|goal| goal.metric != band.metric) {
                goals.push(band);
            }
        }
    }

    pub fn request(&self, name: &str, value: f64) -> Result<Request> {
        let names = self.rules.metrics.iter().map(|metric| &*metric.name);
        let metric = names.clone().position(|known| known == name).ok_or_else(|| {
            let cure = suggestion(name, names);
            Error::argument(format!("there is no metric {} to set. {cure}", quoted(name)))
        })?;
        let band = self.rules.band((metric, value));
        let cure = match self.rules.metrics[metric].properties.values {
            _ if !(-1e9..=1e9).contains(&value) => "Give a number of up to 1e9.",
            Values::Any => return Ok((metric, value)),
            Values::Fraction if !(0.0..=1.0).contains(&value) => "Give a number from 0 to 1.",
            _ if value < 0.0 || band.min > band.max => "Give a whole number from 0 up.",
            _ => return Ok((metric, value)),
        };
        Err(Error::argument(format!("{} cannot be set to {value:?}. {cure}", quoted(name))))
    }
}
