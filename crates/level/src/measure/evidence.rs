//! The cells behind a measurement: the path that was walked, or the cells that were counted.

use super::Meter;
use crate::board::Board;
use crate::metric::{MetricKind, Reading};
use crate::tiles::TileSet;

impl Meter {
    /// Measures, and writes the cells that explain the result: a path in walking order, or a set.
    pub fn evidence(
        &mut self,
        metric: &MetricKind,
        board: &Board,
        cells: &mut Vec<usize>,
    ) -> Reading {
        cells.clear();
        let value = self.measure(metric, board)?;
        let layout = self.layout;
        self.work += board.size().cells() as u64;
        let furthest = match *metric {
            MetricKind::Imbalance { ref from, to, over } => {
                self.imbalance(board, from, to, over)?.1
            }
            _ => TileSet::default(),
        };
        let mut leg = |from: TileSet, to: TileSet, over: TileSet| {
            // Each leg starts on the cell where the one before it ended.
            if let Some(start) = cells.pop().or(board.nth(from, 0)) {
                self.tracer.trace(board, start, over, |cell| to.contains(board.tile(cell)), cells);
            }
        };
        match *metric {
            MetricKind::Path { ref through, over, .. } => {
                through.windows(2).for_each(|pair| leg(pair[0], pair[1], over));
            }
            MetricKind::Nearest { from, to, over } => leg(from, to, over),
            MetricKind::Imbalance { to, over, .. } => leg(furthest, to, over),
            MetricKind::Jumps(rules) => board
                .nth(rules.ends[0], 0)
                .into_iter()
                .for_each(|start| self.jumper.trace(board, start, cells)),
            MetricKind::LongestPath(tiles) => {
                if let Some((start, reach)) = self.longest_path(board, tiles) {
                    let (start, end) = (layout.cell(start), layout.cell(reach.end));
                    self.tracer.trace(board, start, tiles, |cell| cell == end, cells);
                }
            }
            MetricKind::Count(tiles) | MetricKind::Share(tiles) => {
                board.select(tiles, &mut self.counted);
                cells.extend(layout.cells(&self.counted));
            }
            MetricKind::Regions(tiles) => cells.extend(layout.cells(self.stranded(board, tiles))),
            MetricKind::RegionSize { tiles, of_largest } => {
                let regions = self.regions(board, tiles);
                if let Some(region) = regions.extreme(of_largest) {
                    cells.extend(layout.cells(regions.members(region)));
                }
            }
            MetricKind::Distance { from, to } => cells.extend(self.distance(board, from, to)?.1),
            MetricKind::Territory { to, .. } => cells
                .extend(self.territory.of_leader().filter(|&cell| to.contains(board.tile(cell)))),
            MetricKind::Reachability { .. }
            | MetricKind::JumpReachability(_)
            | MetricKind::Position { .. }
            | MetricKind::Adjacency { .. }
            | MetricKind::DeadEnds(_)
            | MetricKind::Openness(..)
            | MetricKind::Symmetry { .. } => cells.extend(layout.cells(&self.counted)),
            MetricKind::Sokoban(_) => self.solver.solution(cells),
            MetricKind::Defense(_) | MetricKind::Host { .. } => {}
        }
        Ok(value)
    }
}

/// Finds the cells of a shortest path, where a flood finds only its length.
#[derive(Default)]
pub struct Tracer {
    came_from: Vec<u32>,
    queue: Vec<u32>,
}

impl Tracer {
    const UNSEEN: u32 = u32::MAX;

    pub fn reserve(&mut self, cells: usize) {
        self.came_from.reserve(cells);
        self.queue.reserve(cells);
    }

    /// Appends the path from `start` to the nearest end, both included.
    pub fn trace(
        &mut self,
        board: &Board,
        start: usize,
        over: TileSet,
        is_end: impl Fn(usize) -> bool,
        path: &mut Vec<usize>,
    ) {
        self.came_from.clear();
        self.came_from.resize(board.size().cells(), Self::UNSEEN);
        self.came_from[start] = start as u32;
        self.queue.clear();
        self.queue.push(start as u32);
        let mut next = 0;
        while let Some(cell) = self.queue.get(next).map(|&cell| cell as usize) {
            if is_end(cell) {
                let back = |&cell: &usize| (cell != start).then(|| self.came_from[cell] as usize);
                let first = path.len();
                path.extend(std::iter::successors(Some(cell), back));
                return path[first..].reverse();
            }
            for near in board.size().neighbours(cell) {
                let can_enter = over.contains(board.tile(near)) || is_end(near);
                if can_enter && self.came_from[near] == Self::UNSEEN {
                    self.came_from[near] = cell as u32;
                    self.queue.push(near as u32);
                }
            }
            next += 1;
        }
    }
}
