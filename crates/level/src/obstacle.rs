//! Proofs that controls or pins cannot be met, so that no effort is spent on them.

use std::collections::VecDeque;

use super::goal::Goal;
use super::grid::{DIRECTIONS, Level, Size};
use super::metric::{MetricKind, SokobanRules};
use super::problem::Problem;
use super::tiles::TileSet;
use base::error::quoted;

/// The least and the most that a metric can be, or why it can have no value.
type Bounds = Result<(f64, f64), &'static str>;

const CUT_OFF: &str = "the pins cut off the way";

impl Problem {
    /// Why one of `goals` is beyond the size or the pins.
    pub(super) fn unmeetable(&self, goals: &[Goal]) -> Option<String> {
        let (constraints, rules) = (&self.constraints, &self.rules);
        let name = |goal: &Goal| quoted(&rules.metrics[goal.metric].name);
        let pins = Pins {
            size: self.size,
            tiles: constraints.pins.as_ref().map_or(&[], |pins| &pins.tiles),
        };
        goals.iter().find_map(|goal| {
            let cause = match pins.bounds(&rules.metrics[goal.metric].kind) {
                Ok(bounds) if goal.overlaps(bounds) => return None,
                Ok((least, _)) if least > goal.range().1 => {
                    format!("it cannot be under {least} here")
                }
                Ok((_, most)) => format!("it cannot be over {most} here"),
                Err(cause) => cause.to_owned(),
            };
            Some(format!("{} must be {}, but {cause}", name(goal), self.wanted(goal)))
        })
    }
}

struct Pins<'a> {
    size: Size,
    /// Empty if every cell is free.
    tiles: &'a [u8],
}

