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
            Path::Avx2 => 32,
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
                    13..=20 => run!(with_avx2, avx2::Four, 5),
                    _ => run!(with_avx2, avx2::Four, 8),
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

// After the macro, which they use.
#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
