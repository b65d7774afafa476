//! The Adam optimiser, with the gradient's length capped.

use base::simd::Vectorised;
use serde::{Deserialize, Serialize};

use crate::kernel::Kernel;

const MEAN_DECAY: f32 = 0.9;
const SQUARE_DECAY: f32 = 0.999;
const EPSILON: f32 = 1e-5;
const LONGEST_GRADIENT: f32 = 0.5;
/// Moments below this become zero, because some CPUs are very slow on subnormal numbers.
const NEGLIGIBLE: f32 = 1e-30;

#[derive(Clone, Serialize, Deserialize)]
pub struct Adam {
    means: Vec<f32>,
    squares: Vec<f32>,
    /// Each decay to the power of the steps taken.
    decayed: (f64, f64),
}

impl Adam {
    pub fn new(parameters: usize) -> Self {
        Self { means: vec![0.0; parameters], squares: vec![0.0; parameters], decayed: (1.0, 1.0) }
    }

    pub fn fits(&self, parameters: usize) -> bool {
        self.means.len() == parameters && self.squares.len() == parameters
    }

    /// A number that differs at each step, for the first few hundred thousand.
    pub fn stamp(&self) -> u64 {
        self.decayed.1.to_bits()
    }

    /// Moves `parameters` against `gradient`. A gradient that is not finite is skipped.
    pub fn step(&mut self, kernel: Kernel, parameters: &mut [f32], gradient: &[f32], rate: f32) {
        kernel.run(Step { adam: self, parameters, gradient, rate });
    }
}

struct Step<'a> {
    adam: &'a mut Adam,
    parameters: &'a mut [f32],
    gradient: &'a [f32],
    rate: f32,
}

impl Vectorised for Step<'_> {
    #[inline(always)]
    fn run<const LANES: usize>(self) {
        let Self { adam, parameters, gradient, rate } = self;
        // Always 32 partial sums, whatever the vector width, so that every CPU agrees.
        let (blocks, rest) = gradient.as_chunks::<32>();
        let mut partial = [0.0_f32; 32];
        for block in blocks {
            (0..32).for_each(|lane| partial[lane] += block[lane] * block[lane]);
        }
        let length = partial.into_iter().chain(rest.iter().map(|it| it * it)).sum::<f32>().sqrt();
        if !length.is_finite() {
            return;
        }
        let scale = LONGEST_GRADIENT / length.max(LONGEST_GRADIENT);
        adam.decayed.0 *= f64::from(MEAN_DECAY);
        adam.decayed.1 *= f64::from(SQUARE_DECAY);
        let rate = rate / (1.0 - adam.decayed.0) as f32;
        let unbias = 1.0 / (1.0 - adam.decayed.1) as f32;
        let flushed = |value: f32| if value.abs() < NEGLIGIBLE { 0.0 } else { value };
        let moments = adam.means.iter_mut().zip(&mut adam.squares);
        for ((parameter, slope), (mean, square)) in parameters.iter_mut().zip(gradient).zip(moments)
        {
            let slope = slope * scale;
            *mean = flushed(MEAN_DECAY * *mean + (1.0 - MEAN_DECAY) * slope);
            *square = flushed(SQUARE_DECAY * *square + (1.0 - SQUARE_DECAY) * slope * slope);
            *parameter -= rate * *mean / ((*square * unbias).sqrt() + EPSILON);
        }
    }
}
