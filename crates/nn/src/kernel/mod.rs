//! The inner loops, written once and compiled for each instruction set.
//!
//! Every output is summed term by term in one fixed order, and vectors only run along different
//! outputs, so every path gives the same bits.
#![allow(unsafe_code)]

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

mod left;
mod product;
mod rows;
mod sparse;

use base::simd::{Simd, Vectorised};

use left::Left;
pub use left::{Matrix, Patches};
pub use product::Product;
pub use rows::Gather;
use rows::{AddRows, Repeat, Scatter};
pub use sparse::Sparse;

/// An instruction set, and a way of rounding products.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Kernel {
    simd: Simd,
    is_fused: bool,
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
    pub fn add_rows(self, rows: &[f32], sums: &mut [f32]) {
        self.run(AddRows { rows, sums });
    }

    /// Adds each item's values to each of its chosen rows of `table`.
    pub fn scatter<'a>(
        self,
        items: impl Iterator<Item = (&'a [f32], &'a [u16])>,
        table: &mut [f32],
    ) {
        self.run(Scatter { items, table });
    }
}
