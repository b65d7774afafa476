//! A product that skips the zeros of its left side, which after a rectifier is most of it.
//!
//! The other terms are added in the order of the dense product, so the two give equal numbers.

use base::simd::Vectorised;

use super::left::Matrix;

/// The columns that stay in registers, and the terms whose places are the bits of one word.
const BLOCK: usize = 64;

/// Whether it is likely to be faster than the dense product, judging by the first values.
pub fn pays(left: Matrix, width: usize, is_fused: bool) -> bool {
    let sample = &left.values[..left.values.len().min(4 * BLOCK)];
    let count = || sample.iter().fold(0_u32, |count, &it| count.wrapping_add((it != 0.0).into()));
    // The share of terms, in sixteenths, at which the two take as long.
    let even = if is_fused || left.rows < 4 { 8 } else { 11 };
    width.is_multiple_of(BLOCK)
        && left.columns >= 16
        && 16 * count() as usize <= even * sample.len()
}

pub struct Sparse<'a, const FUSED: bool> {
    left: Matrix<'a>,
    right: &'a [f32],
    width: usize,
    sums: &'a mut [f32],
}

impl<'a, const FUSED: bool> Sparse<'a, FUSED> {
    /// `width` must be a multiple of `BLOCK`.
    pub fn new(left: Matrix<'a>, right: &'a [f32], width: usize, sums: &'a mut [f32]) -> Self {
        assert!(width.is_multiple_of(BLOCK));
        assert_eq!(Some(left.values.len()), left.rows.checked_mul(left.columns));
        assert_eq!(Some(right.len()), left.columns.checked_mul(width));
        assert_eq!(Some(sums.len()), left.rows.checked_mul(width));
        Self { left, right, width, sums }
    }

    /// Adds to one row the terms that `chosen` has a bit for, counted from `first`.
    #[inline(always)]
    fn add(&mut self, row: usize, first: usize, chosen: u64) {
        let (Matrix { values, rows, columns, by_columns }, width) = (self.left, self.width);
        assert!(row < rows && first + (u64::BITS - chosen.leading_zeros()) as usize <= columns);
        let (start, step) = if by_columns { (row, rows) } else { (row * columns, 1) };
        let factors = values.as_ptr().wrapping_add(start + first * step);
        let blocks = self.sums[row * width..][..width].as_chunks_mut::<BLOCK>().0;
        for (index, sums) in blocks.iter_mut().enumerate() {
            let corner = self.right.as_ptr().wrapping_add(first * width + index * BLOCK);
            let (mut block, mut rest) = (*sums, chosen);
            while rest != 0 {
                let term = rest.trailing_zeros() as usize;
                rest &= rest.wrapping_sub(1);
                // SAFETY: `new` checked both sides' lengths, and the assertion that the row and every
                // chosen term are within them.
                let (factor, right) = unsafe {
                    let right = corner.add(term.wrapping_mul(width)).cast::<[f32; BLOCK]>();
                    (factors.add(term.wrapping_mul(step)).read(), &*right)
                };
                for lane in 0..BLOCK {
                    block[lane] = if FUSED {
                        factor.mul_add(right[lane], block[lane])
                    } else {
                        block[lane] + factor * right[lane]
                    };
                }
            }
            *sums = block;
        }
    }
}

impl<const FUSED: bool> Vectorised for Sparse<'_, FUSED> {
    #[inline(always)]
    fn run<const LANES: usize>(mut self) {
        let Matrix { values, rows, columns, by_columns } = self.left;
        let mut spare = [0.0; BLOCK];
        for first in (0..columns).step_by(BLOCK) {
            let terms = BLOCK.min(columns - first);
            for top in (0..rows).step_by(BLOCK) {
                let (mut chosen, count) = ([0; BLOCK], BLOCK.min(rows - top));
                if by_columns {
                    for half in (0..terms).step_by(32) {
                        let mut bits = [0_u32; BLOCK];
                        for term in 0..32.min(terms - half) {
                            let run =
                                run_of(&values[(first + half + term) * rows + top..], &mut spare);
                            for lane in 0..BLOCK {
                                bits[lane] |= if run[lane] != 0.0 { 1 << term } else { 0 };
                            }
                        }
                        for lane in 0..BLOCK {
                            chosen[lane] |= u64::from(bits[lane]) << half;
                        }
                    }
                } else {
                    for (row, chosen) in (top..).zip(&mut chosen[..count]) {
                        let run = run_of(&values[row * columns + first..], &mut spare);
                        *chosen = not_zero(run) & u64::MAX >> (BLOCK - terms);
                    }
                }
                for (row, &chosen) in (top..).zip(&chosen[..count]) {
                    self.add(row, first, chosen);
                }
            }
        }
    }
}

/// The first values, then any others to fill a block.
#[inline(always)]
fn run_of<'a>(values: &'a [f32], spare: &'a mut [f32; BLOCK]) -> &'a [f32; BLOCK] {
    match values.first_chunk() {
        Some(run) => run,
        None => {
            spare[..values.len()].copy_from_slice(values);
            spare
        }
    }
}

#[inline(always)]
fn not_zero(run: &[f32; BLOCK]) -> u64 {
    let mut bits = 0;
    for (lane, &value) in run.iter().enumerate() {
        bits |= u64::from(value != 0.0) << lane;
    }
    bits
}
