//! What dense layers and convolutions share: a place among the parameters, and the rectifier.

use std::ops::Range;

use base::simd::Vectorised;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Layer {
    pub inputs: usize,
    pub outputs: usize,
    start: usize,
}

impl Layer {
    /// A layer whose parameters start at `end`, which is moved past them.
    pub fn new(inputs: usize, outputs: usize, end: &mut usize) -> Self {
        let start = *end;
        *end = inputs.saturating_add(1).saturating_mul(outputs).saturating_add(start);
        Self { inputs, outputs, start }
    }

    pub fn weights(self) -> Range<usize> {
        self.start..self.start + self.inputs * self.outputs
    }

    pub fn biases(self) -> Range<usize> {
        self.weights().end..self.weights().end + self.outputs
    }
}

pub struct Rectify<'a>(pub &'a mut [f32]);

impl Vectorised for Rectify<'_> {
    #[inline(always)]
    fn run<const LANES: usize>(self) {
        // Not `f32::max`, which may return either zero when given both. Adding a hidden zero keeps the
        // compiler from using masked stores, which take ten times as long on AMD's CPUs.
        let zero = std::hint::black_box(0.0);
        self.0.iter_mut().for_each(|value| *value = zero + if *value > 0.0 { *value } else { 0.0 });
    }
}
