//! The inner loops, written once and compiled for each instruction set.
//!
//! Every output is summed term by term in one fixed order, and vectors only run along different
//! outputs, so every path gives the same bits.
#![allow(unsafe_code)]

mod sparse;

use std::ops::Range;

use crate::simd::{Simd, Vectorised};
use sparse::Sparse;

/// A product takes this many terms at a time, so that their part of `right` stays in the cache.
const TERMS_AT_ONCE: usize = 128;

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

/// A matrix whose value at a row and a column lies at the sum of their offsets, so that rows can
/// overlap as a convolution's patches do.
#[derive(Clone, Copy)]
pub struct Patches<'a> {
    pub values: &'a [f32],
    pub rows: &'a [u32],
    pub columns: &'a [u32],
}

#[cfg(feature = "train")]
impl Patches<'_> {
    pub fn transposed(self) -> Self {
        Self { rows: self.columns, columns: self.rows, ..self }
    }
}

/// The left side of a product.
///
/// # Safety
/// If `shape` returns, the offsets of any row and column within it must add up to a place in `values`.
pub unsafe trait Left: Copy {
    /// The rows and the columns.
    fn shape(self) -> (usize, usize);
    fn values(&self) -> &[f32];
    fn row_offset(self, row: usize) -> usize;
    fn column_offsets(self, columns: Range<usize>) -> impl Iterator<Item = usize>;
}

// SAFETY: `shape` checks that there is a value for each row and column.
unsafe impl Left for Matrix<'_> {
    fn shape(self) -> (usize, usize) {
        assert_eq!(Some(self.values.len()), self.rows.checked_mul(self.columns));
        (self.rows, self.columns)
    }

    #[inline(always)]
    fn values(&self) -> &[f32] {
        self.values
    }

    #[inline(always)]
    fn row_offset(self, row: usize) -> usize {
        if self.by_columns { row } else { row * self.columns }
    }

    #[inline(always)]
    fn column_offsets(self, columns: Range<usize>) -> impl Iterator<Item = usize> {
        let step = if self.by_columns { self.rows } else { 1 };
        columns.map(move |column| column.wrapping_mul(step))
    }
}

// SAFETY: `shape` checks the sum of the largest offsets.
unsafe impl Left for Patches<'_> {
    fn shape(self) -> (usize, usize) {
        let largest = |offsets: &[u32]| u64::from(offsets.iter().copied().fold(0, u32::max));
        assert!(largest(self.rows) + largest(self.columns) < self.values.len() as u64);
        (self.rows.len(), self.columns.len())
    }

    #[inline(always)]
    fn values(&self) -> &[f32] {
        self.values
    }

    #[inline(always)]
    fn row_offset(self, row: usize) -> usize {
        self.rows[row] as usize
    }

    #[inline(always)]
    fn column_offsets(self, columns: Range<usize>) -> impl Iterator<Item = usize> {
        self.columns[columns].iter().map(|&offset| offset as usize)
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
    pub fn multiply_add(self, left: impl Left, right: &[f32], width: usize, sums: &mut [f32]) {
        match self.is_fused {
            true => self.run(Product::<_, true>::new(left, right, width, sums)),
            false => self.run(Product::<_, false>::new(left, right, width, sums)),
        }
    }

    /// The same, but faster if most of `left` is zeros, as it is after a rectifier.
    pub fn multiply_add_sparse(self, left: Matrix, right: &[f32], width: usize, sums: &mut [f32]) {
        match self.is_fused {
            _ if !sparse::pays(left, width, self.is_fused) => {
                self.multiply_add(left, right, width, sums)
            }
            true => self.run(Sparse::<true>::new(left, right, width, sums)),
            false => self.run(Sparse::<false>::new(left, right, width, sums)),
        }
    }

    /// Sets every row of `rows` to `row`.
    pub fn repeat(self, row: &[f32], rows: &mut [f32]) {
        self.run(Repeat { row, rows });
    }

    /// Sets each row of `sums` to `start` plus its chosen rows of `table`: a product with zeros and ones.
    pub fn gather<'a>(
        self,
        start: &[f32],
        table: &[f32],
        chosen: impl Iterator<Item = &'a [u16]>,
        sums: &mut [f32],
    ) {
        self.run(Gather { start, table, chosen, sums });
    }

    /// Adds each row of `rows` to `sums`.
    #[cfg(feature = "train")]
    pub fn add_rows(self, rows: &[f32], sums: &mut [f32]) {
        self.run(AddRows { rows, sums });
    }

    /// Adds each item's values to each of its chosen rows of `table`.
    #[cfg(feature = "train")]
    pub fn scatter<'a>(
        self,
        items: impl Iterator<Item = (&'a [f32], &'a [u16])>,
        table: &mut [f32],
    ) {
        self.run(Scatter { items, table });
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

/// Runs `$body` for each number below `$count`, which is at most 8. Given a loop over a block's rows,
/// the compiler vectorises across them, which is ten times slower.
macro_rules! unrolled {
    ($count:expr, |$index:ident| $body:block) => {
        unrolled!($count, |$index| $body, [0, 1, 2, 3, 4, 5, 6, 7])
    };
    ($count:expr, |$index:ident| $body:block, [$($number:literal),*]) => {
        $(if let Some($index) = ($number..$count).next() $body)*
    };
}

struct Product<'a, L, const FUSED: bool> {
    left: L,
    shape: (usize, usize),
    right: &'a [f32],
    width: usize,
    sums: &'a mut [f32],
}

