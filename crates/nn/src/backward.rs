//! Starting weights, and gradients.

use base::random::Random;
use base::simd::{Vectorised, lanes};

use crate::convolution::{Frame, Stage};
use crate::floats::Floats;
use crate::inputs::{InputShape, Inputs};
use crate::kernel::{Kernel, Matrix};
use crate::network::{Activations, Layer, Network};

/// Few enough patches for their slopes to stay in the cache.
const FOLDED_AT_ONCE: usize = 16;
const NARROW: usize = 16;

impl Network {
    /// Draws weights with which hidden layers keep the size of their input, and outputs are about
    /// `output_size`.
    pub fn randomise(&mut self, shape: InputShape, output_size: f32, random: &mut Random) {
        let layers: Vec<Layer> = self.all_layers().collect();
        for (index, layer) in layers.iter().enumerate() {
            let active = match (index, self.stages().first()) {
                (0, None) => shape.active(),
                // Most of a grid of flags is zeros.
                (0, Some(first)) if shape.flags > 0 => first.convolution.kernel.pow(2),
                _ => layer.inputs,
            };
            let gain = if index + 1 == layers.len() { output_size } else { 2_f32.sqrt() };
            let limit = gain * (3.0 / active as f32).sqrt();
            self.parameters[layer.weights()].fill_with(|| limit * (2.0 * random.unit() - 1.0));
        }
    }

    /// Writes each layer's weights but the first's, transposed, where they lie in `parameters`. The kernel
    /// of a convolution that keeps its size is instead turned half round, and each of its cells transposed.
    pub fn transpose_into(&self, transposed: &mut [f32]) {
        for (index, layer) in self.all_layers().enumerate().skip(1) {
            let stage = self.stages().get(index).filter(|stage| stage.keeps_size());
            let length = layer.outputs * stage.map_or(layer.inputs, |stage| stage.from.channels);
            let targets = transposed[layer.weights()].chunks_exact_mut(length).rev();
            let sources = self.parameters[layer.weights()].chunks_exact(length);
            for (weights, target) in sources.zip(targets) {
                transpose(weights, layer.outputs, target);
            }
        }
    }
}

/// `values` has rows of `width`.
fn transpose(values: &[f32], width: usize, target: &mut [f32]) {
    let Some(height) = values.len().checked_div(width).filter(|&height| height > 0) else { return };
    // Several rows at a time, so that each line of the cache is written whole.
    for (group, rows) in values.chunks(16 * width).enumerate() {
        for (index, column) in target.chunks_exact_mut(height).enumerate() {
            let places = column[16 * group..].iter_mut().zip(rows.chunks_exact(width));
            places.for_each(|(place, row)| *place = row[index]);
        }
    }
}

/// Not generic, so that the kernels are compiled once, here, and not again for each learner.
pub type Loss<'a> = &'a mut dyn FnMut(usize, &[f32], &mut [f32]);

/// One pass forward and back over a fixed number of rows.
pub struct Pass {
    pub inputs: Inputs,
    /// What the passes have added up, in the order of the network's parameters.
    pub gradient: Floats,
    rows: usize,
    activations: Activations,
    /// The slope of the loss in each activation.
    slopes: Activations,
    /// Room for the slopes in a few patches of a convolution, or for a narrow layer's gradient.
    spare: Floats,
}

impl Pass {
    pub fn new(network: &Network, shape: InputShape, rows: usize) -> Self {
        let widest = network.all_layers().map(|layer| layer.inputs).max();
        let mut slopes = network.activations(rows);
        for (frame, &stage) in slopes.maps.frames.iter_mut().zip(network.stages()).skip(1) {
            if stage.keeps_size() {
                *frame = Frame::new(Stage { from: stage.to, to: stage.from, ..stage }, rows);
            }
        }
        Self {
            inputs: Inputs::new(shape, rows),
            gradient: Floats::zeros(network.parameters.len()),
            rows,
            activations: network.activations(rows),
            slopes,
            spare: Floats::zeros(FOLDED_AT_ONCE.max(NARROW) * widest.unwrap_or(0)),
        }
    }

