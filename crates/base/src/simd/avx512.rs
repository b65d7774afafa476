//! Eight words in an AVX-512 register.

use std::arch::x86_64::*;

use super::words::{Words, inlined};

/// Only `Simd::on_words` names this type, once it knows that the CPU has AVX-512.
#[derive(Clone, Copy)]
pub(super) struct Eight(__m512i);

macro_rules! vector {
    ($call:expr) => {
        // SAFETY: the CPU has AVX-512, as said above, and `inside` keeps loads and stores to a slice.
        unsafe { $call }
    };
}

impl Eight {
    #[inline(always)]
    fn words(self) -> [u64; 8] {
        let mut words = [0; 8];
        Words::store(self, &mut words);
        words
    }

    #[inline(always)]
    fn filled(self) -> u8 {
        vector!(_mm512_test_epi64_mask(self.0, self.0))
    }
}

#[inline(always)]
fn inside(set: &[u64]) -> u8 {
    ((1_u32 << set.len().min(8)) - 1) as u8
}

impl Words for Eight {
    const COUNT: usize = 8;
    inlined! {
        fn load(set: &[u64]) -> Self {
            // An empty slice may point at no page, which makes even a load of nothing very slow.
            let start = if set.is_empty() { &[0; 8] } else { set }.as_ptr();
            Self(vector!(_mm512_maskz_loadu_epi64(inside(set), start.cast())))
        }
        fn store(self, set: &mut [u64]) {
            if !set.is_empty() {
                vector!(_mm512_mask_storeu_epi64(set.as_mut_ptr().cast(), inside(set), self.0));
            }
        }
        fn single(bit: usize) -> Self {
            let word = u8::from(bit < 512) << (bit / 64 % 8);
            Self(vector!(_mm512_maskz_set1_epi64(word, 1 << (bit % 64))))
        }
        fn and(self, other: Self) -> Self { Self(vector!(_mm512_and_si512(self.0, other.0))) }
        fn or(self, other: Self) -> Self { Self(vector!(_mm512_or_si512(self.0, other.0))) }
        fn xor(self, other: Self) -> Self { Self(vector!(_mm512_xor_si512(self.0, other.0))) }
        fn up(self, bits: u32) -> Self {
            Self(vector!(_mm512_sllv_epi64(self.0, _mm512_set1_epi64(bits.into()))))
        }
        fn down(self, bits: u32) -> Self {
            Self(vector!(_mm512_srlv_epi64(self.0, _mm512_set1_epi64(bits.into()))))
        }
        fn earlier(self, before: Self) -> Self { Self(vector!(_mm512_alignr_epi64::<7>(self.0, before.0))) }
        fn later(self, after: Self) -> Self { Self(vector!(_mm512_alignr_epi64::<1>(after.0, self.0))) }
        fn is_empty(self) -> bool { self.filled() == 0 }
        fn first(self) -> Option<usize> {
            let word = self.filled().trailing_zeros() as usize;
            self.words().get(word).map(|bits| word * 64 + bits.trailing_zeros() as usize)
        }
        fn count(self) -> usize { self.words().into_iter().map(u64::count_ones).sum::<u32>() as usize }
    }
}
