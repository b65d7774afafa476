//! Any convolutions, then dense layers, with a rectifier between each two.

use std::ops::Range;

pub use super::layer::Layer;
use crate::convolution::{Maps, Stage, Vision};
use crate::floats::Floats;
use crate::inputs::Inputs;
use crate::kernel::{Kernel, Matrix};
use crate::layer::Rectify;

/// As many as fit in a model file.
const MOST_PARAMETERS: usize = 15 << 20;

#[derive(Clone, Debug)]
pub struct Network {
    inputs: usize,
    stages: Vec<Stage>,
    layers: Vec<Layer>,
    /// For each layer in turn: a row of weights for each input, then a row of biases.
    pub parameters: Floats,
}

/// Room for each layer's outputs over some rows.
pub struct Activations {
    pub(super) dense: Vec<Floats>,
    pub(super) maps: Maps,
}

impl Network {
    /// A network of zeros, or `None` if `vision` does not fit `inputs`. `widths` gives each dense
    /// layer's outputs. With none, the last convolution gives the network's.
    pub fn new(inputs: usize, vision: Option<&Vision>, widths: &[usize]) -> Option<Self> {
        let stages = vision.map_or(Some(Vec::new()), Vision::stages)?;
        let rest = inputs.checked_sub(vision.map_or(0, |vision| vision.grid.length()))?;
        let (mut width, mut end) = stages
            .last()
            .map_or((rest, 0), |last| (last.to.length() + rest, last.layer.biases().end));
        let layer = |&outputs: &usize| {
            Layer::new(std::mem::replace(&mut width, outputs), outputs, &mut end)
        };
        let layers: Vec<Layer> = widths.iter().map(layer).collect();
        let fits = (1..=MOST_PARAMETERS).contains(&end);
        fits.then(|| Self { inputs, stages, layers, parameters: Floats::zeros(end) })
    }

    pub fn stages(&self) -> &[Stage] {
        &self.stages
    }

    pub fn vision(&self) -> Option<Vision> {
        let convolutions = self.stages.iter().map(|stage| stage.convolution).collect();
        self.stages.first().map(|first| Vision { grid: first.from, convolutions })
    }

    /// The dense layers.
    pub fn layers(&self) -> &[Layer] {
        &self.layers
    }

    /// The convolutions' layers, then the dense ones.
    pub fn all_layers(&self) -> impl DoubleEndedIterator<Item = Layer> {
        self.stages.iter().map(|stage| stage.layer).chain(self.layers.iter().copied())
    }

    pub fn inputs(&self) -> usize {
        self.inputs
    }

    pub fn outputs(&self) -> usize {
        let of_cells = || self.stages[self.stages.len() - 1].to.length();
        self.layers.last().map_or_else(of_cells, |layer| layer.outputs)
    }

    /// Roughly the multiply-adds of one row, if `active` of its inputs are not zero.
    pub fn cost(&self, active: usize) -> usize {
        let convolved: usize = self.stages.iter().map(|it| it.unfolded() * it.layer.outputs).sum();
        let inputs = |(index, layer): (usize, &Layer)| match index + convolved {
            0 => active * layer.outputs,
            _ => layer.inputs * layer.outputs,
        };
        convolved + self.layers.iter().enumerate().map(inputs).sum::<usize>()
    }

    pub fn activations(&self, rows: usize) -> Activations {
        Activations {
            dense: self.layers.iter().map(|layer| Floats::zeros(rows * layer.outputs)).collect(),
            maps: Maps::new(&self.stages, self.inputs, rows),
        }
    }

    /// The outputs for some rows of `inputs`. A row's result does not depend on the other rows.
    pub fn forward<'a>(
        &self,
        kernel: Kernel,
        inputs: &Inputs,
        rows: Range<usize>,
        activations: &'a mut Activations,
    ) -> &'a [f32] {
        self.forward_with(kernel, inputs, rows, activations, |_| {})
    }

    /// `disturb` may change each dense hidden layer's activations.
    pub(super) fn forward_with<'a>(
        &self,
        kernel: Kernel,
        inputs: &Inputs,
        rows: Range<usize>,
        Activations { dense, maps }: &'a mut Activations,
        mut disturb: impl FnMut(&mut [f32]),
    ) -> &'a [f32] {
        let mut previous = (!self.stages.is_empty()).then(|| {
            let network = (&self.stages[..], &self.parameters[..]);
            maps.forward(kernel, network, (inputs, rows.clone()), self.layers.is_empty())
        });
        for (index, (layer, sums)) in self.layers.iter().zip(dense).enumerate() {
            let sums = &mut sums[..rows.len() * layer.outputs];
            let biases = &self.parameters[layer.biases()];
            let mut weights = &self.parameters[layer.weights()];
            let numbers = if let Some(previous) = previous {
                if index > 0 {
                    kernel.run(Rectify(previous));
                    disturb(previous);
                }
                kernel.repeat(biases, sums);
                Matrix::new(previous, rows.len(), layer.inputs)
            } else {
                let of_flags;
                (of_flags, weights) = weights.split_at(inputs.shape.flags * layer.outputs);
                kernel.gather(biases, of_flags, rows.clone().map(|row| inputs.flags(row)), sums);
                Matrix::new(inputs.numbers(rows.clone()), rows.len(), inputs.shape.numbers)
            };
            kernel.multiply_add_sparse(numbers, weights, layer.outputs, sums);
            previous = Some(sums);
        }
        previous.unwrap_or_default()
    }
}