    /// Adds the gradient of a loss. `loss` is given each row's number and outputs, and writes the
    /// slope in each output. `transposed` is from [`Network::transpose_into`]. The share `dropout` of
    /// the dense hidden units, drawn from `seed`, is left out.
    pub fn run(
        &mut self,
        kernel: Kernel,
        (network, transposed): (&Network, &[f32]),
        (dropout, seed): (f32, u64),
        loss: Loss,
    ) {
        let (rows, layers, width) = (self.rows, network.layers(), network.outputs());
        let (mut random, gain) = (Random::new(seed), 1.0 / (1.0 - dropout));
        let drop_out = |units: &mut [f32]| {
            if dropout > 0.0 {
                units
                    .iter_mut()
                    .for_each(|unit| *unit *= if random.chance(dropout) { 0.0 } else { gain });
            }
        };
        let outputs =
            network.forward_with(kernel, &self.inputs, 0..rows, &mut self.activations, drop_out);
        let Activations { dense, maps } = &mut self.slopes;
        let last = dense.last_mut().or(maps.features.last_mut());
        let slopes = last.into_iter().flat_map(|slopes| slopes.chunks_exact_mut(width));
        for (row, (outputs, slopes)) in outputs.chunks_exact(width).zip(slopes).enumerate() {
            loss(row, outputs, slopes);
        }
        for (index, layer) in layers.iter().enumerate().rev() {
            let (earlier, later) = dense.split_at_mut(index);
            let slopes = &later[0];
            kernel.add_rows(slopes, &mut self.gradient[layer.biases()]);
            let mut gradient = &mut self.gradient[layer.weights()];
            let source = match earlier.last_mut() {
                Some(earlier) => Some((earlier, &self.activations.dense[index - 1], gain)),
                None if network.stages().is_empty() => None,
                None => Some((&mut maps.joined, &self.activations.maps.joined, 1.0)),
            };
            let numbers = if let Some((earlier, activations, gain)) = source {
                earlier.fill(0.0);
                let slopes = Matrix::new(slopes, rows, layer.outputs);
                let weights = &transposed[layer.weights()];
                kernel.multiply_add_sparse(slopes, weights, layer.inputs, earlier);
                kernel.run(Gate { slopes: earlier, activations, gain });
                Matrix::new(activations, rows, layer.inputs)
            } else {
                let of_flags;
                (of_flags, gradient) =
                    gradient.split_at_mut(self.inputs.shape.flags * layer.outputs);
                let flags = (0..rows).map(|row| self.inputs.flags(row));
                kernel.scatter(slopes.chunks_exact(layer.outputs).zip(flags), of_flags);
                Matrix::new(self.inputs.numbers(0..rows), rows, self.inputs.shape.numbers)
            };
            if layer.outputs >= NARROW {
                kernel.multiply_add_sparse(numbers.transposed(), slopes, layer.outputs, gradient);
                continue;
            }
            // So few outputs would not fill a vector, so the product is turned to run along the inputs.
            let turned = &mut self.spare[..gradient.len()];
            transpose(gradient, layer.outputs, turned);
            let slopes = Matrix::new(slopes, rows, layer.outputs).transposed();
            kernel.multiply_add(slopes, numbers.values, numbers.columns, turned);
            transpose(turned, numbers.columns, gradient);
        }
        self.through_convolutions(kernel, network, transposed);
    }

