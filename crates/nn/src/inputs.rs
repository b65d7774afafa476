//! Rows of network input: many flags, of which few are set, then a few numbers.
//!
//! Storing only the set flags makes most of the first layer a sum of rows.

use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq)]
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

pub struct Inputs {
    pub shape: InputShape,
    /// For each row, `most_set` places and a spare one for [`RowWriter::flag_if`].
    set: Vec<u16>,
    set_counts: Vec<u16>,
    numbers: Vec<f32>,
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

    pub fn flags(&self, row: usize) -> &[u16] {
        &self.set[row * (self.shape.most_set + 1)..][..usize::from(self.set_counts[row])]
    }

    pub fn numbers(&self, rows: Range<usize>) -> &[f32] {
        &self.numbers[rows.start * self.shape.numbers..rows.end * self.shape.numbers]
    }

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

    pub fn prefetch(&self, row: usize) {
        use base::simd::prefetch;
        prefetch(&self.set[row * (self.shape.most_set + 1)..][..self.shape.most_set]);
        prefetch(&self.set_counts[row..=row]);
        prefetch(self.numbers(row..row + 1));
    }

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
    pub fn flag_if(&mut self, condition: bool, flag: usize) {
        self.set[self.flags_written] = flag as u16;
        self.flags_written += usize::from(condition);
    }

    pub fn number(&mut self, value: f32) {
        self.numbers[self.numbers_written] = value;
        self.numbers_written += 1;
    }
}
