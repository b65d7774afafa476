//! The dense matrix product.

use std::ops::Range;

use base::simd::Vectorised;

use super::left::Left;

/// A product takes this many terms at a time, so that their part of `right` stays in the cache.
const TERMS_AT_ONCE: usize = 128;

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

pub struct Product<'a, L, const FUSED: bool> {
    left: L,
    shape: (usize, usize),
    right: &'a [f32],
    width: usize,
    sums: &'a mut [f32],
}

impl<'a, L: Left, const FUSED: bool> Product<'a, L, FUSED> {
    pub fn new(left: L, right: &'a [f32], width: usize, sums: &'a mut [f32]) -> Self {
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
