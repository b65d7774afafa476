//! The inner loops, written once and compiled for each instruction set.
//!
//! Every output is summed term by term in one fixed order, and vectors only run along different
//! outputs, so every path gives the same bits.
#![allow(unsafe_code)]

use crate::simd::{Simd, Vectorised};

/// An instruction set, and a way of rounding products.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Kernel {
    simd: Simd,
    is_fused: bool,
}

/// A matrix whose rows, or whose columns, lie one after another.
#[derive(Clone, Copy)]
pub struct Matrix<'a> {
    pub values: &'a [f32],
    pub rows: usize,
    pub columns: usize,
    pub by_columns: bool,
}

impl<'a> Matrix<'a> {
    pub fn new(values: &'a [f32], rows: usize, columns: usize) -> Self {
        Self { values, rows, columns, by_columns: false }
    }

    #[cfg(any(feature = "train", test))]
    pub fn transposed(self) -> Self {
        Self { rows: self.columns, columns: self.rows, by_columns: !self.by_columns, ..self }
    }
}

impl Kernel {
    pub fn detect() -> Self {
        Self { simd: Simd::detect(), is_fused: false }
    }

    /// Rounds each multiply-add once, not twice. That is faster, and still the same on every CPU,
    /// but a CPU with no such instruction takes ten times as long to imitate it.
    pub fn fused(self) -> Self {
        Self { is_fused: true, ..self }
    }

    pub fn name(self) -> &'static str {
        self.simd.name()
    }

    pub fn run(self, work: impl Vectorised) {
        self.simd.run(work);
    }

    /// `sums += left * right`, where `right` and `sums` have rows of `width`.
    pub fn multiply_add(self, left: Matrix, right: &[f32], width: usize, sums: &mut [f32]) {
        match self.is_fused {
            true => self.run(Product::<true>::new(left, right, width, sums)),
            false => self.run(Product::<false>::new(left, right, width, sums)),
        }
    }

    /// Sets every row of `rows` to `row`.
    pub fn repeat(self, row: &[f32], rows: &mut [f32]) {
        self.run(Repeat { row, rows });
    }

    /// Adds the chosen rows of `table` to `sums`: a product with a vector of zeros and ones.
    pub fn gather(self, table: &[f32], rows: &[u16], sums: &mut [f32]) {
        self.run(Gather { table, rows, sums });
    }

    /// Adds `values` to each chosen row of `table`.
    #[cfg(feature = "train")]
    pub fn scatter(self, values: &[f32], rows: &[u16], table: &mut [f32]) {
        self.run(Scatter { values, rows, table });
    }
}

/// Runs `$body` on blocks of columns that cover `$width`, using each listed size for as long as it
/// fits. The body sees the block's first column, and its size as a constant.
macro_rules! by_blocks {
    ($width:expr, [$($block:literal),*], |$column:ident, $size:ident| $body:expr) => {{
        let mut $column = 0;
        $(while $width - $column >= $block {
            const $size: usize = $block;
            $body;
            $column += $block;
        })*
    }};
}

struct Product<'a, const FUSED: bool> {
    left: Matrix<'a>,
    right: &'a [f32],
    width: usize,
    sums: &'a mut [f32],
}

impl<'a, const FUSED: bool> Product<'a, FUSED> {
    fn new(left: Matrix<'a>, right: &'a [f32], width: usize, sums: &'a mut [f32]) -> Self {
        assert_eq!(Some(left.values.len()), left.rows.checked_mul(left.columns));
        assert_eq!(Some(right.len()), left.columns.checked_mul(width));
        assert_eq!(Some(sums.len()), left.rows.checked_mul(width));
        Self { left, right, width, sums }
    }

    /// One block of `sums`, held in registers while the terms go by.
    #[inline(always)]
    fn block<const ROWS: usize, const COLUMNS: usize>(&mut self, row: usize, column: usize) {
        let (left, width) = (self.left, self.width);
        assert!(row + ROWS <= left.rows && column + COLUMNS <= width);
        let (row_step, term_step) =
            if left.by_columns { (1, left.rows) } else { (left.columns, 1) };
        let mut block = [[0.0; COLUMNS]; ROWS];
        for (offset, sums) in block.iter_mut().enumerate() {
            sums.copy_from_slice(&self.sums[(row + offset) * width + column..][..COLUMNS]);
        }
        for term in 0..left.columns {
            let start = term * width + column;
            // SAFETY: `new` checked that `right` has `left.columns` rows of `width`, and the
            // assertion above that these columns lie within a row.
            let right = unsafe { self.right.as_ptr().add(start).cast::<[f32; COLUMNS]>().read() };
            for (offset, sums) in block.iter_mut().enumerate() {
                let index = (row + offset) * row_step + term * term_step;
                // SAFETY: the row and the term are inside `left`, whose length `new` checked.
                let factor = unsafe { *left.values.get_unchecked(index) };
                for lane in 0..COLUMNS {
                    sums[lane] = if FUSED {
                        factor.mul_add(right[lane], sums[lane])
                    } else {
                        sums[lane] + factor * right[lane]
                    };
                }
            }
        }
        for (offset, sums) in block.iter().enumerate() {
            self.sums[(row + offset) * width + column..][..COLUMNS].copy_from_slice(sums);
        }
    }
}

