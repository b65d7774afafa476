//! Brings each input to a mean of 0 and a spread of 1.

use base::simd::Vectorised;
use serde::{Deserialize, Serialize};

use crate::kernel::Kernel;

/// Scaled values are clipped to this size.
pub const LIMIT: f32 = 10.0;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Scaling {
    pub means: Vec<f32>,
    pub factors: Vec<f32>,
}

/// Writes rows of observations as a network takes them.
pub fn prepare(kernel: Kernel, scaling: Option<&Scaling>, rows: &[f32], prepared: &mut [f32]) {
    match scaling {
        Some(scaling) => kernel.run(Scale { scaling, rows, prepared }),
        None => prepared.copy_from_slice(rows),
    }
}

struct Scale<'a> {
    scaling: &'a Scaling,
    rows: &'a [f32],
    prepared: &'a mut [f32],
}

impl Vectorised for Scale<'_> {
    #[inline(always)]
    fn run<const LANES: usize>(self) {
        let Scaling { means, factors } = self.scaling;
        let rows = self.rows.chunks_exact(means.len());
        for (row, prepared) in rows.zip(self.prepared.chunks_exact_mut(means.len())) {
            let values = prepared.iter_mut().zip(row);
            for (((prepared, value), mean), factor) in values.zip(means).zip(factors) {
                *prepared = ((value - mean) * factor).clamp(-LIMIT, LIMIT);
            }
        }
    }
}

/// The rows after which an outlier can be told from an ordinary value.
const SETTLED: f64 = 256.0;

/// The running means and variances that a [`Scaling`] comes from, by Welford's method.
#[derive(Clone, Serialize, Deserialize)]
pub struct Moments {
    count: f64,
    means: Vec<f64>,
    squares: Vec<f64>,
}

impl Moments {
    /// It starts with one imagined row of variance 1, so that no factor is ever infinite.
    pub fn new(width: usize) -> Self {
        Self { count: 0.0, means: vec![0.0; width], squares: vec![1.0; width] }
    }

    pub fn fits(&self, width: usize) -> bool {
        self.means.len() == width && self.squares.len() == width
    }

    pub fn add(&mut self, rows: &[f32]) {
        for row in rows.chunks_exact(self.means.len()) {
            self.count += 1.0;
            let weight = 1.0 / self.count;
            for ((&value, mean), square) in row.iter().zip(&mut self.means).zip(&mut self.squares) {
                let mut surprise = f64::from(value) - *mean;
                // One wild value must not flatten every later one.
                let widest = f64::from(LIMIT * LIMIT) * *square * weight;
                if surprise * surprise > widest && self.count > SETTLED {
                    surprise = widest.sqrt().copysign(surprise);
                }
                *mean += surprise * weight;
                *square += surprise * surprise * (1.0 - weight);
            }
        }
    }

    pub fn write_to(&self, scaling: &mut Scaling) {
        scaling.means.clear();
        scaling.means.extend(self.means.iter().map(|&mean| mean as f32));
        scaling.factors.clear();
        let factor = |square: &f64| ((self.count + 1.0) / square).sqrt() as f32;
        scaling.factors.extend(self.squares.iter().map(factor));
    }
}
