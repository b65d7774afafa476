//! Breadth-first search over a set of cells.

use base::simd::Simd;

use super::distances::Distances;
pub use super::frontier::Reach;
use super::frontier::{Chart, Spread};
use crate::bits::{self, BitLayout};

pub struct Flood {
    layout: BitLayout,
    simd: Simd,
    queue: Vec<u32>,
    sides: [Vec<u64>; 2],
    /// How many cells the last flood took.
    pub taken: usize,
}

impl Flood {
    pub fn new(layout: BitLayout) -> Self {
        Self::with_simd(layout, Simd::detect())
    }

    pub fn with_simd(layout: BitLayout, simd: Simd) -> Self {
        Self { layout, simd, queue: Vec::new(), sides: Default::default(), taken: 0 }
    }

    /// Spreads from `start` through `open`, and removes what it reaches from `open`. It ends early
    /// on touching a cell of `stop`, which may be an empty slice.
    pub fn spread(&mut self, start: usize, open: &mut [u64], stop: &[u64]) -> Reach {
        if !self.fits_in_registers() {
            bits::remove(open, start);
            return self.by_cells([start], open, stop, |_, _| ());
        }
        let reach;
        let spread = Spread { stride: self.layout.stride as u32, start, open, stop };
        (reach, self.taken) = self.simd.on_words(self.layout.words, spread);
        reach
    }

    /// Writes the steps through `open` from the nearest of `starts`, which need not be open. Returns
    /// the first of the furthest cells.
    pub fn chart(&mut self, starts: &[u64], open: &[u64], chart: &mut Distances) -> Option<usize> {
        chart.clear();
        if !self.fits_in_registers() {
            return self.chart_cells(starts, open, chart);
        }
        let work = Chart { stride: self.layout.stride as u32, starts, open, chart };
        self.simd.on_words(self.layout.words, work)
    }

    /// Carries a chart on from a cell that was just opened, through the cells of `open` that it had not
    /// reached. The others keep their steps, though the cell may be a short cut to them.
    pub fn extend(&mut self, start: usize, open: &[u64], chart: &mut Distances) {
        self.taken = 0;
        let Some(first) = chart.entering(start) else { return };
        let mut left = std::mem::take(&mut self.sides[0]);
        left.clear();
        left.extend(open.iter().zip(&chart.reached).map(|(open, reached)| open & !reached));
        bits::remove(&mut left, start);
        self.by_cells([start], &mut left, &[], |steps, cells| {
            cells.iter().for_each(|&bit| chart.put(bit as usize, first + steps));
        });
        self.sides[0] = left;
    }

    /// Whether a way through `open` joins two cells. It spreads from both, so it ends with the smaller side.
    pub fn joins(&mut self, ends: [usize; 2], open: &[u64]) -> bool {
        self.queue.resize(self.layout.size.cells() + 1, 0);
        for ((side, end), queued) in self.sides.iter_mut().zip(ends).zip(&mut self.queue) {
            side.clear();
            side.resize(self.layout.words, 0);
            bits::insert(side, end);
            *queued = end as u32;
        }
        let (mut waiting, mut next) = ([1_usize; 2], 0);
        self.taken = 2;
        while !waiting.contains(&0) {
            let bit = self.queue[next] as usize;
            let side = usize::from(bits::has(&self.sides[1], bit));
            for near in self.layout.around(bit) {
                if bits::has(&self.sides[1 - side], near) {
                    return true;
                }
                if bits::has(open, near) && !bits::has(&self.sides[side], near) {
                    bits::insert(&mut self.sides[side], near);
                    self.queue[self.taken] = near as u32;
                    (self.taken, waiting[side]) = (self.taken + 1, waiting[side] + 1);
                }
            }
            (next, waiting[side]) = (next + 1, waiting[side] - 1);
        }
        false
    }

    /// A grid that does moves its whole frontier at once.
    fn fits_in_registers(&self) -> bool {
        self.layout.stride < 64 && self.layout.words <= self.simd.most_words()
    }

    fn chart_cells(
        &mut self,
        starts: &[u64],
        open: &[u64],
        chart: &mut Distances,
    ) -> Option<usize> {
        // This set holds the cells that are left until the flood is over.
        let mut left = std::mem::take(&mut chart.reached);
        for ((left, open), start) in left.iter_mut().zip(open).zip(starts) {
            *left = open & !start;
        }
        let reach = self.by_cells(bits::ones(starts), &mut left, &[], |steps, cells| {
            chart.record(steps, cells)
        });
        for ((left, open), start) in left.iter_mut().zip(open).zip(starts) {
            *left = start | open & !*left;
        }
        chart.reached = left;
        (self.taken > 0).then_some(reach.end)
    }

    /// The flood of a grid of any size. `visit` is given each distance and its cells.
    pub fn by_cells(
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