impl Pins<'_> {
    fn is_free(&self, cell: usize) -> bool {
        self.tiles.get(cell).is_none_or(|&tile| tile == Level::FREE)
    }

    fn is(&self, cell: usize, tiles: TileSet) -> bool {
        !self.is_free(cell) && tiles.contains(self.tiles[cell])
    }

    fn may_be(&self, cell: usize, tiles: TileSet) -> bool {
        self.is_free(cell) || self.is(cell, tiles)
    }

    fn pinned(&self, tiles: TileSet) -> impl Iterator<Item = usize> {
        (0..self.tiles.len()).filter(move |&cell| self.is(cell, tiles))
    }

    fn counts(&self, tiles: TileSet) -> (f64, f64) {
        let barred = self.pinned(tiles.complement()).count();
        (self.pinned(tiles).count() as f64, (self.size.cells() - barred) as f64)
    }

    /// A shortest path never takes all four cells of a square.
    fn longest_walk(&self, over: TileSet) -> f64 {
        let squares = (self.size.width / 2) * (self.size.height / 2);
        (self.counts(over).1 + 1.0).min((self.size.cells() - squares - 1) as f64)
    }

    fn bounds(&self, kind: &MetricKind) -> Bounds {
        for &tiles in kind.landmarks() {
            match self.counts(tiles) {
                (2.0.., _) => {
                    return Err("the pins hold two of a tile of which it needs exactly one");
                }
                (_, 0.0) => return Err("the pins leave no room for a tile that it needs"),
                _ => {}
            }
        }
        let cells = self.size.cells() as f64;
        Ok(match *kind {
            MetricKind::Count(tiles) => self.counts(tiles),
            MetricKind::Share(tiles) => {
                (self.counts(tiles).0 / cells, self.counts(tiles).1 / cells)
            }
            MetricKind::Regions(tiles) => (self.least_regions(tiles), self.counts(tiles).1),
            MetricKind::LongestPath(tiles) => (0.0, self.longest_walk(tiles)),
            MetricKind::Path { ref through, over, count_cells } => {
                let anywhere = through.iter().fold(over, |all, &tiles| all.with(tiles));
                let mut stops = through.iter().filter_map(|&tiles| self.pinned(tiles).next());
                let mut seen = vec![false; self.size.cells()];
                stops.next().map(|start| {
                    self.walk(start, &mut seen, |cell| self.may_be(cell, anywhere), |_| false)
                });
                if stops.any(|stop| !seen[stop]) {
                    return Err(CUT_OFF);
                }
                let first = f64::from(u8::from(count_cells));
                through.windows(2).try_fold((first, first), |sum, leg| {
                    self.leg(leg[0], leg[1], over, true).map(|leg| (sum.0 + leg.0, sum.1 + leg.1))
                })?
            }
            MetricKind::Nearest { from, to, over } => self.leg(from, to, over, false)?,
            MetricKind::Distance { .. } => {
                let Size { width, height } = self.size;
                (0.0, ((width - 1).pow(2) + (height - 1).pow(2)).isqrt() as f64)
            }
            MetricKind::Adjacency { tiles, .. }
            | MetricKind::DeadEnds(tiles)
            | MetricKind::RegionSize { tiles, .. } => (0.0, self.counts(tiles).1),
            MetricKind::Sokoban(rules) if self.has_stuck_crate(rules) => {
                return Err("a pinned crate is stuck in a corner");
            }
            MetricKind::Host { .. } => (f64::MIN, f64::MAX),
            _ => (0.0, f64::MAX),
        })
    }

    /// The steps from `start` to the nearest end. It marks what it reaches in `seen`.
    fn walk(
        &self,
        start: usize,
        seen: &mut [bool],
        is_open: impl Fn(usize) -> bool,
        is_end: impl Fn(usize) -> bool,
    ) -> Option<f64> {
        let mut queue = VecDeque::from([(start, 0.0)]);
        seen[start] = true;
        while let Some((cell, steps)) = queue.pop_front() {
            if is_end(cell) {
                return Some(steps);
            }
            for near in self.size.neighbours(cell).filter(|&near| is_open(near) || is_end(near)) {
                if !std::mem::replace(&mut seen[near], true) {
                    queue.push_back((near, steps + 1.0));
                }
            }
        }
        None
    }

    /// A walk is shortest if every free cell is open, and longest if none is.
    fn leg(&self, from: TileSet, to: TileSet, over: TileSet, has_one_end: bool) -> Bounds {
        let Some(start) = self.pinned(from).next() else {
            let can_turn_round = has_one_end && self.pinned(to).next().is_some();
            return if can_turn_round {
                self.leg(to, from, over, true)
            } else {
                Ok((0.0, self.longest_walk(over)))
            };
        };
        let may_move = !has_one_end || self.pinned(to).next().is_none();
        let may_end = |cell| self.is(cell, to) || may_move && self.is_free(cell);
        let unseen = || vec![false; self.size.cells()];
        let least = self
            .walk(start, &mut unseen(), |cell| self.may_be(cell, over), may_end)
            .ok_or(CUT_OFF)?;
        let most =
            self.walk(start, &mut unseen(), |cell| self.is(cell, over), |cell| self.is(cell, to));
        Ok((least, most.unwrap_or(self.longest_walk(over))))
    }

    fn least_regions(&self, tiles: TileSet) -> f64 {
        let (mut seen, mut count) = (vec![false; self.size.cells()], 0.0);
        for start in self.pinned(tiles) {
            if !seen[start] {
                self.walk(start, &mut seen, |cell| self.may_be(cell, tiles), |_| false);
                count += 1.0;
            }
        }
        count
    }

    fn has_stuck_crate(&self, rules: SokobanRules) -> bool {
        let inside = rules.over.with(rules.crates).with(rules.player).with(rules.targets);
        self.pinned(rules.crates.without(rules.targets)).any(|cell| {
            let is_wall = DIRECTIONS
                .map(|way| self.size.step(cell, way).is_none_or(|it| !self.may_be(it, inside)));
            (is_wall[0] || is_wall[2]) && (is_wall[1] || is_wall[3])
        })
    }
}
