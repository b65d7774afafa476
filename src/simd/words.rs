//! Several words of a set of bits, handled as one. The compiler does not find these vectors by itself.

use super::{Path, Simd};

/// Every method is `#[inline(always)]`. Shifts are within each word, and by less than 64.
pub trait Words: Copy {
    const COUNT: usize;
    /// The words from the start of `set`, and zeros past its end.
    fn load(set: &[u64]) -> Self;
    /// Writes as many as fit.
    fn store(self, set: &mut [u64]);
    /// Only this bit, counted from the first word; none if it lies outside.
    fn single(bit: usize) -> Self;
    fn and(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    fn xor(self, other: Self) -> Self;
    fn up(self, bits: u32) -> Self;
    fn down(self, bits: u32) -> Self;
    /// Each word's place is taken by the one before it, or by the one after it.
    fn earlier(self, before: Self) -> Self;
    fn later(self, after: Self) -> Self;
    fn is_empty(self) -> bool;
    fn first(self) -> Option<usize>;
    fn count(self) -> usize;
}

/// Work on sets that are held in `N` of `W`.
pub trait OnWords {
    type Output;
    /// Must be `#[inline(always)]`.
    fn run<W: Words, const N: usize>(self) -> Self::Output;
}

impl Simd {
    /// The most words that [`Simd::on_words`] takes.
    pub fn most_words(self) -> usize {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            Path::Avx512 => 64,
            #[cfg(target_arch = "x86_64")]
            Path::Avx2 => 20,
            _ => 8,
        }
    }

    pub fn on_words<Work: OnWords>(self, words: usize, work: Work) -> Work::Output {
        macro_rules! run {
            ($with:ident, $kind:ty, $count:literal) => {
                $with(
                    #[inline(always)]
                    || work.run::<$kind, $count>(),
                )
            };
        }
        assert!(words <= self.most_words());
        #[cfg(target_arch = "x86_64")]
        if self.0 == Path::Avx512 && words > 2 {
            use super::with_avx512;
            // SAFETY: only `available` makes this path, after finding the function's features.
            return unsafe {
                match words {
                    ..=8 => run!(with_avx512, avx512::Eight, 1),
                    9..=24 => run!(with_avx512, avx512::Eight, 3),
                    25..=40 => run!(with_avx512, avx512::Eight, 5),
                    _ => run!(with_avx512, avx512::Eight, 8),
                }
            };
        }
        #[cfg(target_arch = "x86_64")]
        if self.0 == Path::Avx2 && words > 2 {
            use super::with_avx2;
            // SAFETY: as above.
            return unsafe {
                match words {
                    ..=4 => run!(with_avx2, avx2::Four, 1),
                    5..=8 => run!(with_avx2, avx2::Four, 2),
                    9..=12 => run!(with_avx2, avx2::Four, 3),
                    _ => run!(with_avx2, avx2::Four, 5),
                }
            };
        }
        match words {
            ..=2 => self.call(
                #[inline(always)]
                || work.run::<u64, 2>(),
            ),
            3..=4 => self.call(
                #[inline(always)]
                || work.run::<u64, 4>(),
            ),
            _ => self.call(
                #[inline(always)]
                || work.run::<u64, 8>(),
            ),
        }
    }
}

/// Defines methods that are always inlined.
macro_rules! inlined {
    ($($method:item)*) => { $(#[inline(always)] $method)* };
}

impl Words for u64 {
    const COUNT: usize = 1;
    inlined! {
        fn load(set: &[u64]) -> Self { set.first().copied().unwrap_or(0) }
        fn store(self, set: &mut [u64]) { set.iter_mut().take(1).for_each(|word| *word = self) }
        fn single(bit: usize) -> Self { u64::from(bit < 64) << (bit % 64) }
        fn and(self, other: Self) -> Self { self & other }
        fn or(self, other: Self) -> Self { self | other }
        fn xor(self, other: Self) -> Self { self ^ other }
        fn up(self, bits: u32) -> Self { self.wrapping_shl(bits) }
        fn down(self, bits: u32) -> Self { self.wrapping_shr(bits) }
        fn earlier(self, before: Self) -> Self { before }
        fn later(self, after: Self) -> Self { after }
        fn is_empty(self) -> bool { self == 0 }
        fn first(self) -> Option<usize> { (self != 0).then_some(self.trailing_zeros() as usize) }
        fn count(self) -> usize { self.count_ones() as usize }
    }
}

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use std::arch::x86_64::*;

    /// Only [`super::Simd::on_words`] names this type, once it knows that the CPU has AVX2.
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

    impl super::Words for Four {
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
}

#[cfg(target_arch = "x86_64")]
mod avx512 {
    use std::arch::x86_64::*;

    /// Only [`super::Simd::on_words`] names this type, once it knows that the CPU has AVX-512.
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
            super::Words::store(self, &mut words);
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

    impl super::Words for Eight {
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
}
