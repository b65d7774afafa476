//! Breadth-first search over a set of cells.

use super::distances::Distances;
use crate::level::bits::{self, BitLayout};
use crate::simd::{Simd, lanes};

/// Where a flood ended. Cells are given as bits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reach {
    pub steps: usize,
    /// Of the cells at that distance, or of the stop cells among them, the first in reading order.
    pub end: usize,
    pub stopped: bool,
}

pub struct Flood {
    layout: BitLayout,
    simd: Simd,
    queue: Vec<u32>,
    /// How many cells the last flood took.
    pub taken: usize,
}

/// The words that a flood of this grid keeps in registers, if it fits there.
pub(super) fn register_words(layout: BitLayout) -> Option<usize> {
    (layout.stride < 64 && layout.words <= 32).then(|| layout.words.next_power_of_two().max(2))
}

/// Calls a method that moves the whole frontier at once, or else gives `$otherwise`.
macro_rules! in_registers {
    ($flood:ident.$method:ident$arguments:tt, $otherwise:expr) => {
        in_registers!($flood.$method $arguments, $otherwise, [2, 4, 8, 16, 32])
    };
    ($flood:ident.$method:ident$arguments:tt, $otherwise:expr, [$($words:literal),*]) => {
        match register_words($flood.layout) {
            $(Some($words) => $flood.simd.call(#[inline(always)] || $flood.$method::<$words>$arguments),)*
            _ => $otherwise,
        }
    };
}

impl Flood {
    pub fn new(layout: BitLayout) -> Self {
        Self { layout, simd: Simd::detect(), queue: Vec::new(), taken: 0 }
    }

    /// Spreads from `start` through `open`, and removes what it reaches from `open`. It ends early
    /// on touching a cell of `stop`, which may be an empty slice.
    pub fn spread(&mut self, start: usize, open: &mut [u64], stop: &[u64]) -> Reach {
        bits::remove(open, start);
        in_registers!(
            self.spread_words(start, open, stop),
            self.by_cells([start], open, stop, |_, _| ())
        )
    }

    /// Writes the steps through `open` from the nearest of `starts`, which need not be open. Returns
    /// the first of the furthest cells.
    pub fn chart(&mut self, starts: &[u64], open: &[u64], chart: &mut Distances) -> Option<usize> {
        chart.clear();
        in_registers!(self.chart_words(starts, open, chart), self.chart_cells(starts, open, chart))
    }

    #[inline(always)]
    fn spread_words<const N: usize>(
        &mut self,
        start: usize,
        open: &mut [u64],
        stop: &[u64],
    ) -> Reach {
        let (mut left, stop) = (padded::<N>(open), padded::<N>(stop));
        let mut frontier = lanes(|word| u64::from(word == start / 64) << (start % 64));
        let (before, stride, mut steps) = (left, self.layout.stride, 0);
        let stopped = loop {
            let touched = lanes(|word| frontier[word] & stop[word]);
            if !is_empty(&touched) {
                frontier = touched;
                break true;
            }
            let next = advance(&frontier, &left, stride);
            if is_empty(&next) {
                break false;
            }
            (left, frontier, steps) = (lanes(|word| left[word] ^ next[word]), next, steps + 1);
        };
        let taken: [u64; N] = lanes(|word| before[word] ^ left[word]);
        self.taken = 1 + bits::count(&taken);
        open.iter_mut().zip(left).for_each(|(word, left)| *word = left);
        Reach { steps, end: first(&frontier).unwrap_or(start), stopped }
    }

    #[inline(always)]
    fn chart_words<const N: usize>(
        &mut self,
        starts: &[u64],
        open: &[u64],
        chart: &mut Distances,
    ) -> Option<usize> {
        let (starts, open) = (padded::<N>(starts), padded::<N>(open));
        let (mut frontier, mut left) = (starts, lanes(|word| open[word] & !starts[word]));
        let (digits, mut steps) = (chart.digits.as_chunks_mut::<N>().0, 0_usize);
        let stride = self.layout.stride;
        loop {
            let next = advance(&frontier, &left, stride);
            if is_empty(&next) {
                break;
            }
            // The cells that are left count the steps in Gray code, in which only one digit changes.
            steps += 1;
            let digit = &mut digits[steps.trailing_zeros() as usize];
            *digit = lanes(|word| digit[word] ^ left[word]);
            (left, frontier) = (lanes(|word| left[word] ^ next[word]), next);
        }
        chart.places = (usize::BITS - steps.leading_zeros()) as usize;
        let reached: [u64; N] = lanes(|word| starts[word] | open[word] & !left[word]);
        let mut higher = [0; N];
        for digit in digits[..chart.places].iter_mut().rev() {
            higher = lanes(|word| higher[word] ^ digit[word] & reached[word]);
            *digit = higher;
        }
        chart.reached.copy_from_slice(&reached);
        first(&frontier)
    }

    fn chart_cells(
        &mut self,
        starts: &[u64],
        open: &[u64],
        chart: &mut Distances,
    ) -> Option<usize> {
        // This set holds the cells that are left until the flood is over.
        let mut left = std::mem::take(&mut chart.reached);
        left.iter_mut()
            .zip(open)
            .zip(starts)
            .for_each(|((left, open), start)| *left = open & !start);
        let reach = self.by_cells(bits::ones(starts), &mut left, &[], |steps, cells| {
            chart.record(steps, cells)
        });
        left.iter_mut()
            .zip(open)
            .zip(starts)
            .for_each(|((left, open), start)| *left = start | open & !*left);
        chart.reached = left;
        (self.taken > 0).then_some(reach.end)
    }

    /// `visit` is given each distance and its cells.
    fn by_cells(
        &mut self,
        starts: impl IntoIterator<Item = usize>,
        open: &mut [u64],
        stop: &[u64],
        mut visit: impl FnMut(usize, &[u32]),
    ) -> Reach {
        self.queue.resize(self.layout.size.cells() + 1, 0);
        let (queue, stride) = (&mut self.queue[..], self.layout.stride);
        let (mut layer, mut steps) = (0..0, 0);
        for start in starts {
            queue[layer.end] = start as u32;
            layer.end += 1;
        }
        let stopped = loop {
            let cells = &queue[layer.clone()];
            visit(steps, cells);
            if !stop.is_empty() && cells.iter().any(|&bit| bits::has(stop, bit as usize)) {
                break true;
            }
            let mut length = layer.end;
            for index in layer.clone() {
                let bit = queue[index] as usize;
                for near in [bit + 1, bit + stride, bit.wrapping_sub(1), bit.wrapping_sub(stride)] {
                    // With no branch on the cell, which a random level would mispredict half of the time.
                    if let Some(word) = open.get_mut(near / 64) {
                        queue[length] = near as u32;
                        length += (*word >> (near % 64) & 1) as usize;
                        *word &= !(1 << (near % 64));
                    }
                }
            }
            if length == layer.end {
                break false;
            }
            (layer, steps) = (layer.end..length, steps + 1);
        };
        self.taken = layer.end;
        let last = queue[layer].iter().map(|&bit| bit as usize);
        let end = last.filter(|&bit| !stopped || bits::has(stop, bit)).min().unwrap_or(0);
        Reach { steps, end, stopped }
    }
}

#[inline(always)]
fn padded<const N: usize>(set: &[u64]) -> [u64; N] {
    lanes(|word| set.get(word).copied().unwrap_or(0))
}

#[inline(always)]
fn is_empty<const N: usize>(set: &[u64; N]) -> bool {
    set.iter().fold(0, |any, word| any | word) == 0
}

#[inline(always)]
fn first<const N: usize>(set: &[u64; N]) -> Option<usize> {
    let filled = (0..N).fold(0_u32, |filled, word| filled | u32::from(set[word] != 0) << word);
    let word = filled.trailing_zeros() as usize;
    set.get(word).map(|bits| word * 64 + bits.trailing_zeros() as usize)
}

/// The cells of `left` beside the frontier.
#[inline(always)]
fn advance<const N: usize>(frontier: &[u64; N], left: &[u64; N], stride: usize) -> [u64; N] {
    // What each word hands to the next one, and to the one before.
    let onward: [u64; N] = lanes(|word| frontier[word] >> 63 | frontier[word] >> (64 - stride));
    let back: [u64; N] = lanes(|word| frontier[word] << 63 | frontier[word] << (64 - stride));
    let onward: [u64; N] = lanes(|word| if word > 0 { onward[word - 1] } else { 0 });
    let back: [u64; N] = lanes(|word| if word + 1 < N { back[word + 1] } else { 0 });
    lanes(|word| {
        let here = frontier[word];
        (here << 1 | here >> 1 | here << stride | here >> stride | onward[word] | back[word])
            & left[word]
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::level::grid::Size;
    use crate::random::Random;

    #[test]
    fn words_and_cells_agree_on_every_shape_and_path() {
        let (mut random, paths) = (Random::new(3), Vec::from_iter(Simd::available()));
        for _ in 0..3000 {
            let (width, most) = (1 + random.below(66), 140 << random.below(5));
            let size = Size { width, height: 1 + random.below(most / (width + 1)) };
            let layout = BitLayout::new(size);
            let (mut open, mut stop) = (layout.empty(), layout.empty());
            for cell in (0..size.cells()).filter(|_| random.chance(0.75)) {
                bits::insert(&mut open, layout.bit(cell));
            }
            for _ in 0..random.below(3) {
                bits::insert(&mut stop, layout.bit(random.below(size.cells())));
            }
            let start = layout.bit(random.below(size.cells()));
            bits::remove(&mut open, start);
            let mut flood = Flood { simd: random.pick(&paths).unwrap(), ..Flood::new(layout) };

            let (mut chart, mut expected) = (Distances::new(layout), vec![None; layout.words * 64]);
            let furthest = flood.chart(&stop, &open, &mut chart);
            let mut left = Vec::from_iter(open.iter().zip(&stop).map(|(open, stop)| open & !stop));
            let reach = flood.by_cells(bits::ones(&stop), &mut left, &[], |steps, cells| {
                cells.iter().for_each(|&bit| expected[bit as usize] = Some(steps));
            });
            assert_eq!(furthest, (flood.taken > 0).then_some(reach.end));
            assert!((0..expected.len()).all(|bit| chart.at(bit) == expected[bit]), "{size:?}");

            let mut other = open.clone();
            let fast = (flood.spread(start, &mut open, &stop), flood.taken);
            let plain = (flood.by_cells([start], &mut other, &stop, |_, _| ()), flood.taken);
            assert_eq!((fast, open), (plain, other), "{size:?}");
        }
    }
}