    fn through_convolutions(&mut self, kernel: Kernel, network: &Network, transposed: &[f32]) {
        let (seen, maps) = (&mut self.activations.maps, &mut self.slopes.maps);
        if let (Some(features), Some(first)) = (maps.features.last_mut(), network.layers().first())
        {
            let width = features.len() / self.rows;
            let joined = maps.joined.chunks_exact(first.inputs);
            for (features, joined) in features.chunks_exact_mut(width).zip(joined) {
                features.copy_from_slice(&joined[..width]);
            }
        }
        for (index, &stage) in network.stages().iter().enumerate().rev() {
            let (layer, (earlier, later)) = (stage.layer, maps.features.split_at_mut(index));
            let (weights, biases) = self.gradient[layer.weights().start..layer.biases().end]
                .split_at_mut(layer.weights().len());
            seen.for_each_frame(index, (&self.inputs, 0..self.rows), |patches, place, _| {
                let slopes = &later[0][place];
                kernel.add_rows(slopes, biases);
                kernel.multiply_add(patches.transposed(), slopes, layer.outputs, weights);
            });
            let Some(earlier) = earlier.last_mut() else { return };
            let (frame, length) = (&mut maps.frames[index], stage.from.length());
            let groups = earlier
                .chunks_mut(frame.capacity * length)
                .zip(seen.features[index - 1].chunks(frame.capacity * length));
            for ((grids, activations), slopes) in
                groups.zip(later[0].chunks(frame.capacity * stage.to.length()))
            {
                let weights = &transposed[layer.weights()];
                if stage.keeps_size() {
                    let outputs = slopes.chunks_exact(stage.to.length()).enumerate();
                    outputs.for_each(|(input, slopes)| frame.put(input, slopes));
                    grids.fill(0.0);
                    let patches = frame.patches(grids.len() / length);
                    kernel.multiply_add(patches, weights, stage.from.channels, grids);
                } else {
                    fold(kernel, (stage, weights), slopes, (frame, &mut self.spare), grids);
                }
                kernel.run(Gate { slopes: grids, activations, gain: 1.0 });
            }
        }
    }
}

/// Writes the slopes in a stage's inputs, by adding up those in each of its patches.
fn fold(
    kernel: Kernel,
    (stage, transposed): (Stage, &[f32]),
    slopes: &[f32],
    (frame, spare): (&mut Frame, &mut [f32]),
    grids: &mut [f32],
) {
    let (layer, length, side) = (stage.layer, stage.from.length(), stage.convolution.kernel);
    frame.values.fill(0.0);
    for (group, slopes) in slopes.chunks(FOLDED_AT_ONCE * layer.outputs).enumerate() {
        let slopes = Matrix::new(slopes, slopes.len() / layer.outputs, layer.outputs);
        let (patches, first) = (&mut spare[..slopes.rows * layer.inputs], group * FOLDED_AT_ONCE);
        patches.fill(0.0);
        kernel.multiply_add_sparse(slopes, transposed, layer.inputs, patches);
        kernel.run(Fold { frame, patches, first, side, run: layer.inputs / side });
    }
    for (input, grid) in grids.chunks_exact_mut(length).enumerate() {
        let rows = grid.chunks_exact_mut(length / stage.from.rows).zip(frame.rows(input));
        rows.for_each(|(row, sums)| row.copy_from_slice(sums));
    }
}

/// Adds the values of patches, from number `first` on, to their places in a frame.
struct Fold<'a> {
    frame: &'a mut Frame,
    patches: &'a [f32],
    first: usize,
    /// A patch has `side` rows of `run` values.
    side: usize,
    run: usize,
}

impl Vectorised for Fold<'_> {
    #[inline(always)]
    fn run<const LANES: usize>(self) {
        let (values, mut runs) = (&mut self.frame.values[..], self.patches.chunks_exact(self.run));
        for &corner in &self.frame.corners[self.first..][..runs.len() / self.side] {
            for (down, run) in (0..self.side).zip(&mut runs) {
                let sums = &mut values[corner as usize + down * self.frame.stride..][..self.run];
                let (blocks, rest) = run.as_chunks::<LANES>();
                let (sums, other_sums) = sums.as_chunks_mut::<LANES>();
                for (sums, &slopes) in sums.iter_mut().zip(blocks) {
                    *sums = lanes(|lane| sums[lane] + slopes[lane]);
                    // Keeps the compiler from vectorising across blocks, which is far slower.
                    std::hint::black_box(());
                }
                other_sums.iter_mut().zip(rest).for_each(|(sum, slope)| *sum += slope);
            }
        }
    }
}

/// Stops the slopes of the units that the rectifier shut.
struct Gate<'a> {
    slopes: &'a mut [f32],
    activations: &'a [f32],
    /// What dropout multiplied the others by.
    gain: f32,
}

impl Vectorised for Gate<'_> {
    #[inline(always)]
    fn run<const LANES: usize>(self) {
        for (slope, &activation) in self.slopes.iter_mut().zip(self.activations) {
            *slope = if activation > 0.0 { *slope * self.gain } else { 0.0 };
        }
    }
}