impl<'a, L: Left, const FUSED: bool> Product<'a, L, FUSED> {
    fn new(left: L, right: &'a [f32], width: usize, sums: &'a mut [f32]) -> Self {
        let shape = left.shape();
        assert_eq!(Some(right.len()), shape.1.checked_mul(width));
        assert_eq!(Some(sums.len()), shape.0.checked_mul(width));
        Self { left, shape, right, width, sums }
    }

    /// One block of `sums`, held in registers while some terms go by.
    #[inline(always)]
    fn block<const ROWS: usize, const COLUMNS: usize>(
        &mut self,
        row: usize,
        column: usize,
        terms: Range<usize>,
    ) {
        let (left, width) = (self.left, self.width);
        assert!(
            row + ROWS <= self.shape.0 && column + COLUMNS <= width && terms.end <= self.shape.1
        );
        let (mut block, mut starts) = ([[0.0; COLUMNS]; ROWS], [left.values().as_ptr(); ROWS]);
        let corner = self.sums.as_mut_ptr().wrapping_add(row * width + column);
        let place = |offset: usize| corner.wrapping_add(offset * width).cast::<[f32; COLUMNS]>();
        unrolled!(ROWS, |offset| {
            // SAFETY: `new` checked the length of `sums`, and the assertion that the block is inside it.
            block[offset] = unsafe { place(offset).read() };
            starts[offset] = starts[offset].wrapping_add(left.row_offset(row + offset));
        });
        let mut next = self.right.as_ptr().wrapping_add(terms.start * width + column);
        for term in left.column_offsets(terms) {
            // SAFETY: `new` checked that `right` has a row of `width` for each term, and the
            // assertion that these columns lie within a row.
            let right = unsafe { next.cast::<[f32; COLUMNS]>().read() };
            next = next.wrapping_add(width);
            unrolled!(ROWS, |offset| {
                // SAFETY: the row and the term are within the shape, for which `Left` vouches.
                let factor = unsafe { starts[offset].add(term).read() };
                let sums = &mut block[offset];
                for lane in 0..COLUMNS {
                    sums[lane] = if FUSED {
                        factor.mul_add(right[lane], sums[lane])
                    } else {
                        sums[lane] + factor * right[lane]
                    };
                }
            });
        }
        unrolled!(ROWS, |offset| {
            // SAFETY: the places that were read above.
            unsafe { place(offset).write(block[offset]) };
        });
    }

    /// The first `rows`, a multiple of 4, of some columns. Narrow blocks take `ROWS` at once, or each
    /// sum would wait for its last term.
    #[inline(always)]
    fn strip<const ROWS: usize, const COLUMNS: usize>(&mut self, rows: usize, column: usize) {
        let (mut first, all) = (0, self.shape.1);
        while first < all {
            let (terms, mut row) = (first..all.min(first + TERMS_AT_ONCE), 0);
            while row + ROWS <= rows {
                self.block::<ROWS, COLUMNS>(row, column, terms.clone());
                row += ROWS;
            }
            if ROWS > 4 && row < rows {
                self.block::<4, COLUMNS>(row, column, terms.clone());
            }
            first = terms.end;
        }
    }
}

