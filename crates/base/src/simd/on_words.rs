//! Runs work on sets of bits with the vectors that suit their length.

#[cfg(target_arch = "x86_64")]
use super::dispatch::Path;
use super::dispatch::Simd;
use super::words::Words;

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
            use super::{avx512, dispatch::with_avx512};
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
            use super::{avx2, dispatch::with_avx2};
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
