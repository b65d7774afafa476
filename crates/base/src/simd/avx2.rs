//! Four words in an AVX2 register.

use std::arch::x86_64::*;

use super::words::{Words, inlined};

/// Only `Simd::on_words` names this type, once it knows that the CPU has AVX2.
#[derive(Clone, Copy)]
pub(super) struct Four(__m256i);

macro_rules! vector {
    ($call:expr) => {
        // SAFETY: the CPU has AVX2, as said above, and loads and stores are of whole arrays.
        unsafe { $call }
    };
}

impl Four {
    #[inline(always)]
    fn words(self) -> [u64; 4] {
        let mut words = [0; 4];
        vector!(_mm256_storeu_si256(words.as_mut_ptr().cast(), self.0));
        words
    }

    /// The upper half of `self` and the lower half of `after`.
    #[inline(always)]
    fn between(self, after: Self) -> __m256i {
        vector!(_mm256_permute2x128_si256::<0x21>(self.0, after.0))
    }
}

impl Words for Four {
    const COUNT: usize = 4;
    inlined! {
        fn load(set: &[u64]) -> Self {
            let words = match *set {
                [a, b, c, d, ..] => [a, b, c, d],
                [a, b, c] => [a, b, c, 0],
                [a, b] => [a, b, 0, 0],
                [a] => [a, 0, 0, 0],
                [] => [0; 4],
            };
            Self(vector!(_mm256_loadu_si256(words.as_ptr().cast())))
        }
        fn store(self, set: &mut [u64]) {
            let words = self.words();
            match set {
                [a, b, c, d, ..] => [*a, *b, *c, *d] = words,
                [a, b, c] => [*a, *b, *c, _] = words,
                [a, b] => [*a, *b, ..] = words,
                [a] => *a = words[0],
                [] => {}
            }
        }
        fn single(bit: usize) -> Self {
            // A shift by 64 or more leaves nothing.
            let places = vector!(_mm256_sub_epi64(_mm256_set1_epi64x(bit as i64), _mm256_setr_epi64x(0, 64, 128, 192)));
            Self(vector!(_mm256_sllv_epi64(_mm256_set1_epi64x(1), places)))
        }
        fn and(self, other: Self) -> Self { Self(vector!(_mm256_and_si256(self.0, other.0))) }
        fn or(self, other: Self) -> Self { Self(vector!(_mm256_or_si256(self.0, other.0))) }
        fn xor(self, other: Self) -> Self { Self(vector!(_mm256_xor_si256(self.0, other.0))) }
        fn up(self, bits: u32) -> Self {
            Self(vector!(_mm256_sllv_epi64(self.0, _mm256_set1_epi64x(bits.into()))))
        }
        fn down(self, bits: u32) -> Self {
            Self(vector!(_mm256_srlv_epi64(self.0, _mm256_set1_epi64x(bits.into()))))
        }
        fn earlier(self, before: Self) -> Self { Self(vector!(_mm256_alignr_epi8::<8>(self.0, before.between(self)))) }
        fn later(self, after: Self) -> Self { Self(vector!(_mm256_alignr_epi8::<8>(self.between(after), self.0))) }
        fn is_empty(self) -> bool { vector!(_mm256_testz_si256(self.0, self.0)) != 0 }
        fn first(self) -> Option<usize> {
            let empty = vector!(_mm256_movemask_pd(_mm256_castsi256_pd(_mm256_cmpeq_epi64(self.0, _mm256_setzero_si256()))));
            let word = empty.trailing_ones() as usize;
            self.words().get(word).map(|bits| word * 64 + bits.trailing_zeros() as usize)
        }
        fn count(self) -> usize { self.words().into_iter().map(u64::count_ones).sum::<u32>() as usize }
    }
}
