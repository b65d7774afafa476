//! The edits that search tries. Most aim at one missed goal, because blind edits cannot finish a
//! large level in time; the rest are blind, so that nothing is out of reach.

use base::random::Random;
use level::candidate::Candidate;
use level::goal::Goal;
use level::grid::DIRECTIONS;
use level::metric::{Aim, Properties};
use level::mirror::image_of;
use level::problem::{Editor, Problem};
use level::reading::Gap;
use level::tiles::TileSet;

use super::{any_scale, tunnels::Tunnels};

const AIMED_SHARE: f32 = 0.6;

pub struct Moves {
    problem: Problem,
    /// Tiles that only the snake's own move may lay or remove.
    reserved: TileSet,
    /// The cells that are not pinned.
    free: Vec<u32>,
    evidence: Vec<usize>,
    tunnels: Tunnels,
}

impl Moves {
    pub fn new(problem: &Problem) -> Self {
        let reserved = match problem.rules.editor {
            Editor::Snake(tiles) => tiles.all(),
            Editor::Scan => TileSet::default(),
        };
        let cells = problem.size.cells();
        let is_free = |&cell: &u32| problem.constraints.pin(cell as usize).is_none();
        let free = (0..cells as u32).filter(is_free).collect();
        let (evidence, tunnels) = (Vec::with_capacity(cells), Tunnels::new(cells));
        Self { problem: problem.clone(), reserved, free, evidence, tunnels }
    }

    /// Edits a measured candidate.
    pub fn make_one(&mut self, candidate: &mut Candidate, random: &mut Random) {
        let repeats = any_scale(self.free.len() / 16, random);
        let was_joined = self.joined_tiles(candidate);
        let goal =
            candidate.missed_goals().nth(random.below(candidate.missed_goals().count())).cloned();
        match goal.filter(|_| random.chance(AIMED_SHARE)) {
            Some(goal) => self.aim(&goal, repeats, candidate, random),
            None => self.stir(repeats, candidate, random),
        }
        candidate.meter.work += 8 * repeats as u64;
        // Many edits at once nearly always cut something off, and would all be refused for it.
        if let Some(tiles) = was_joined.filter(|_| repeats > 4 && random.chance(0.75)) {
            self.join(tiles, TileSet::default(), usize::MAX, candidate, random);
        }
    }

    /// The tiles that are in one region because a goal wants them so.
    fn joined_tiles(&self, candidate: &Candidate) -> Option<TileSet> {
        let rules = &self.problem.rules;
        candidate.goals().iter().find_map(|goal| match rules.metrics[goal.metric].properties.aim {
            Aim::Merge(tiles) if goal.max == Some(1.0) && goal.is_met(candidate.readings()) => {
                Some(tiles)
            }
            _ => None,
        })
    }

