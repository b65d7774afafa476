//! Gradient steps on one network, spread over threads.
//!
//! A batch is cut into parts of a fixed size, whose gradients are added in order. So the result
//! does not depend on how many threads there are.

use nn::adam::Adam;
use nn::backward::Pass;
use nn::floats::Floats;
use nn::inputs::InputShape;
use nn::kernel::Kernel;
use nn::network::{Layer, Network};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::experience::{Sample, Trajectory};
use crate::settings::{PART_ROWS, Settings};

/// Samples lie all over memory, so each is asked for this many before it is needed.
const LOOK_AHEAD: usize = 8;

/// Sums that a loss keeps for its own statistics.
pub type Tally = [f32; 3];

pub type Loss<'a> = &'a (dyn Fn(&Trajectory, usize, &[f32], &mut [f32], &mut Tally) + Sync);

#[derive(Serialize, Deserialize)]
pub struct FitterState {
    parameters: Vec<f32>,
    adam: Adam,
}

pub struct Fitter {
    pub network: Network,
    adam: Adam,
    kernel: Kernel,
    /// How many of the last outputs are only their biases, the same for every observation.
    constants: usize,
    layers: Vec<Layer>,
    dropout: f32,
    weight_decay: f32,
    transposed: Floats,
    parts: Vec<(Pass, Tally)>,
}

impl Fitter {
    pub fn new(
        mut network: Network,
        constants: usize,
        shape: InputShape,
        &Settings { batch, dropout, weight_decay, .. }: &Settings,
        kernel: Kernel,
    ) -> Self {
        clear_weights(network.layers().last().copied(), constants, &mut network.parameters);
        assert!(batch > 0 && batch.is_multiple_of(PART_ROWS));
        let part = |_| (Pass::new(&network, shape, PART_ROWS), Tally::default());
        Self {
            adam: Adam::new(network.parameters.len()),
            transposed: network.parameters.clone(),
            parts: (0..batch / PART_ROWS).map(part).collect(),
            layers: network.all_layers().collect(),
            network,
            kernel,
            constants,
            dropout,
            weight_decay,
        }
    }

    /// One step on one batch. `loss` writes the slope in each of a sample's outputs.
    pub fn step(&mut self, sources: &[Trajectory], batch: &[Sample], rate: f32, loss: Loss) {
        self.network.transpose_into(&mut self.transposed);
        let locate = |sample: Sample| (&sources[sample.source as usize], sample.row as usize);
        let parts = self.parts.par_iter_mut().zip(batch.par_chunks_exact(PART_ROWS));
        parts.for_each(|((pass, tally), samples)| {
            for (row, &sample) in samples.iter().enumerate() {
                if let Some((source, row)) = samples.get(row + LOOK_AHEAD).copied().map(locate) {
                    source.prefetch(row);
                }
                let (source, source_row) = locate(sample);
                pass.inputs.copy_row(row, &source.observations, source_row);
            }
            pass.gradient.fill(0.0);
            let seed =
                self.adam.stamp() ^ u64::from(samples[0].source) << 32 ^ u64::from(samples[0].row);
            let network = (&self.network, &self.transposed[..]);
            pass.run(self.kernel, network, (self.dropout, seed), &mut |row, outputs, slopes| {
                let (source, source_row) = locate(samples[row]);
                loss(source, source_row, outputs, slopes, tally);
            });
        });
        let (first, others) = self.parts.split_at_mut(1);
        let gradient = &mut first[0].0.gradient;
        for (pass, _) in others {
            self.kernel.add_rows(&pass.gradient, gradient);
        }
        clear_weights(self.network.layers().last().copied(), self.constants, gradient);
        self.adam.step(self.kernel, &mut self.network.parameters, gradient, rate);
        if self.weight_decay > 0.0 {
            let kept = 1.0 - rate * self.weight_decay;
            // A weight that gets no gradient would in the end be subnormal, which is slow.
            let decay = |weight: &mut f32| {
                *weight = if weight.abs() < 1e-20 { 0.0 } else { *weight * kept }
            };
            for layer in &self.layers {
                self.network.parameters[layer.weights()].iter_mut().for_each(decay);
            }
        }
    }

    /// The sums since this was last called.
    pub fn take_tally(&mut self) -> Tally {
        let tallies = self.parts.iter_mut().map(|(_, tally)| std::mem::take(tally));
        tallies.fold(Tally::default(), |sum, tally| std::array::from_fn(|it| sum[it] + tally[it]))
    }

    pub fn save(&self) -> FitterState {
        FitterState { parameters: self.network.parameters.to_vec(), adam: self.adam.clone() }
    }

    /// `None` if the state is of another shape.
    pub fn restore(&mut self, state: FitterState) -> Option<()> {
        let length = self.network.parameters.len();
        (state.parameters.len() == length && state.adam.fits(length)).then(|| {
            self.network.parameters.copy_from_slice(&state.parameters);
            self.adam = state.adam;
        })
    }
}

/// Zeroes the weights into a layer's last `outputs`.
fn clear_weights(layer: Option<Layer>, outputs: usize, parameters: &mut [f32]) {
    let Some(layer) = layer else { return };
    for row in parameters[layer.weights()].chunks_exact_mut(layer.outputs) {
        row[layer.outputs - outputs..].fill(0.0);
    }
}
