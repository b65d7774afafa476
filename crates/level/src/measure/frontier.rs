//! Floods of a grid that fits in registers, and whose rows are shorter than a word.

use base::simd::{OnWords, Words};

use super::distances::Distances;

/// Where a flood ended. Cells are given as bits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reach {
    pub steps: usize,
    /// Of the cells at that distance, or of the stop cells among them, the first in reading order.
    pub end: usize,
    pub stopped: bool,
}

#[derive(Clone, Copy)]
struct Set<W, const N: usize>([W; N]);

impl<W: Words, const N: usize> Set<W, N> {
    #[inline(always)]
    fn load(set: &[u64]) -> Self {
        let mut parts = [W::load(&[]); N];
        for (index, part) in parts.iter_mut().enumerate() {
            *part = W::load(set.get(index * W::COUNT..).unwrap_or_default());
        }
        Self(parts)
    }

    #[inline(always)]
    fn store(self, set: &mut [u64]) {
        for index in 0..N {
            self.0[index].store(set.get_mut(index * W::COUNT..).unwrap_or_default());
        }
    }

    #[inline(always)]
    fn single(bit: usize) -> Self {
        let mut set = Self::load(&[]);
        for index in 0..N {
            set.0[index] = W::single(bit.wrapping_sub(index * W::COUNT * 64));
        }
        set
    }

    #[inline(always)]
    fn and(mut self, other: Self) -> Self {
        for index in 0..N {
            self.0[index] = self.0[index].and(other.0[index]);
        }
        self
    }

    #[inline(always)]
    fn xor(mut self, other: Self) -> Self {
        for index in 0..N {
            self.0[index] = self.0[index].xor(other.0[index]);
        }
        self
    }

    #[inline(always)]
    fn is_empty(self) -> bool {
        let mut any = self.0[0];
        for index in 1..N {
            any = any.or(self.0[index]);
        }
        any.is_empty()
    }

    #[inline(always)]
    fn first(self) -> Option<usize> {
        for index in 0..N {
            if let Some(bit) = self.0[index].first() {
                return Some(index * W::COUNT * 64 + bit);
            }
        }
        None
    }

    #[inline(always)]
    fn count(self) -> usize {
        let mut count = 0;
        for index in 0..N {
            count += self.0[index].count();
        }
        count
    }

    /// The cells beside these, and some of the unused bits.
    #[inline(always)]
    fn beside(self, stride: u32) -> Self {
        let (mut next, none) = (self, W::load(&[]));
        for index in 0..N {
            let here = self.0[index];
            let before = here.earlier(if index > 0 { self.0[index - 1] } else { none });
            let after = here.later(if index + 1 < N { self.0[index + 1] } else { none });
            let within = here.up(1).or(here.down(1)).or(here.up(stride)).or(here.down(stride));
            let from_before = before.down(63).or(before.down(64 - stride));
            let across = from_before.or(after.up(63)).or(after.up(64 - stride));
            next.0[index] = within.or(across);
        }
        next
    }
}

/// The work of [`Flood::spread`](super::flood::Flood::spread). It also gives the cells taken.
pub struct Spread<'a> {
    pub stride: u32,
    pub start: usize,
    pub open: &'a mut [u64],
    pub stop: &'a [u64],
}

impl OnWords for Spread<'_> {
    type Output = (Reach, usize);

    #[inline(always)]
    fn run<W: Words, const N: usize>(self) -> Self::Output {
        let (open, stop) = (Set::<W, N>::load(self.open), Set::load(self.stop));
        let (mut frontier, mut steps) = (Set::single(self.start), 0);
        let others = open.xor(open.and(frontier));
        let mut left = others;
        let stopped = loop {
            if !frontier.and(stop).is_empty() {
                frontier = frontier.and(stop);
                break true;
            }
            let next = frontier.beside(self.stride).and(left);
            if next.is_empty() {
                break false;
            }
            (left, frontier, steps) = (left.xor(next), next, steps + 1);
        };
        left.store(self.open);
        let end = frontier.first().unwrap_or(self.start);
        (Reach { steps, end, stopped }, 1 + others.xor(left).count())
    }
}

/// The work of [`Flood::chart`](super::flood::Flood::chart).
pub struct Chart<'a> {
    pub stride: u32,
    pub starts: &'a [u64],
    pub open: &'a [u64],
    pub chart: &'a mut Distances,
}

impl OnWords for Chart<'_> {
    type Output = Option<usize>;

    #[inline(always)]
    fn run<W: Words, const N: usize>(self) -> Self::Output {
        let (starts, open) = (Set::<W, N>::load(self.starts), Set::load(self.open));
        // A span is never under 8 words. Saying so spares the loop its checks.
        let (others, span) = (open.xor(open.and(starts)), self.chart.span.max(8));
        let (mut frontier, mut left, mut steps) = (starts, others, 0_usize);
        loop {
            let next = frontier.beside(self.stride).and(left);
            if next.is_empty() {
                break;
            }
            // The cells that are left count the steps in Gray code, in which only one digit changes.
            steps += 1;
            let digit = &mut self.chart.digits[steps.trailing_zeros() as usize * span..][..span];
            Set::load(digit).xor(left).store(digit);
            (left, frontier) = (left.xor(next), next);
        }
        self.chart.places = (usize::BITS - steps.leading_zeros()) as usize;
        let (reached, mut higher) = (starts.xor(others).xor(left), Set::load(&[]));
        for place in (0..self.chart.places).rev() {
            let digit = &mut self.chart.digits[place * span..][..span];
            higher = higher.xor(Set::load(digit).and(reached));
            higher.store(digit);
        }
        reached.store(&mut self.chart.reached);
        frontier.first()
    }
}