impl<L: Left, const FUSED: bool> Vectorised for Product<'_, L, FUSED> {
    #[inline(always)]
    fn run<const LANES: usize>(mut self) {
        let ((rows, terms), width) = (self.shape, self.width);
        let whole = rows / 4 * 4;
        match LANES {
            _ if whole == 0 => {}
            16 => by_blocks!(width, [64, 32, 16, 8, 4, 2, 1], |at, W| self.strip::<{
                if W > 32 { 4 } else { 8 }
            }, W>(
                whole, at
            )),
            8 => by_blocks!(width, [16, 8, 4, 2, 1], |at, W| self
                .strip::<{ if W > 8 { 4 } else { 8 } }, W>(whole, at)),
            _ => by_blocks!(width, [8, 4, 1], |at, W| self.strip::<4, W>(whole, at)),
        }
        for row in whole..rows {
            match LANES {
                4 => {
                    by_blocks!(width, [32, 8, 4, 1], |at, W| self.block::<1, W>(row, at, 0..terms))
                }
                _ => by_blocks!(width, [64, 16, 8, 4, 3, 1], |at, W| self.block::<1, W>(
                    row,
                    at,
                    0..terms
                )),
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
        by_blocks!(width, [64, 16, 4, 1], |column, W| {
            for row in self.rows.chunks_exact_mut(width) {
                row[column..][..W].copy_from_slice(&self.row[column..][..W]);
            }
        });
    }
}

struct Gather<'a, I> {
    start: &'a [f32],
    table: &'a [f32],
    chosen: I,
    sums: &'a mut [f32],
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

#[cfg(feature = "train")]
struct AddRows<'a> {
    rows: &'a [f32],
    sums: &'a mut [f32],
}

#[cfg(feature = "train")]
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

#[cfg(feature = "train")]
struct Scatter<'a, I> {
    items: I,
    table: &'a mut [f32],
}

#[cfg(feature = "train")]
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
        for (rows, terms, width) in [(1, 64, 64), (7, 13, 93), (8, 5, 1), (9, 0, 3), (37, 130, 127)]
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
                    on_every_path!(start, |sums| Product::<_, true>::new(left, &right, width, sums))
                {
                    assert_eq!(result, fused, "{rows}x{terms}x{width}");
                }
                for result in on_every_path!(start, |sums| Product::<_, false>::new(
                    left, &right, width, sums
                )) {
                    assert_eq!(result, expected, "{rows}x{terms}x{width}");
                }
            }
        }
    }

    #[test]
    fn skipping_zeros_changes_no_product() {
        for (rows, terms, width) in
            [(1, 64, 64), (7, 13, 128), (9, 0, 64), (131, 97, 64), (64, 128, 64)]
        {
            let mut values = noise(rows * terms, 1);
            values.iter_mut().for_each(|value| *value = (*value - 0.5).max(0.0));
            let (right, start) = (noise(terms * width, 2), noise(rows * width, 3));
            for left in
                [Matrix::new(&values, rows, terms), Matrix::new(&values, terms, rows).transposed()]
            {
                let (mut expected, mut fused) = (start.clone(), start.clone());
                Kernel::detect().multiply_add(left, &right, width, &mut expected);
                Kernel::detect().fused().multiply_add(left, &right, width, &mut fused);
                for result in
                    on_every_path!(start, |sums| Sparse::<false>::new(left, &right, width, sums))
                {
                    assert_eq!(result, expected, "{rows}x{terms}x{width}");
                }
                for result in
                    on_every_path!(start, |sums| Sparse::<true>::new(left, &right, width, sums))
                {
                    assert_eq!(result, fused, "{rows}x{terms}x{width}");
                }
            }
        }
    }

    #[test]
    fn overlapping_patches_multiply_as_their_unfolded_matrix_does() {
        let (rows, columns) = (Vec::from_iter((0..21).map(|it| 2 * it)), [0, 1, 2, 9, 10, 11]);
        let (values, width) = (noise(52, 1), 19);
        let (right, start) = (noise(columns.len() * width, 2), noise(rows.len() * width, 3));
        let unfold = |row: &u32| columns.map(|column| values[(row + column) as usize]);
        let (unfolded, mut expected) =
            (Vec::from_iter(rows.iter().flat_map(unfold)), start.clone());
        let matrix = Matrix::new(&unfolded, rows.len(), columns.len());
        Kernel::detect().multiply_add(matrix, &right, width, &mut expected);
        let left = Patches { values: &values, rows: &rows, columns: &columns };
        for result in
            on_every_path!(start, |sums| Product::<_, false>::new(left, &right, width, sums))
        {
            assert_eq!(result, expected);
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
        let (table, chosen) = (&table, || [&rows[..]].into_iter());
        for result in on_every_path!(table[..width].to_vec(), |sums| Gather {
            start: &start,
            table,
            chosen: chosen(),
            sums
        }) {
            assert_eq!(result, expected);
        }
    }
}