    fn aim(&mut self, goal: &Goal, repeats: usize, candidate: &mut Candidate, random: &mut Random) {
        let problem = self.problem.clone();
        let Properties { aim, landmarks, .. } = &problem.rules.metrics[goal.metric].properties;
        let excess = goal.excess(candidate.readings());
        let is_low = excess.is_ok_and(|excess| excess < 0.0);
        match (aim, excess) {
            (_, Err(Gap::WrongCount { tiles, found, least, most, .. })) => {
                let wanted = found.clamp(least, most);
                self.recount(tiles, f64::from(found) - f64::from(wanted), candidate, random);
            }
            (&Aim::Recount(tiles), Ok(excess)) => {
                let unit = if goal.is_fraction { problem.size.cells() } else { 1 };
                self.recount(tiles, excess * unit as f64, candidate, random)
            }
            (&Aim::Merge(tiles), Ok(excess)) if !is_low => {
                let joins = if random.chance(0.5) { excess as usize } else { repeats };
                self.join(tiles, TileSet::default(), joins, candidate, random);
            }
            (&Aim::Reach { over, stops }, Ok(..0.0)) | (&Aim::Connect { over, stops }, Err(_)) => {
                self.join(over, stops, usize::MAX, candidate, random)
            }
            (&Aim::MoveEnd(ends), Err(_)) if random.chance(0.5) => {
                // The start and the end are then near enough for a way, which other edits lengthen.
                let [start, end] = ends.map(|tiles| cell_of(tiles, candidate, random));
                if let (Some(start), Some(end)) = (start, end) {
                    self.swap(end, self.beside(start, random), candidate);
                }
            }
            (&Aim::MoveEnd(ends), Ok(_)) if random.chance(0.3) => {
                if let Some(end) = cell_of(ends[1], candidate, random) {
                    self.swap(end, self.any_cell(random), candidate);
                }
            }
            (&Aim::Pair { tiles, next_to, side: Some(side) }, _) if is_low => {
                (0..repeats)
                    .for_each(|_| self.move_beside(tiles, next_to, side, candidate, random));
            }
            (&Aim::Pair { tiles, next_to, .. }, _) if is_low => {
                let (from, new) =
                    if random.chance(0.5) { (tiles, next_to) } else { (next_to, tiles) };
                (0..repeats).for_each(|_| self.spread(from, new, candidate, random));
            }
            (&Aim::Widen(tiles), _) if is_low => {
                // Moving tiles from where they are scattered to where they cluster keeps their
                // count.
                candidate.evidence(goal.metric, &mut self.evidence);
                (0..repeats).for_each(|_| self.open_up(tiles, candidate, random));
            }
            (Aim::Reflect { mirror, swaps }, _) if is_low => {
                candidate.evidence(goal.metric, &mut self.evidence);
                let (all, count) = (random.chance(0.2), self.evidence.len());
                for index in 0..if all { count } else { repeats.min(count) } {
                    let cell = self.evidence[if all { index } else { random.below(count) }];
                    let image =
                        image_of(candidate.board().tile(mirror.of(cell, problem.size)), swaps);
                    self.put(cell, image, candidate);
                }
            }
            _ if !landmarks.is_empty() && random.chance(0.3) => {
                let tiles = random.pick(landmarks).unwrap_or_default();
                if let Some(cell) = cell_of(tiles, candidate, random) {
                    self.swap(cell, self.any_cell(random), candidate);
                }
            }
            (Aim::Anywhere, _) => self.stir(repeats, candidate, random),
            _ => {
                candidate.evidence(goal.metric, &mut self.evidence);
                self.disturb_evidence(repeats, candidate, random);
            }
        }
    }

    fn stir(&self, repeats: usize, candidate: &mut Candidate, random: &mut Random) {
        for _ in 0..repeats {
            self.disturb(self.any_cell(random), candidate, random);
        }
    }

    /// Changes the cells that a metric counted or walked, or those beside them.
    fn disturb_evidence(&self, repeats: usize, candidate: &mut Candidate, random: &mut Random) {
        let is_beside = random.chance(0.4);
        for _ in 0..repeats.min(self.evidence.len().max(1)) {
            let cell = self.or_anywhere(random.pick(&self.evidence), random);
            let cell = if is_beside { self.beside(cell, random) } else { cell };
            self.disturb(cell, candidate, random);
        }
    }

    /// Gives a cell another tile, or swaps it with another cell, which keeps every count.
    fn disturb(&self, cell: usize, candidate: &mut Candidate, random: &mut Random) {
        match random.below(4) {
            0 => self.swap(cell, self.any_cell(random), candidate),
            1 => self.swap(cell, self.beside(cell, random), candidate),
            _ => {
                let others = TileSet::of(candidate.board().tile(cell)).complement();
                self.paint(cell, others, candidate, random)
            }
        }
    }

    /// Removes about `excess` of `tiles`, or adds them if it is negative.
    fn recount(&self, tiles: TileSet, excess: f64, candidate: &mut Candidate, random: &mut Random) {
        let all = (excess.abs().ceil() as usize).min(self.problem.size.cells());
        let edits = if random.chance(0.5) { all } else { any_scale(all, random) };
        let (old, new) =
            if excess > 0.0 { (tiles, tiles.complement()) } else { (tiles.complement(), tiles) };
        // The commonest tile is the one least likely to upset another count.
        let common = self.problem.rules.tile_among(new, random);
        let new = common.filter(|_| random.chance(0.5)).map_or(new, TileSet::of);
        for _ in 0..edits {
            if let Some(cell) = cell_of(old, candidate, random) {
                self.paint(cell, new, candidate, random);
            }
        }
    }

