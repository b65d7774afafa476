//! Goals, and the one penalty from which rewards, search and scores all follow.

use crate::metric::{Metric, Values};
use crate::reading::{Gap, Reading};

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
    /// A goal that asks for nothing of the metric at place `metric`.
    pub fn idle(metric: usize, Metric { properties, .. }: &Metric) -> Self {
        let is_fraction = properties.values == Values::Fraction;
        let least_scale = properties.least_scale.unwrap_or(if is_fraction { 0.1 } else { 1.0 });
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

    #[inline]
    pub fn is_idle(&self) -> bool {
        self.min.or(self.max).is_none() && self.equals.is_none()
    }

    /// The metrics that it reads, one bit each.
    pub fn metrics(&self) -> u64 {
        u64::from(!self.is_idle()) << self.metric | self.equals.map_or(0, |other| 1 << other)
    }

    #[inline]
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
    #[inline]
    pub fn excess(&self, readings: &[Reading]) -> Reading {
        if self.is_idle() {
            return Ok(0.0);
        }
        let value = readings[self.metric]?;
        let outside = value - value.clamp(self.range().0, self.range().1);
        let unequal = self.equals.map_or(Ok(0.0), |other| readings[other].map(|it| value - it))?;
        Ok(if unequal.abs() > outside.abs() { unequal } else { outside })
    }

    #[inline]
    pub fn is_met(&self, readings: &[Reading]) -> bool {
        self.excess(readings) == Ok(0.0)
    }

    /// The size of a miss that counts as one whole goal.
    #[inline]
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
#[inline]
pub fn compress(amount: f64) -> f64 {
    (1.0 + 3.0 * amount).sqrt() - 1.0
}
