//! Convolutions over a grid at the start of an observation, as products with unfolded patches.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::floats::Floats;
use super::inputs::Inputs;
use super::kernel::{Kernel, Matrix};
use super::network::{Layer, Rectify};

/// The most values that one row of input may unfold to, which bounds memory.
const MOST_UNFOLDED: usize = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Grid {
    pub rows: usize,
    pub columns: usize,
    pub channels: usize,
    /// Whether it comes a channel at a time, and not a cell at a time.
    pub is_planar: bool,
}

impl Grid {
    pub fn cells(self) -> usize {
        self.rows.saturating_mul(self.columns)
    }

    pub fn length(self) -> usize {
        self.cells().saturating_mul(self.channels)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Convolution {
    pub filters: usize,
    pub kernel: usize,
    pub stride: usize,
    pub padding: usize,
}

/// The convolutions of a network, and what they look at.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Vision {
    pub grid: Grid,
    pub convolutions: Vec<Convolution>,
}

/// One convolution in its place. Its weights have a row for each value of a patch.
#[derive(Clone, Copy, Debug)]
pub struct Stage {
    pub layer: Layer,
    pub convolution: Convolution,
    pub from: Grid,
    pub to: Grid,
}

impl Vision {
    /// `None` if a kernel is larger than what it looks at, or anything is out of bounds.
    pub fn stages(&self) -> Option<Vec<Stage>> {
        let (mut from, mut start) = (self.grid, 0);
        let stage = |&convolution: &Convolution| {
            let Convolution { filters, kernel, stride, padding } = convolution;
            let is_sane = (1..=512).contains(&filters)
                && (1..=16).contains(&kernel)
                && (1..=16).contains(&stride)
                && padding < kernel
                && (1..=MOST_UNFOLDED).contains(&from.length());
            is_sane.then_some(())?;
            let side =
                |length: usize| Some((length + 2 * padding).checked_sub(kernel)? / stride + 1);
            let (rows, columns) = (side(from.rows)?, side(from.columns)?);
            let to = Grid { rows, columns, channels: filters, is_planar: false };
            let layer = Layer::new(kernel * kernel * from.channels, filters, &mut start);
            let stage = Stage { layer, convolution, from: std::mem::replace(&mut from, to), to };
            (to.cells().saturating_mul(layer.inputs.max(filters)) <= MOST_UNFOLDED).then_some(stage)
        };
        let stages: Vec<Stage> = self.convolutions.iter().map(stage).collect::<Option<_>>()?;
        (1..=8).contains(&stages.len()).then_some(stages)
    }
}

impl Stage {
    /// The length of one input's patches.
    pub fn unfolded(self) -> usize {
        self.to.cells() * self.layer.inputs
    }

    /// Calls `visit` with each run of values that a patch takes: where it lies in the grid, and where
    /// it starts among the patches. Padding is never visited.
    pub fn for_each_run(self, mut visit: impl FnMut(Range<usize>, usize)) {
        let (Convolution { kernel, stride, padding, .. }, from) = (self.convolution, self.from);
        // Which of the kernel's places along a side fall inside the grid.
        let inside = |at: usize, length: usize| {
            padding.saturating_sub(at * stride)..kernel.min(length + padding - at * stride)
        };
        for cell in 0..self.to.cells() {
            let (row, column) = (cell / self.to.columns, cell % self.to.columns);
            let across = inside(column, from.columns);
            for down in inside(row, from.rows) {
                let (y, x) =
                    (row * stride + down - padding, column * stride + across.start - padding);
                let first = (y * from.columns + x) * from.channels;
                let start =
                    cell * self.layer.inputs + (down * kernel + across.start) * from.channels;
                visit(first..first + across.len() * from.channels, start);
            }
        }
    }
}

/// Room for what the convolutions compute over some rows.
pub struct Maps {
    whole_row: Vec<f32>,
    image: Vec<f32>,
    /// For each stage. Padding is zero from the start, and is never written.
    pub patches: Vec<Floats>,
    pub features: Vec<Floats>,
    /// Each row's last features, then the rest of its input.
    pub joined: Floats,
}

impl Maps {
    pub fn new(stages: &[Stage], inputs: usize, rows: usize) -> Self {
        let image = stages.first().map_or(0, |stage| stage.from.length());
        let joined = stages.last().map_or(0, |stage| stage.to.length() + inputs - image);
        Self {
            whole_row: vec![0.0; if stages.is_empty() { 0 } else { inputs }],
            image: vec![0.0; rows * image],
            patches: stages.iter().map(|stage| Floats::zeros(rows * stage.unfolded())).collect(),
            features: stages.iter().map(|stage| Floats::zeros(rows * stage.to.length())).collect(),
            joined: Floats::zeros(rows * joined),
        }
    }

    /// Returns `joined`, or with `is_output` the last stage's sums as they are.
    pub fn forward(
        &mut self,
        kernel: Kernel,
        (stages, parameters): (&[Stage], &[f32]),
        (inputs, rows): (&Inputs, Range<usize>),
        is_output: bool,
    ) -> &mut [f32] {
        let (grid, last, count) = (stages[0].from, stages.len() - 1, rows.len());
        let seen = stages[last].to.length();
        let width = seen + self.whole_row.len() - grid.length();
        let rooms =
            self.image.chunks_exact_mut(grid.length()).zip(self.joined.chunks_exact_mut(width));
        for (row, (image, joined)) in rows.zip(rooms) {
            inputs.expand(row, &mut self.whole_row);
            let (cells, rest) = self.whole_row.split_at(grid.length());
            joined[seen..].copy_from_slice(rest);
            if grid.is_planar {
                let place = |at: usize| at % grid.cells() * grid.channels + at / grid.cells();
                cells.iter().enumerate().for_each(|(at, &value)| image[place(at)] = value);
            } else {
                image.copy_from_slice(cells);
            }
        }
        for (index, &stage) in stages.iter().enumerate() {
            let (earlier, later) = self.features.split_at_mut(index);
            let source = earlier.last().map_or(&self.image[..], |features| features);
            let patches = &mut self.patches[index][..count * stage.unfolded()];
            for (grid, patches) in source
                .chunks_exact(stage.from.length())
                .zip(patches.chunks_exact_mut(stage.unfolded()))
            {
                stage.for_each_run(|run, at| {
                    patches[at..at + run.len()].copy_from_slice(&grid[run])
                });
            }
            let (layer, sums) = (stage.layer, &mut later[0][..count * stage.to.length()]);
            kernel.repeat(&parameters[layer.biases()], sums);
            let patches = Matrix::new(patches, count * stage.to.cells(), layer.inputs);
            kernel.multiply_add(patches, &parameters[layer.weights()], layer.outputs, sums);
            if !(is_output && index == last) {
                kernel.run(Rectify(sums));
            }
        }
        let features = &mut self.features[last][..count * seen];
        if is_output {
            return features;
        }
        for (joined, features) in
            self.joined.chunks_exact_mut(width).zip(features.chunks_exact(seen))
        {
            joined[..seen].copy_from_slice(features);
        }
        &mut self.joined[..count * width]
    }
}
