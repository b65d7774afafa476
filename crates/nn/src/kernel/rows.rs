//! Copies and sums of whole rows.

use base::simd::Vectorised;

pub struct Repeat<'a> {
    pub row: &'a [f32],
    pub rows: &'a mut [f32],
}

impl Vectorised for Repeat<'_> {
    #[inline(always)]
    fn run<const LANES: usize>(self) {
        let width = self.row.len();
        // Copies of a fixed size stay in registers; others each cost a call.
        by_blocks!(width, [64, 16, 4, 1], |column, W| {
            for row in self.rows.chunks_exact_mut(width) {
                row[column..][..W].copy_from_slice(&self.row[column..][..W]);
            }
        });
    }
}

pub struct Gather<'a, I> {
    pub start: &'a [f32],
    pub table: &'a [f32],
    pub chosen: I,
    pub sums: &'a mut [f32],
}

impl<'a, I: Iterator<Item = &'a [u16]>> Vectorised for Gather<'_, I> {
    #[inline(always)]
    fn run<const LANES: usize>(self) {
        let width = self.start.len();
        for (sums, rows) in self.sums.chunks_exact_mut(width).zip(self.chosen) {
            by_blocks!(width, [64, 16, 1], |column, W| {
                let mut block = [0.0; W];
                block.copy_from_slice(&self.start[column..][..W]);
                for &row in rows {
                    let values = &self.table[usize::from(row) * width + column..][..W];
                    for lane in 0..W {
                        block[lane] += values[lane];
                    }
                }
                sums[column..][..W].copy_from_slice(&block);
            });
        }
    }
}

pub struct AddRows<'a> {
    pub rows: &'a [f32],
    pub sums: &'a mut [f32],
}

impl Vectorised for AddRows<'_> {
    #[inline(always)]
    fn run<const LANES: usize>(self) {
        let width = self.sums.len();
        if self.rows.len() == width {
            return self.sums.iter_mut().zip(self.rows).for_each(|(sum, value)| *sum += value);
        }
        by_blocks!(width, [64, 16, 8, 1], |column, W| {
            let mut block = [0.0; W];
            block.copy_from_slice(&self.sums[column..][..W]);
            for row in self.rows.chunks_exact(width) {
                let values = &row[column..][..W];
                for lane in 0..W {
                    block[lane] += values[lane];
                }
            }
            self.sums[column..][..W].copy_from_slice(&block);
        });
    }
}

pub struct Scatter<'a, I> {
    pub items: I,
    pub table: &'a mut [f32],
}

impl<'a, I: Iterator<Item = (&'a [f32], &'a [u16])>> Vectorised for Scatter<'_, I> {
    #[inline(always)]
    fn run<const LANES: usize>(self) {
        for (values, rows) in self.items {
            let width = values.len();
            by_blocks!(width, [64, 16, 1], |column, W| {
                let mut block = [0.0; W];
                block.copy_from_slice(&values[column..][..W]);
                for &row in rows {
                    let sums = &mut self.table[usize::from(row) * width + column..][..W];
                    for lane in 0..W {
                        sums[lane] += block[lane];
                    }
                }
            });
        }
    }
}