    /// Puts one of `new` beside one of `from`.
    fn spread(&self, from: TileSet, new: TileSet, candidate: &mut Candidate, random: &mut Random) {
        let cell = self.or_anywhere(cell_of(from, candidate, random), random);
        self.paint(self.beside(cell, random), new, candidate, random);
    }

    /// Moves one of `tiles` so that it has one of `next_to` on that side.
    fn move_beside(
        &self,
        tiles: TileSet,
        next_to: TileSet,
        side: usize,
        candidate: &mut Candidate,
        random: &mut Random,
    ) {
        let place = cell_of(next_to, candidate, random)
            .and_then(|cell| self.problem.size.step(cell, DIRECTIONS[(side + 2) % 4]));
        if let (Some(cell), Some(place)) = (cell_of(tiles, candidate, random), place) {
            self.swap(cell, place, candidate);
        }
    }

    /// Surrounds a cell with `tiles`, at the edge of an open space if there is one.
    fn open_up(&self, tiles: TileSet, candidate: &mut Candidate, random: &mut Random) {
        let open = random.pick(&self.evidence).map(|cell| self.beside(cell, random));
        let centre = self.or_anywhere(open, random);
        for cell in self.problem.size.neighbours(centre).chain([centre]) {
            if !tiles.contains(candidate.board().tile(cell)) {
                self.paint(cell, tiles, candidate, random);
            }
        }
    }

    fn join(
        &mut self,
        over: TileSet,
        stops: TileSet,
        joins: usize,
        candidate: &mut Candidate,
        random: &mut Random,
    ) {
        let start = cell_of(over, candidate, random).or_else(|| cell_of(stops, candidate, random));
        let paving =
            self.problem.rules.tile_among(over.without(stops).without(self.reserved), random);
        if let (Some(start), Some(paving)) = (start, paving) {
            candidate.meter.work += 2 * self.problem.size.cells() as u64;
            let cells = self.tunnels.plan(candidate, start, over, stops.with(self.reserved), joins);
            cells.iter().for_each(|&cell| candidate.set(cell as usize, paving));
        }
    }

    fn or_anywhere(&self, cell: Option<usize>, random: &mut Random) -> usize {
        cell.unwrap_or_else(|| random.below(self.problem.size.cells()))
    }

    fn any_cell(&self, random: &mut Random) -> usize {
        random.pick(&self.free).unwrap_or(0) as usize
    }

    fn beside(&self, cell: usize, random: &mut Random) -> usize {
        let near = self.problem.size.neighbours(cell);
        near.clone().nth(random.below(near.count())).unwrap_or(cell)
    }

    fn paint(&self, cell: usize, among: TileSet, candidate: &mut Candidate, random: &mut Random) {
        if let Some(tile) = self.problem.rules.tile_among(among.without(self.reserved), random) {
            self.put(cell, tile, candidate);
        }
    }

    fn swap(&self, one: usize, other: usize, candidate: &mut Candidate) {
        if candidate.is_pinned(one) || candidate.is_pinned(other) {
            return;
        }
        let tiles = (candidate.board().tile(one), candidate.board().tile(other));
        self.put(one, tiles.1, candidate);
        self.put(other, tiles.0, candidate);
    }

    fn put(&self, cell: usize, tile: u8, candidate: &mut Candidate) {
        if !self.reserved.contains(tile) && !self.reserved.contains(candidate.board().tile(cell)) {
            candidate.set(cell, tile);
        }
    }
}

/// A random cell that holds one of `tiles`.
fn cell_of(tiles: TileSet, candidate: &mut Candidate, random: &mut Random) -> Option<usize> {
    let board = candidate.board();
    // Guessing finds a common tile at once; counting through a large level is for rare ones.
    let mut guesses = (0..16).map(|_| random.below(board.size().cells()));
    let guess = guesses.find(|&it| tiles.contains(board.tile(it)));
    let cell = guess.or_else(|| board.nth(tiles, random.below(board.count(tiles))));
    candidate.meter.work += if guess.is_some() { 8 } else { 8 + board.layout.words as u64 / 4 };
    cell
}
