//! Starting weights, and gradients.

use super::floats::Floats;
use super::inputs::{InputShape, Inputs};
use super::kernel::{Kernel, Matrix, Vectorised};
use super::network::{Activations, Network};
use crate::random::Random;

impl Network {
    /// A network whose hidden layers keep the size of their input, and whose outputs are about
    /// `output_size`.
    pub fn random(
        shape: InputShape,
        hidden: &[usize],
        outputs: usize,
        output_size: f32,
        random: &mut Random,
    ) -> Self {
        let mut network = Self::new(&[&[shape.width()], hidden, &[outputs]].concat());
        for (index, layer) in network.layers().to_vec().into_iter().enumerate() {
            let active =
                if index == 0 { shape.most_set.div_ceil(2) + shape.numbers } else { layer.inputs };
            let gain = if index == hidden.len() { output_size } else { 2_f32.sqrt() };
            let limit = gain * (3.0 / active as f32).sqrt();
            network.parameters[layer.weights()].fill_with(|| limit * (2.0 * random.unit() - 1.0));
        }
        network
    }

    /// Writes each layer's weights but the first's, transposed, where they lie in `parameters`.
    pub fn transpose_into(&self, transposed: &mut [f32]) {
        for layer in &self.layers()[1..] {
            let target = &mut transposed[layer.weights()];
            for (input, row) in
                self.parameters[layer.weights()].chunks_exact(layer.outputs).enumerate()
            {
                target[input..]
                    .iter_mut()
                    .step_by(layer.inputs)
                    .zip(row)
                    .for_each(|(to, from)| *to = *from);
            }
        }
    }
}

/// One pass forward and back over a fixed number of rows.
pub struct Pass {
    pub inputs: Inputs,
    /// What the passes have added up, in the order of the network's parameters.
    pub gradient: Floats,
    rows: usize,
    activations: Activations,
    /// The slope of the loss in each activation.
    slopes: Activations,
}

impl Pass {
    pub fn new(network: &Network, shape: InputShape, rows: usize) -> Self {
        Self {
            inputs: Inputs::new(shape, rows),
            gradient: Floats::zeros(network.parameters.len()),
            rows,
            activations: network.activations(rows),
            slopes: network.activations(rows),
        }
    }

    /// Adds the gradient of a loss. `loss` is given each row's number and outputs, and writes the
    /// slope in each output. `transposed` is from [`Network::transpose_into`].
    pub fn run(
        &mut self,
        kernel: Kernel,
        network: &Network,
        transposed: &[f32],
        mut loss: impl FnMut(usize, &[f32], &mut [f32]),
    ) {
        let (rows, layers, width) = (self.rows, network.layers(), network.outputs());
        let outputs = network.forward(kernel, &self.inputs, 0..rows, &mut self.activations);
        let slopes = self.slopes.0[layers.len() - 1].chunks_exact_mut(width);
        for (row, (outputs, slopes)) in outputs.chunks_exact(width).zip(slopes).enumerate() {
            loss(row, outputs, slopes);
        }
        for (index, layer) in layers.iter().enumerate().rev() {
            let (earlier, later) = self.slopes.0.split_at_mut(index);
            let slopes = &later[0];
            kernel.run(AddRows { rows: slopes, sums: &mut self.gradient[layer.biases()] });
            let mut gradient = &mut self.gradient[layer.weights()];
            let numbers = if let Some(earlier) = earlier.last_mut() {
                let activations = &self.activations.0[index - 1];
                earlier.fill(0.0);
                let slopes = Matrix::new(slopes, rows, layer.outputs);
                kernel.multiply_add(slopes, &transposed[layer.weights()], layer.inputs, earlier);
                kernel.run(Gate { slopes: earlier, activations });
                Matrix::new(activations, rows, layer.inputs)
            } else {
                let of_flags;
                (of_flags, gradient) =
                    gradient.split_at_mut(self.inputs.shape.flags * layer.outputs);
                for (row, slopes) in slopes.chunks_exact(layer.outputs).enumerate() {
                    kernel.scatter(slopes, self.inputs.flags(row), of_flags);
                }
                Matrix::new(self.inputs.numbers(0..rows), rows, self.inputs.shape.numbers)
            };
            kernel.multiply_add(numbers.transposed(), slopes, layer.outputs, gradient);
        }
    }
}

/// Adds each row of `rows` to `sums`.
pub struct AddRows<'a> {
    pub rows: &'a [f32],
    pub sums: &'a mut [f32],
}

impl Vectorised for AddRows<'_> {
    #[inline(always)]
    fn run<const LANES: usize>(self) {
        for row in self.rows.chunks_exact(self.sums.len()) {
            self.sums.iter_mut().zip(row).for_each(|(sum, value)| *sum += value);
        }
    }
}

/// Stops the slopes of the units that the rectifier shut.
struct Gate<'a> {
    slopes: &'a mut [f32],
    activations: &'a [f32],
}

impl Vectorised for Gate<'_> {
    #[inline(always)]
    fn run<const LANES: usize>(self) {
        for (slope, &activation) in self.slopes.iter_mut().zip(self.activations) {
            *slope = if activation > 0.0 { *slope } else { 0.0 };
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gradients_match_finite_differences() {
        let (shape, rows) = (InputShape { flags: 6, most_set: 6, numbers: 3 }, 6);
        let (kernel, mut random) = (Kernel::detect(), Random::new(5));
        let mut network = Network::random(shape, &[17, 9], 3, 1.0, &mut random);
        network.parameters.iter_mut().for_each(|it| *it += 0.1 * random.unit());
        let mut pass = Pass::new(&network, shape, rows);
        for row in 0..rows {
            pass.inputs.write(row, |writer| {
                (0..6).for_each(|flag| writer.flag_if(random.chance(0.5), flag));
                (0..3).for_each(|_| writer.number(random.unit() - 0.5));
            });
        }
        let mut transposed = network.parameters.clone();
        network.transpose_into(&mut transposed);
        // The loss is half the sum of the squared outputs, whose slope is the outputs themselves.
        pass.run(kernel, &network, &transposed, |_, outputs, slopes| {
            slopes.copy_from_slice(outputs)
        });

        let mut activations = network.activations(rows);
        let mut loss_with = |index: usize, change: f32| {
            let mut changed = network.clone();
            changed.parameters[index] += change;
            let outputs = changed.forward(kernel, &pass.inputs, 0..rows, &mut activations);
            outputs.iter().map(|&it| f64::from(it).powi(2) / 2.0).sum::<f64>()
        };
        for (index, &slope) in pass.gradient.iter().enumerate() {
            let estimate = (loss_with(index, 1e-3) - loss_with(index, -1e-3)) / 2e-3;
            let error = (estimate - f64::from(slope)).abs();
            assert!(error < 1e-2 + 1e-3 * estimate.abs(), "{index}: {slope} but {estimate}");
        }
        assert!(pass.gradient.iter().filter(|it| it.abs() > 0.1).count() > 150);
    }
}
