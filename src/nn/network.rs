//! A stack of dense layers with a rectifier between each two.

use std::ops::Range;

use super::floats::Floats;
use super::inputs::Inputs;
use super::kernel::{Kernel, Matrix, Vectorised};

#[derive(Clone, Debug)]
pub struct Network {
    layers: Vec<Layer>,
    /// For each layer in turn: a row of weights for each input, then a row of biases.
    pub parameters: Floats,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Layer {
    pub inputs: usize,
    pub outputs: usize,
    start: usize,
}

impl Layer {
    pub fn weights(self) -> Range<usize> {
        self.start..self.start + self.inputs * self.outputs
    }

    pub fn biases(self) -> Range<usize> {
        self.weights().end..self.weights().end + self.outputs
    }
}

/// Room for each layer's outputs over some rows.
pub struct Activations(pub(super) Vec<Floats>);

impl Network {
    /// A network of zeros. `widths` gives the input, each hidden layer, and the output.
    pub fn new(widths: &[usize]) -> Self {
        let mut end = 0;
        let layer = |pair: &[usize]| {
            let layer = Layer { inputs: pair[0], outputs: pair[1], start: end };
            end = layer.biases().end;
            layer
        };
        let layers = widths.windows(2).map(layer).collect();
        Self { layers, parameters: Floats::zeros(end) }
    }

    pub fn layers(&self) -> &[Layer] {
        &self.layers
    }

    pub fn inputs(&self) -> usize {
        self.layers[0].inputs
    }

    pub fn outputs(&self) -> usize {
        self.last_layer().outputs
    }

    pub fn last_layer(&self) -> Layer {
        self.layers[self.layers.len() - 1]
    }

    pub fn activations(&self, rows: usize) -> Activations {
        Activations(self.layers.iter().map(|layer| Floats::zeros(rows * layer.outputs)).collect())
    }

    /// The outputs for some rows of `inputs`. A row's result does not depend on the other rows.
    pub fn forward<'a>(
        &self,
        kernel: Kernel,
        inputs: &Inputs,
        rows: Range<usize>,
        activations: &'a mut Activations,
    ) -> &'a [f32] {
        let mut previous: Option<&'a mut [f32]> = None;
        for (layer, sums) in self.layers.iter().zip(&mut activations.0) {
            let sums = &mut sums[..rows.len() * layer.outputs];
            kernel.repeat(&self.parameters[layer.biases()], sums);
            let mut weights = &self.parameters[layer.weights()];
            let numbers = if let Some(previous) = previous {
                kernel.run(Rectify(previous));
                Matrix::new(previous, rows.len(), layer.inputs)
            } else {
                let of_flags;
                (of_flags, weights) = weights.split_at(inputs.shape.flags * layer.outputs);
                let with_flags = if of_flags.is_empty() { 0..0 } else { rows.clone() };
                for (row, sums) in with_flags.zip(sums.chunks_exact_mut(layer.outputs)) {
                    kernel.gather(of_flags, inputs.flags(row), sums);
                }
                Matrix::new(inputs.numbers(rows.clone()), rows.len(), inputs.shape.numbers)
            };
            kernel.multiply_add(numbers, weights, layer.outputs, sums);
            previous = Some(sums);
        }
        previous.unwrap_or_default()
    }
}

struct Rectify<'a>(&'a mut [f32]);

impl Vectorised for Rectify<'_> {
    #[inline(always)]
    fn run<const LANES: usize>(self) {
        // Not `f32::max`, which may return either zero when given both.
        self.0.iter_mut().for_each(|value| *value = if *value > 0.0 { *value } else { 0.0 });
    }
}
