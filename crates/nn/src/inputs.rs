//! Rows of network input: many flags, of which few are set, then a few numbers.
//!
//! Storing only the set flags makes most of the first layer a sum of rows.

use std::ops::Range;

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct InputShape {
    pub flags: usize,
    /// The most flags that one row can set.
    pub most_set: usize,
    pub numbers: usize,
}

impl InputShape {
    pub fn of_numbers(numbers: usize) -> Self {
        Self { flags: 0, most_set: 0, numbers }
    }

    /// About how many inputs of a row are not zero.
    pub fn active(self) -> usize {
        self.most_set.div_ceil(2) + self.numbers
    }

    pub fn width(self) -> usize {
        self.flags + self.numbers
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Inputs {
    pub shape: InputShape,
    /// For each row, `most_set` places and a spare one for [`RowWriter::flag_if`].
    set: Vec<u16>,
    set_counts: Vec<u16>,
    #[serde(with = "zeros_as_null")]
    numbers: Vec<f32>,
}

/// Grids are mostly zeros, so a checkpoint holds each zero as a null, in a fifth of the space.
mod zeros_as_null {
    use serde::{Deserialize, Deserializer, Serializer};

    pub fn serialize<S: Serializer>(numbers: &[f32], serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(numbers.iter().map(|it| (it.to_bits() != 0).then_some(it)))
    }

    pub fn deserialize<'a, D: Deserializer<'a>>(deserializer: D) -> Result<Vec<f32>, D::Error> {
        let numbers = Vec::<Option<f32>>::deserialize(deserializer)?;
        Ok(numbers.into_iter().map(Option::unwrap_or_default).collect())
    }
}

impl Inputs {
    pub fn new(shape: InputShape, rows: usize) -> Self {
        Self {
            shape,
            set: vec![0; rows * (shape.most_set + 1)],
            set_counts: vec![0; rows],
            numbers: vec![0.0; rows * shape.numbers],
        }
    }

    /// Adds a copy of one of `source`'s rows.
    #[inline]
    pub fn push(&mut self, source: &Self, row: usize) {
        let places = self.shape.most_set + 1;
        self.set.extend_from_slice(&source.set[row * places..][..places]);
        self.set_counts.push(source.set_counts[row]);
        self.numbers.extend_from_slice(source.numbers(row..row + 1));
    }

    /// It keeps its room.
    pub fn truncate(&mut self, rows: usize) {
        self.set.truncate(rows * (self.shape.most_set + 1));
        self.set_counts.truncate(rows);
        self.numbers.truncate(rows * self.shape.numbers);
    }

    #[inline]
    pub fn flags(&self, row: usize) -> &[u16] {
        &self.set[row * (self.shape.most_set + 1)..][..usize::from(self.set_counts[row])]
    }

    #[inline]
    pub fn numbers(&self, rows: Range<usize>) -> &[f32] {
        &self.numbers[rows.start * self.shape.numbers..rows.end * self.shape.numbers]
    }

    #[inline]
    pub fn numbers_mut(&mut self, rows: Range<usize>) -> &mut [f32] {
        &mut self.numbers[rows.start * self.shape.numbers..rows.end * self.shape.numbers]
    }

    /// Writes one row in full, as other runtimes take it.
    pub fn expand(&self, row: usize, values: &mut [f32]) {
        let (flags, numbers) = values.split_at_mut(self.shape.flags);
        flags.fill(0.0);
        self.flags(row).iter().for_each(|&flag| flags[usize::from(flag)] = 1.0);
        numbers.copy_from_slice(self.numbers(row..row + 1));
    }

    /// One row in full. It is written to `room` if it has flags.
    pub fn whole<'a>(&'a self, row: usize, room: &'a mut [f32]) -> &'a [f32] {
        if self.shape.flags == 0 {
            return self.numbers(row..row + 1);
        }
        self.expand(row, room);
        room
    }

    /// Replaces one row. The writer must be given every number.
    pub fn write(&mut self, row: usize, fill: impl FnOnce(&mut RowWriter)) {
        let (places, numbers) = (self.shape.most_set + 1, self.shape.numbers);
        let mut writer = RowWriter {
            set: &mut self.set[row * places..][..places],
            numbers: &mut self.numbers[row * numbers..][..numbers],
            flags_written: 0,
            numbers_written: 0,
        };
        fill(&mut writer);
        assert_eq!(writer.numbers_written, numbers);
        self.set_counts[row] = writer.flags_written as u16;
    }

    #[inline]
    pub fn prefetch(&self, row: usize) {
        use base::simd::prefetch;
        prefetch(&self.set[row * (self.shape.most_set + 1)..][..self.shape.most_set]);
        prefetch(&self.set_counts[row..=row]);
        prefetch(self.numbers(row..row + 1));
    }

    #[inline]
    pub fn copy_row(&mut self, row: usize, source: &Self, source_row: usize) {
        let (flags, numbers) = (source.flags(source_row), self.shape.numbers);
        self.set[row * (self.shape.most_set + 1)..][..flags.len()].copy_from_slice(flags);
        self.set_counts[row] = flags.len() as u16;
        self.numbers[row * numbers..][..numbers]
            .copy_from_slice(source.numbers(source_row..source_row + 1));
    }
}

#[derive(Default)]
pub struct RowWriter<'a> {
    set: &'a mut [u16],
    numbers: &'a mut [f32],
    flags_written: usize,
    numbers_written: usize,
}

impl RowWriter<'_> {
    /// Sets a flag if `condition` holds, with no branch for the CPU to mispredict.
    #[inline]
    pub fn flag_if(&mut self, condition: bool, flag: usize) {
        self.set[self.flags_written] = flag as u16;
        self.flags_written += usize::from(condition);
    }

    /// Writes zeros, and lends them to be changed.
    #[inline]
    pub fn zeros(&mut self, count: usize) -> &mut [f32] {
        let zeros = &mut self.numbers[self.numbers_written..][..count];
        self.numbers_written += count;
        zeros.fill(0.0);
        zeros
    }

    #[inline]
    pub fn numbers(&mut self, values: &[f32]) {
        self.numbers[self.numbers_written..][..values.len()].copy_from_slice(values);
        self.numbers_written += values.len();
    }

    #[inline]
    pub fn number(&mut self, value: f32) {
        self.numbers[self.numbers_written] = value;
        self.numbers_written += 1;
    }
}