impl<const FUSED: bool> Vectorised for Product<'_, FUSED> {
    #[inline(always)]
    fn run<const LANES: usize>(mut self) {
        let whole = self.left.rows / 4 * 4;
        for row in (0..whole).step_by(4) {
            match LANES {
                16 => by_blocks!(self.width, [64, 16, 8, 4, 3, 1], |at, W| self
                    .block::<4, W>(row, at)),
                8 => by_blocks!(self.width, [16, 8, 4, 3, 1], |at, W| self.block::<4, W>(row, at)),
                _ => by_blocks!(self.width, [8, 4, 1], |at, W| self.block::<4, W>(row, at)),
            }
        }
        for row in whole..self.left.rows {
            match LANES {
                4 => by_blocks!(self.width, [32, 8, 4, 1], |at, W| self.block::<1, W>(row, at)),
                _ => by_blocks!(self.width, [64, 16, 8, 4, 3, 1], |at, W| self
                    .block::<1, W>(row, at)),
            }
        }
    }
}

struct Repeat<'a> {
    row: &'a [f32],
    rows: &'a mut [f32],
}

impl Vectorised for Repeat<'_> {
    #[inline(always)]
    fn run<const LANES: usize>(self) {
        let width = self.row.len();
        // Copies of a fixed size stay in registers; others each cost a call.
        by_blocks!(width, [64, 4, 1], |column, W| {
            for row in self.rows.chunks_exact_mut(width) {
                row[column..][..W].copy_from_slice(&self.row[column..][..W]);
            }
        });
    }
}

struct Gather<'a> {
    table: &'a [f32],
    rows: &'a [u16],
    sums: &'a mut [f32],
}

impl Vectorised for Gather<'_> {
    #[inline(always)]
    fn run<const LANES: usize>(self) {
        let width = self.sums.len();
        by_blocks!(width, [64, 16, 1], |column, W| {
            let mut block = [0.0; W];
            block.copy_from_slice(&self.sums[column..][..W]);
            for &row in self.rows {
                let values = &self.table[usize::from(row) * width + column..][..W];
                for lane in 0..W {
                    block[lane] += values[lane];
                }
            }
            self.sums[column..][..W].copy_from_slice(&block);
        });
    }
}

#[cfg(feature = "train")]
struct Scatter<'a> {
    values: &'a [f32],
    rows: &'a [u16],
    table: &'a mut [f32],
}

#[cfg(feature = "train")]
impl Vectorised for Scatter<'_> {
    #[inline(always)]
    fn run<const LANES: usize>(self) {
        let width = self.values.len();
        by_blocks!(width, [64, 16, 1], |column, W| {
            let mut block = [0.0; W];
            block.copy_from_slice(&self.values[column..][..W]);
            for &row in self.rows {
                let sums = &mut self.table[usize::from(row) * width + column..][..W];
                for lane in 0..W {
                    sums[lane] += block[lane];
                }
            }
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn noise(length: usize, seed: usize) -> Vec<f32> {
        (0..length).map(|index| ((index + seed) * 7919 % 1009) as f32 / 337.0 - 1.5).collect()
    }

    /// The result of every path, and of the AVX-512 block shapes whether or not this CPU has it.
    macro_rules! on_every_path {
        ($start:expr, |$sums:ident| $work:expr) => {
            Simd::available().map(Some).chain([None]).map(|kernel| {
                let mut result = $start.clone();
                let $sums = &mut result[..];
                match kernel {
                    Some(kernel) => kernel.run($work),
                    None => $work.run::<16>(),
                }
                result
            })
        };
    }

    #[test]
    fn products_equal_the_plain_loop_bit_for_bit() {
        for (rows, terms, width) in [(1, 64, 64), (7, 13, 93), (8, 5, 1), (9, 0, 3), (33, 130, 157)]
        {
            let (values, right) = (noise(rows * terms, 1), noise(terms * width, 2));
            let start = noise(rows * width, 3);
            for left in
                [Matrix::new(&values, rows, terms), Matrix::new(&values, terms, rows).transposed()]
            {
                let (mut expected, mut fused) = (start.clone(), start.clone());
                for (index, (sum, fused)) in expected.iter_mut().zip(&mut fused).enumerate() {
                    let (row, column) = (index / width, index % width);
                    for term in 0..terms {
                        let at =
                            if left.by_columns { term * rows + row } else { row * terms + term };
                        *sum += values[at] * right[term * width + column];
                        *fused = libm::fmaf(values[at], right[term * width + column], *fused);
                    }
                }
                for result in
                    on_every_path!(start, |sums| Product::<true>::new(left, &right, width, sums))
                {
                    assert_eq!(result, fused, "{rows}x{terms}x{width}");
                }
                for result in
                    on_every_path!(start, |sums| Product::<false>::new(left, &right, width, sums))
                {
                    assert_eq!(result, expected, "{rows}x{terms}x{width}");
                }
            }
        }
    }

    #[test]
    fn gathering_equals_the_plain_loop_bit_for_bit() {
        let (width, rows) = (83, [4, 0, 9, 4]);
        let (table, start) = (noise(10 * width, 1), noise(width, 2));
        let sum = |at: usize| {
            rows.iter().fold(start[at], |sum, &row| sum + table[row as usize * width + at])
        };
        let expected: Vec<f32> = (0..width).map(sum).collect();
        for result in on_every_path!(start, |sums| Gather { table: &table, rows: &rows, sums }) {
            assert_eq!(result, expected);
        }
    }
}
