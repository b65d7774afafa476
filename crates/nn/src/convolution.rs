//! Convolutions over a grid at the start of an observation, as products with its overlapping patches.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::floats::Floats;
use crate::inputs::Inputs;
use crate::kernel::{Kernel, Patches};
use crate::layer::{Layer, Rectify};

/// The most values that one row of input may unfold to, which bounds memory and time.
const MOST_UNFOLDED: usize = 1 << 20;
/// Small grids are taken several at a time, to make about this many patches.
const PATCHES_AT_ONCE: usize = 128;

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

    /// If so, the slopes in its input are themselves a convolution of those in its output.
    pub fn keeps_size(self) -> bool {
        let Convolution { kernel, stride, padding, .. } = self.convolution;
        stride == 1 && kernel == 2 * padding + 1
    }
}

/// A few inputs of one stage, each with its padding, which stays zero.
pub struct Frame {
    stage: Stage,
    pub values: Floats,
    /// How many inputs it holds.
    pub capacity: usize,
    /// The values in one row of a padded grid, and in all of it.
    pub stride: usize,
    length: usize,
    /// Where each patch starts, and where each of its values lies from there.
    pub corners: Vec<u32>,
    offsets: Vec<u32>,
}

impl Frame {
    pub fn new(stage: Stage, rows: usize) -> Self {
        let Stage { from, to, .. } = stage;
        let Convolution { kernel, stride: step, padding, .. } = stage.convolution;
        let stride = (from.columns + 2 * padding) * from.channels;
        let length = (from.rows + 2 * padding) * stride;
        let capacity = (PATCHES_AT_ONCE / to.cells()).min(MOST_UNFOLDED / length).min(rows).max(1);
        let corner = |patch: usize| {
            let (input, cell) = (patch / to.cells(), patch % to.cells());
            input * length + step * (cell / to.columns * stride + cell % to.columns * from.channels)
        };
        let corners = (0..capacity * to.cells()).map(|patch| corner(patch) as u32).collect();
        let run =
            |down: usize| (0..kernel * from.channels).map(move |at| (down * stride + at) as u32);
        let offsets = (0..kernel).flat_map(run).collect();
        let values = Floats::zeros(capacity * length);
        Self { stage, values, capacity, stride, length, corners, offsets }
    }

    /// The rows of one input, without their padding.
    pub fn rows(&mut self, input: usize) -> impl Iterator<Item = &mut [f32]> {
        let (from, padding) = (self.stage.from, self.stage.convolution.padding);
        let rows = self.values[input * self.length..].chunks_exact_mut(self.stride);
        let inside = padding * from.channels..(padding + from.columns) * from.channels;
        rows.skip(padding).take(from.rows).map(move |row| &mut row[inside.clone()])
    }

    /// The patches of the first `inputs` that were put in.
    pub fn patches(&self, inputs: usize) -> Patches<'_> {
        let rows = &self.corners[..inputs * self.stage.to.cells()];
        Patches { values: &self.values, rows, columns: &self.offsets }
    }

    pub fn put(&mut self, input: usize, grid: &[f32]) {
        let from = self.stage.from;
        for (y, row) in self.rows(input).enumerate() {
            if !from.is_planar {
                row.copy_from_slice(&grid[y * row.len()..][..row.len()]);
                continue;
            }
            for (channel, plane) in grid.chunks_exact(from.cells()).enumerate() {
                let places = row.chunks_exact_mut(from.channels).zip(&plane[y * from.columns..]);
                places.for_each(|(cell, &value)| cell[channel] = value);
            }
        }
    }
}

/// Room for what the convolutions compute over some rows.
pub struct Maps {
    whole_row: Vec<f32>,
    /// For each stage.
    pub frames: Vec<Frame>,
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
            frames: stages.iter().map(|&stage| Frame::new(stage, rows)).collect(),
            features: stages.iter().map(|stage| Floats::zeros(rows * stage.to.length())).collect(),
            joined: Floats::zeros(rows * joined),
        }
    }

    /// Gives `visit` the patches that a stage sees of some rows, a few rows at a time, with the place
    /// of their outputs among that stage's features, and those features.
    pub fn for_each_frame(
        &mut self,
        index: usize,
        (inputs, rows): (&Inputs, Range<usize>),
        mut visit: impl FnMut(Patches, Range<usize>, &mut [f32]),
    ) {
        let frame = &mut self.frames[index];
        let (earlier, later) = self.features.split_at_mut(index);
        let (length, to) = (frame.stage.from.length(), frame.stage.to);
        for first in (0..rows.len()).step_by(frame.capacity) {
            let end = rows.len().min(first + frame.capacity);
            for row in first..end {
                let grid = match earlier.last() {
                    Some(features) => &features[row * length..],
                    None => inputs.whole(rows.start + row, &mut self.whole_row),
                };
                frame.put(row - first, &grid[..length]);
            }
            let patches = frame.patches(end - first);
            visit(patches, first * to.length()..end * to.length(), &mut later[0]);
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
        let (image, last, count) = (stages[0].from.length(), stages.len() - 1, rows.len());
        for (index, &Stage { layer, .. }) in stages.iter().enumerate() {
            self.for_each_frame(index, (inputs, rows.clone()), |patches, place, features| {
                let sums = &mut features[place];
                kernel.repeat(&parameters[layer.biases()], sums);
                kernel.multiply_add(patches, &parameters[layer.weights()], layer.outputs, sums);
                if !(is_output && index == last) {
                    kernel.run(Rectify(sums));
                }
            });
        }
        let seen = stages[last].to.length();
        let features = &mut self.features[last][..count * seen];
        let width = seen + self.whole_row.len() - image;
        if is_output {
            return features;
        }
        let pairs = self.joined.chunks_exact_mut(width).zip(features.chunks_exact(seen));
        for ((joined, features), row) in pairs.zip(rows) {
            joined[..seen].copy_from_slice(features);
            if width > seen {
                joined[seen..].copy_from_slice(&inputs.whole(row, &mut self.whole_row)[image..]);
            }
        }
        &mut self.joined[..count * width]
    }
}
