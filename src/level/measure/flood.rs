//! Breadth-first search over a set of cells.

use crate::level::bits::{self, BitLayout};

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
    queue: Vec<u32>,
    /// How many cells the last flood took.
    pub taken: usize,
}

impl Flood {
    pub fn new(layout: BitLayout) -> Self {
        Self { layout, queue: Vec::new(), taken: 0 }
    }

    /// Spreads from `start` through `open`, and removes what it reaches from `open`. It ends early
    /// on touching a cell of `stop`, which may be an empty slice.
    pub fn spread(&mut self, start: usize, open: &mut [u64], stop: &[u64]) -> Reach {
        bits::remove(open, start);
        // A grid that fits in registers moves its whole frontier at once.
        match (self.layout.stride < 64, self.layout.words) {
            (true, 1) => self.by_words::<1>(start, open, stop),
            (true, 2) => self.by_words::<2>(start, open, stop),
            (true, 3..=4) => self.by_words::<4>(start, open, stop),
            (true, 5..=8) => self.by_words::<8>(start, open, stop),
            _ => self.by_cells(start, open, stop),
        }
    }

    fn by_words<const N: usize>(&mut self, start: usize, open: &mut [u64], stop: &[u64]) -> Reach {
        let padded = |set: &[u64]| std::array::from_fn(|word| set.get(word).copied().unwrap_or(0));
        let (mut left, stop): ([u64; N], [u64; N]) = (padded(open), padded(stop));
        let mut frontier: [u64; N] =
            std::array::from_fn(|word| u64::from(word == start / 64) << (start % 64));
        let (stride, mut steps) = (self.layout.stride, 0);
        let stopped = loop {
            if (0..N).fold(0, |any, word| any | frontier[word] & stop[word]) != 0 {
                frontier = std::array::from_fn(|word| frontier[word] & stop[word]);
                break true;
            }
            let next: [u64; N] = std::array::from_fn(|word| {
                let here = frontier[word];
                let before = if word > 0 { frontier[word - 1] } else { 0 };
                let after = if word + 1 < N { frontier[word + 1] } else { 0 };
                let across = here << 1 | before >> 63 | here >> 1 | after << 63;
                let down = here << stride | before >> (64 - stride);
                let up = here >> stride | after << (64 - stride);
                (across | down | up) & left[word]
            });
            if next.iter().fold(0, |any, word| any | word) == 0 {
                break false;
            }
            left = std::array::from_fn(|word| left[word] & !next[word]);
            frontier = next;
            steps += 1;
        };
        self.taken = 1;
        for (word, left) in open.iter_mut().zip(left) {
            self.taken += (*word ^ left).count_ones() as usize;
            *word = left;
        }
        Reach { steps, end: bits::first_from(&frontier, 0).unwrap_or(start), stopped }
    }

    fn by_cells(&mut self, start: usize, open: &mut [u64], stop: &[u64]) -> Reach {
        let (queue, stride) = (&mut self.queue, self.layout.stride);
        queue.clear();
        queue.reserve(self.layout.size.cells());
        queue.push(start as u32);
        let (mut first, mut steps) = (0, 0);
        let reach = loop {
            let last = queue.len();
            let frontier = queue[first..].iter().map(|&bit| bit as usize);
            if let Some(end) = frontier.clone().filter(|&bit| bits::has(stop, bit)).min() {
                break Reach { steps, end, stopped: true };
            }
            let end = frontier.min().unwrap_or(start);
            for index in first..last {
                let bit = queue[index] as usize;
                for next in [bit + 1, bit + stride, bit.wrapping_sub(1), bit.wrapping_sub(stride)] {
                    if bits::has(open, next) {
                        bits::remove(open, next);
                        queue.push(next as u32);
                    }
                }
            }
            if queue.len() == last {
                break Reach { steps, end, stopped: false };
            }
            (first, steps) = (last, steps + 1);
        };
        self.taken = queue.len();
        reach
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::level::grid::Size;
    use crate::random::Random;

    #[test]
    fn words_and_cells_agree_on_every_shape() {
        let mut random = Random::new(3);
        for _ in 0..3000 {
            let width = 1 + random.below(66);
            let size = Size { width, height: 1 + random.below(520 / (width + 1)) };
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
            let (mut flood, mut other) = (Flood::new(layout), open.clone());
            let fast = (flood.spread(start, &mut open, &stop), flood.taken);
            let plain = (flood.by_cells(start, &mut other, &stop), flood.taken);
            assert_eq!((fast, open), (plain, other), "{size:?}");
        }
    }
}
