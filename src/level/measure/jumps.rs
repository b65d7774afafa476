//! The fewest jumps from a start to an end, in a level that is seen from the side.
//!
//! Every move rises, goes across, and then falls until it stands. A walk rises by nothing and goes one cell.

use crate::level::board::Board;
use crate::level::metric::JumpRules;

const UNSEEN: u32 = u32::MAX;

#[derive(Default)]
pub struct Jumper {
    /// For each cell that a move ended on: where it began, and how far it rose.
    moves: Vec<(u32, u8)>,
    /// Those cells, by the jumps that it takes to get there.
    queue: Vec<u32>,
    end: Option<usize>,
    /// The cells visited by the last search.
    pub work: u64,
}

impl Jumper {
    /// `None` if there is no way.
    pub fn search(&mut self, board: &Board, rules: JumpRules, start: usize) -> Option<usize> {
        let cells = board.size().cells();
        self.moves.clear();
        self.moves.resize(cells, (UNSEEN, 0));
        self.queue.clear();
        self.queue.reserve(cells);
        (self.end, self.work) = (None, cells as u64);
        self.fall(board, rules, start, (start as u32, 0));
        let (mut first, mut jumps) = (0, 0);
        loop {
            let mut last = first;
            while last < self.queue.len() && self.end.is_none() {
                self.cross(board, rules, self.queue[last] as usize, 0, 1);
                last += 1;
            }
            if self.end.is_some() || first == last {
                return self.end.map(|_| jumps);
            }
            for index in first..last {
                let from = self.queue[index] as usize;
                let above = (1..=rules.height)
                    .map_while(|rise| Some((rise, from.checked_sub(rise * board.size().width)?)));
                for (rise, top) in above.take_while(|&(_, top)| rules.is_air(board.tile(top))) {
                    self.touches(board, rules, top, (from as u32, rise as u8));
                    self.cross(board, rules, from, rise, rules.reach);
                }
            }
            (first, jumps) = (last, jumps + 1);
        }
    }

    fn touches(&mut self, board: &Board, rules: JumpRules, cell: usize, by: (u32, u8)) -> bool {
        if self.end.is_none() && rules.to.contains(board.tile(cell)) {
            (self.end, self.moves[cell]) = (Some(cell), by);
        }
        self.work += 1;
        self.end.is_some()
    }

    fn cross(&mut self, board: &Board, rules: JumpRules, from: usize, rise: usize, reach: usize) {
        let size = board.size();
        for way in [1, -1] {
            let line = (1..=reach as isize)
                .map_while(|across| size.step(from, (way * across, -(rise as isize))));
            for cell in line.take_while(|&cell| rules.is_air(board.tile(cell))) {
                self.fall(board, rules, cell, (from as u32, rise as u8));
            }
        }
    }

    /// A fall out of the level, or onto what is not ground, leads nowhere.
    fn fall(&mut self, board: &Board, rules: JumpRules, mut cell: usize, by: (u32, u8)) {
        let (width, cells) = (board.size().width, board.size().cells());
        while !self.touches(board, rules, cell, by) && cell + width < cells {
            let below = board.tile(cell + width);
            if !rules.is_air(below) {
                if rules.ground.contains(below) && self.moves[cell].0 == UNSEEN {
                    self.moves[cell] = by;
                    self.queue.push(cell as u32);
                }
                return;
            }
            cell += width;
        }
    }

    /// Appends every cell on the way that the last search found from `start`.
    pub fn trace(&self, board: &Board, start: usize, path: &mut Vec<usize>) {
        let (width, first, Some(mut cell)) = (board.size().width, path.len(), self.end) else {
            return;
        };
        loop {
            let (from, rise) = (self.moves[cell].0 as usize, usize::from(self.moves[cell].1));
            // Only the first fall, which may be of no length, ends in its own column and not above it.
            let (top, is_first) = (from - rise * width, from % width == cell % width && rise == 0);
            while cell != from {
                path.push(cell);
                cell = match cell % width == from % width {
                    true if is_first => cell - width,
                    true => cell + width,
                    false if cell / width > top / width => cell - width,
                    false if cell > top => cell - 1,
                    false => cell + 1,
                };
            }
            if is_first {
                path.push(start);
                return path[first..].reverse();
            }
        }
    }
}
