//! The edits that search tries. Most aim at one missed goal, because blind edits cannot finish a
//! large level in time; the rest are blind, so that nothing is out of reach.

use super::any_scale;
use super::tunnels::Tunnels;
use base::random::Random;
use level::draft::Draft;
use level::goal::Goal;
use level::grid::DIRECTIONS;
use level::metric::{Gap, MetricKind, image_of};
use level::problem::{Editor, Problem};
use level::tiles::TileSet;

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
        Self {
            problem: problem.clone(),
            reserved,
            free: (0..problem.size.cells() as u32)
                .filter(|&it| problem.brief.pin(it as usize).is_none())
                .collect(),
            evidence: Vec::with_capacity(problem.size.cells()),
            tunnels: Tunnels::new(problem.size.cells()),
        }
    }

    /// Edits a measured draft.
    pub fn make_one(&mut self, draft: &mut Draft, random: &mut Random) {
        let repeats = any_scale(self.free.len() / 16, random);
        let was_joined = self.joined_tiles(draft);
        let goal = draft.missed_goals().nth(random.below(draft.missed_goals().count())).cloned();
        match goal.filter(|_| random.chance(AIMED_SHARE)) {
            Some(goal) => self.aim(&goal, repeats, draft, random),
            None => self.stir(repeats, draft, random),
        }
        draft.meter.work += 8 * repeats as u64;
        // Many edits at once nearly always cut something off, and would all be refused for it.
        if let Some(tiles) = was_joined.filter(|_| repeats > 4 && random.chance(0.75)) {
            self.join(tiles, TileSet::default(), usize::MAX, draft, random);
        }
    }

    /// The tiles that are in one region because a goal wants them so.
    fn joined_tiles(&self, draft: &Draft) -> Option<TileSet> {
        let rules = &self.problem.rules;
        draft.goals().iter().find_map(|goal| match rules.metrics[goal.metric].kind {
            MetricKind::Regions(tiles)
                if goal.max == Some(1.0) && goal.is_met(draft.readings()) =>
            {
                Some(tiles)
            }
            _ => None,
        })
    }

    fn aim(&mut self, goal: &Goal, repeats: usize, draft: &mut Draft, random: &mut Random) {
        use MetricKind::*;
        let problem = self.problem.clone();
        let kind = &problem.rules.metrics[goal.metric].kind;
        let excess = goal.excess(draft.readings());
        let is_low = excess.is_ok_and(|excess| excess < 0.0);
        match (kind, excess) {
            (_, Err(Gap::WrongCount { tiles, found, least, most, .. })) => {
                let wanted = found.clamp(least, most);
                self.recount(tiles, f64::from(found) - f64::from(wanted), draft, random);
            }
            (&Count(tiles), Ok(excess)) => self.recount(tiles, excess, draft, random),
            (&Share(tiles), Ok(excess)) => {
                self.recount(tiles, excess * problem.size.cells() as f64, draft, random)
            }
            (&Regions(tiles), Ok(excess)) if !is_low => {
                let joins = if random.chance(0.5) { excess as usize } else { repeats };
                self.join(tiles, TileSet::default(), joins, draft, random);
            }
            (&Reachability { from, to, over }, Ok(_)) if is_low => {
                self.join(over, from.with(to), usize::MAX, draft, random)
            }
            (&Nearest { from, to, over }, Err(_)) => {
                self.join(over, from.with(to), usize::MAX, draft, random)
            }
            (&Jumps(rules), Err(_)) if random.chance(0.5) => {
                // The start and the end are then near enough for a way, which other edits lengthen.
                if let (Some(start), Some(end)) =
                    (cell_of(rules.ends[0], draft, random), cell_of(rules.ends[1], draft, random))
                {
                    self.swap(end, self.beside(start, random), draft);
                }
            }
            (&Jumps(rules), Ok(_)) if random.chance(0.3) => {
                if let Some(end) = cell_of(rules.ends[1], draft, random) {
                    self.swap(end, self.any_cell(random), draft);
                }
            }
            (Imbalance { from, to, over }, Err(_)) => self.join(
                *over,
                from.iter().copied().fold(*to, TileSet::with),
                usize::MAX,
                draft,
                random,
            ),
            (Path { through, over, .. }, Err(_)) => {
                let stops = through.iter().copied().fold(TileSet::default(), TileSet::with);
                self.join(*over, stops, usize::MAX, draft, random);
            }
            (&Adjacency { tiles, next_to, side: Some(side) }, _) if is_low => {
                (0..repeats).for_each(|_| self.seat(tiles, next_to, side, draft, random));
            }
            (&Adjacency { tiles, next_to, .. }, _) if is_low => {
                let (from, new) =
                    if random.chance(0.5) { (tiles, next_to) } else { (next_to, tiles) };
                (0..repeats).for_each(|_| self.spread(from, new, draft, random));
            }
            (&Openness(tiles, _), _) if is_low => {
                // Moving tiles from where they are scattered to where they cluster keeps their
                // count.
                draft.evidence(goal.metric, &mut self.evidence);
                (0..repeats).for_each(|_| self.open_up(tiles, draft, random));
            }
            (Symmetry { mirror, swaps, .. }, _) if is_low => {
                draft.evidence(goal.metric, &mut self.evidence);
                let all = random.chance(0.2);
                for index in
                    0..if all { self.evidence.len() } else { repeats.min(self.evidence.len()) }
                {
                    let cell =
                        self.evidence[if all { index } else { random.below(self.evidence.len()) }];
                    let image = image_of(draft.board().tile(mirror.of(cell, problem.size)), swaps);
                    self.put(cell, image, draft);
                }
            }
            _ if !kind.landmarks().is_empty() && random.chance(0.3) => {
                let tiles = random.pick(kind.landmarks()).unwrap_or_default();
                if let Some(cell) = cell_of(tiles, draft, random) {
                    self.swap(cell, self.any_cell(random), draft);
                }
            }
            // Solving a puzzle again to see its path would cost as much as another try.
            (Sokoban(_) | Defense(_) | Host { .. }, _) => self.stir(repeats, draft, random),
            _ => {
                draft.evidence(goal.metric, &mut self.evidence);
                self.disturb_evidence(repeats, draft, random);
            }
        }
    }

    fn stir(&self, repeats: usize, draft: &mut Draft, random: &mut Random) {
        for _ in 0..repeats {
            self.disturb(self.any_cell(random), draft, random);
        }
    }

    /// Changes the cells that a metric counted or walked, or those beside them.
    fn disturb_evidence(&self, repeats: usize, draft: &mut Draft, random: &mut Random) {
        let is_beside = random.chance(0.4);
        for _ in 0..repeats.min(self.evidence.len().max(1)) {
            let cell = random
                .pick(&self.evidence)
                .unwrap_or_else(|| random.below(self.problem.size.cells()));
            let cell = if is_beside { self.beside(cell, random) } else { cell };
            self.disturb(cell, draft, random);
        }
    }

    /// Gives a cell another tile, or swaps it with another cell, which keeps every count.
    fn disturb(&self, cell: usize, draft: &mut Draft, random: &mut Random) {
        match random.below(4) {
            0 => self.swap(cell, self.any_cell(random), draft),
            1 => self.swap(cell, self.beside(cell, random), draft),
            _ => self.paint(
                cell,
                TileSet::ALL.without(TileSet::of(draft.board().tile(cell))),
                draft,
                random,
            ),
        }
    }

    /// Removes about `excess` of `tiles`, or adds them if it is negative.
    fn recount(&self, tiles: TileSet, excess: f64, draft: &mut Draft, random: &mut Random) {
        let all = (excess.abs().ceil() as usize).min(self.problem.size.cells());
        let edits = if random.chance(0.5) { all } else { any_scale(all, random) };
        let (old, new) =
            if excess > 0.0 { (tiles, tiles.complement()) } else { (tiles.complement(), tiles) };
        // The commonest tile is the one least likely to upset another count.
        let new = self
            .problem
            .rules
            .tile_among(new, random)
            .filter(|_| random.chance(0.5))
            .map_or(new, TileSet::of);
        for _ in 0..edits {
            if let Some(cell) = cell_of(old, draft, random) {
                self.paint(cell, new, draft, random);
            }
        }
    }

    /// Puts one of `new` beside one of `from`.
    fn spread(&self, from: TileSet, new: TileSet, draft: &mut Draft, random: &mut Random) {
        let cell =
            cell_of(from, draft, random).unwrap_or_else(|| random.below(self.problem.size.cells()));
        self.paint(self.beside(cell, random), new, draft, random);
    }

    /// Moves one of `tiles` so that it has one of `next_to` on that side.
    fn seat(
        &self,
        tiles: TileSet,
        next_to: TileSet,
        side: usize,
        draft: &mut Draft,
        random: &mut Random,
    ) {
        let place = cell_of(next_to, draft, random)
            .and_then(|cell| self.problem.size.step(cell, DIRECTIONS[(side + 2) % 4]));
        if let (Some(cell), Some(place)) = (cell_of(tiles, draft, random), place) {
            self.swap(cell, place, draft);
        }
    }

    /// Surrounds a cell with `tiles`, at the edge of an open space if there is one.
    fn open_up(&self, tiles: TileSet, draft: &mut Draft, random: &mut Random) {
        let open = random.pick(&self.evidence).map(|cell| self.beside(cell, random));
        let centre = open.unwrap_or_else(|| random.below(self.problem.size.cells()));
        for cell in self.problem.size.neighbours(centre).chain([centre]) {
            if !tiles.contains(draft.board().tile(cell)) {
                self.paint(cell, tiles, draft, random);
            }
        }
    }

    fn join(
        &mut self,
        over: TileSet,
        stops: TileSet,
        joins: usize,
        draft: &mut Draft,
        random: &mut Random,
    ) {
        let start = cell_of(over, draft, random).or_else(|| cell_of(stops, draft, random));
        let paving =
            self.problem.rules.tile_among(over.without(stops).without(self.reserved), random);
        if let (Some(start), Some(paving)) = (start, paving) {
            draft.meter.work += 2 * self.problem.size.cells() as u64;
            let cells = self.tunnels.plan(draft, start, over, stops.with(self.reserved), joins);
            cells.iter().for_each(|&cell| draft.set(cell as usize, paving));
        }
    }

    fn any_cell(&self, random: &mut Random) -> usize {
        random.pick(&self.free).unwrap_or(0) as usize
    }

    fn beside(&self, cell: usize, random: &mut Random) -> usize {
        let near = self.problem.size.neighbours(cell);
        near.clone().nth(random.below(near.count())).unwrap_or(cell)
    }

    fn paint(&self, cell: usize, among: TileSet, draft: &mut Draft, random: &mut Random) {
        if let Some(tile) = self.problem.rules.tile_among(among.without(self.reserved), random) {
            self.put(cell, tile, draft);
        }
    }

    fn swap(&self, one: usize, other: usize, draft: &mut Draft) {
        if draft.is_pinned(one) || draft.is_pinned(other) {
            return;
        }
        let tiles = (draft.board().tile(one), draft.board().tile(other));
        self.put(one, tiles.1, draft);
        self.put(other, tiles.0, draft);
    }

    fn put(&self, cell: usize, tile: u8, draft: &mut Draft) {
        if !self.reserved.contains(tile) && !self.reserved.contains(draft.board().tile(cell)) {
            draft.set(cell, tile);
        }
    }
}

/// A random cell that holds one of `tiles`.
fn cell_of(tiles: TileSet, draft: &mut Draft, random: &mut Random) -> Option<usize> {
    let board = draft.board();
    // Guessing finds a common tile at once; counting through a large level is for rare ones.
    let guess = (0..16)
        .map(|_| random.below(board.size().cells()))
        .find(|&it| tiles.contains(board.tile(it)));
    let cell = guess.or_else(|| board.nth(tiles, random.below(board.count(tiles))));
    draft.meter.work += if guess.is_some() { 8 } else { 8 + board.layout.words as u64 / 4 };
    cell
}
