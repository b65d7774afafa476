//! Goals, and the one penalty from which rewards, search and scores all follow.

use super::metric::{Gap, MetricKind, Reading};

/// What any missed goal costs, however near it is, so that finishing a goal pays.
const MISSED: f64 = 0.25;

/// How much more a miss counts once a control has set the goal. Beside the other goals, a step towards
/// a distant value would otherwise be worth too little to learn from.
const REQUEST_WEIGHT: f64 = 3.0;

#[derive(Clone, Debug, PartialEq)]
pub struct Goal {
    pub metric: usize,
    pub min: Option<f64>,
    pub max: Option<f64>,
    /// Another metric, which this one must equal.
    pub equals: Option<usize>,
    pub weight: f64,
    pub is_fraction: bool,
    pub least_scale: f64,
    /// The value of the control that has narrowed it.
    pub requested: Option<f64>,
}

impl Goal {
    /// A goal that asks for nothing.
    pub fn idle(metric: usize, kind: &MetricKind) -> Self {
        let is_fraction = kind.is_fraction();
        // A lead is the difference of two large numbers, so one edit can swing it far.
        let least_scale = match kind {
            MetricKind::Imbalance { .. } => 60.0,
            MetricKind::Territory { .. } => 200.0,
            _ if is_fraction => 0.1,
            _ => 1.0,
        };
        Self {
            metric,
            min: None,
            max: None,
            equals: None,
            weight: 1.0,
            is_fraction,
            least_scale,
            requested: None,
        }
    }

    pub fn is_idle(&self) -> bool {
        self.min.or(self.max).is_none() && self.equals.is_none()
    }

    /// The metrics that it reads, one bit each.
    pub fn metrics(&self) -> u64 {
        u64::from(!self.is_idle()) << self.metric | self.equals.map_or(0, |other| 1 << other)
    }

    pub fn range(&self) -> (f64, f64) {
        (self.min.unwrap_or(f64::MIN), self.max.unwrap_or(f64::MAX))
    }

    pub fn overlaps(&self, (least, most): (f64, f64)) -> bool {
        least <= self.range().1 && most >= self.range().0
    }

    /// Keeps what it has in common with `band`. If that is nothing, it stays as it is.
    pub fn narrow(&mut self, band: &Self) {
        if self.overlaps(band.range()) {
            self.min = self.min.into_iter().chain(band.min).reduce(f64::max);
            self.max = self.max.into_iter().chain(band.max).reduce(f64::min);
            self.requested = band.requested;
        }
    }

    /// How far the value lies above (positive) or below (negative) what is asked.
    pub fn excess(&self, readings: &[Reading]) -> Reading {
        if self.is_idle() {
            return Ok(0.0);
        }
        let value = readings[self.metric]?;
        let outside = value - value.clamp(self.range().0, self.range().1);
        let unequal = self.equals.map_or(Ok(0.0), |other| readings[other].map(|it| value - it))?;
        Ok(if unequal.abs() > outside.abs() { unequal } else { outside })
    }

    pub fn is_met(&self, readings: &[Reading]) -> bool {
        self.excess(readings) == Ok(0.0)
    }

    /// The size of a miss that counts as one whole goal.
    pub fn scale(&self) -> f64 {
        let bound = self.min.filter(|&min| min > 0.0).or(self.max).unwrap_or(0.0);
        bound.max(self.least_scale)
    }

    /// Zero if the goal is met, and more the further it is from that.
    pub fn penalty(&self, readings: &[Reading], cells: usize) -> f64 {
        let cost = match self.excess(readings) {
            Ok(0.0) => return 0.0,
            Ok(excess) => compress(excess.abs() / self.scale()),
            // No value must cost more than a bad one, or breaking a path would pay.
            Err(gap) => {
                let largest = if self.is_fraction { 1.0 } else { cells as f64 };
                let limit = self.max.or(self.equals.map(|_| 0.0)).unwrap_or(largest);
                let worst = compress(((largest - limit) / self.scale()).max(1.0));
                let edits = if let Gap::WrongCount { edits, .. } = gap { edits } else { 0 };
                worst + 0.5 * compress(f64::from(edits) + 0.5)
            }
        };
        self.weight * (MISSED + cost * if self.requested.is_some() { REQUEST_WEIGHT } else { 1.0 })
    }
}

/// Maps 0 to 0 and 1 to 1, and grows slowly after that, so that no goal drowns the others.
/// A square root is exact on every CPU; a logarithm is not.
pub fn compress(amount: f64) -> f64 {
    (1.0 + 3.0 * amount).sqrt() - 1.0
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tiles::TileSet;

    fn goal(min: Option<f64>, max: Option<f64>) -> Goal {
        Goal { min, max, ..Goal::idle(0, &MetricKind::Count(TileSet::ALL)) }
    }

    #[test]
    fn excess_is_signed_and_zero_inside_the_range() {
        let goal = goal(Some(2.0), Some(5.0));
        let excess = [0.0, 2.0, 5.0, 9.0].map(|value| goal.excess(&[Ok(value)]).unwrap());
        assert_eq!(excess, [-2.0, 0.0, 0.0, 4.0]);
    }

    #[test]
    fn one_bound_is_enough() {
        let excess = |goal: Goal| [1.0, 9.0].map(|value| goal.excess(&[Ok(value)]).unwrap());
        assert_eq!(excess(goal(Some(4.0), None)), [-3.0, 0.0]);
        assert_eq!(excess(goal(None, Some(4.0))), [0.0, 5.0]);
    }

    #[test]
    fn equality_with_another_metric_is_part_of_the_goal() {
        let goal = Goal { equals: Some(1), ..goal(Some(2.0), None) };
        assert!(goal.is_met(&[Ok(4.0), Ok(4.0)]));
        assert_eq!(goal.excess(&[Ok(4.0), Ok(7.0)]), Ok(-3.0));
        assert_eq!(goal.excess(&[Ok(4.0), Err(Gap::Unreachable)]), Err(Gap::Unreachable));
    }

    #[test]
    fn penalties_rank_near_then_far_then_unreachable_then_miscounted() {
        let miscounted =
            Gap::WrongCount { tiles: TileSet::of(0), found: 3, least: 1, most: 1, edits: 2 };
        let readings = [Ok(8.0), Ok(11.0), Ok(100.0), Err(Gap::Unreachable), Err(miscounted)];
        let penalties = readings.map(|it| goal(Some(5.0), Some(10.0)).penalty(&[it], 100));
        assert_eq!(penalties[0], 0.0);
        assert!(penalties.is_sorted_by(|a, b| a < b), "{penalties:?}");
    }
}
