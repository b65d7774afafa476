//! The scan editor: visits each cell of a random level in turn, and keeps or replaces its tile.

use super::Cursor;
use super::senses::{Window, squash};
use crate::learn::game::{Outcome, Spaces};
use crate::level::bits::{self, BitLayout};
use crate::level::draft::Draft;
use crate::level::grid::Size;
use crate::level::problem::Problem;
use crate::level::tiles::TileSet;
use crate::nn::actions::ActionSpace;
use crate::nn::inputs::{InputShape, RowWriter};
use crate::random::Random;

/// Action 0 keeps the tile; action `1 + tile` places that tile.
const KEEP: usize = 0;
/// The ways along a row and from row to row. The policy sees the level mirrored so that each looks
/// like the first, and so cannot favour one side of it.
const SWEEPS: [(isize, isize); 4] = [(1, 1), (-1, 1), (1, -1), (-1, -1)];
/// Counts of a tile below this each have a flag.
const COUNTED: usize = 4;
const MAX_LANDMARKS: usize = 8;
/// A large level is measured only this often in a pass, so that a pass stays affordable.
const MEASURES_PER_PASS: usize = 1024;

pub struct Scan {
    window: Window,
    kinds: usize,
    step_limit: usize,
    measure_every: usize,
    /// The sets of tiles of which the goals need exactly one.
    landmarks: Vec<TileSet>,
    /// Walkable cells outside the largest region: what a window alone cannot show.
    stranded: Vec<u64>,
    is_stranded_stale: bool,
}

impl Scan {
    pub fn new(problem: &Problem, window: Window, passes: usize) -> Self {
        let (rules, mut landmarks) = (&problem.rules, Vec::new());
        for &tiles in bits::ones_of(rules.judged).flat_map(|it| rules.metrics[it].kind.landmarks())
        {
            if !landmarks.contains(&tiles) && landmarks.len() < MAX_LANDMARKS {
                landmarks.push(tiles);
            }
        }
        Self {
            window,
            kinds: rules.tiles.len(),
            step_limit: passes * problem.size.cells(),
            measure_every: problem.size.cells().div_ceil(MEASURES_PER_PASS),
            landmarks,
            stranded: BitLayout::new(problem.size).empty(),
            is_stranded_stale: true,
        }
    }

    pub fn spaces(&self) -> Spaces {
        let observation = InputShape {
            flags: self.window.flags() + self.window.cells() + COUNTED * self.kinds,
            most_set: 2 * self.window.cells() + self.kinds,
            numbers: 3 * self.landmarks.len(),
        };
        Spaces { observation, actions: ActionSpace::one_of(1 + self.kinds) }
    }

    pub fn start(&mut self, draft: &mut Draft, random: &mut Random) -> Cursor {
        self.resume(draft);
        // A fixed first cell would tempt the policy to put the same things in the same places.
        Cursor {
            cell: random.below(draft.problem.size.cells()),
            heading: random.below(SWEEPS.len()),
            steps: 0,
        }
    }

    /// Takes up a draft that has been filled anew.
    pub fn resume(&mut self, draft: &mut Draft) {
        self.is_stranded_stale = true;
        self.measure(draft);
    }

    pub fn measure(&mut self, draft: &mut Draft) {
        draft.measure();
        if std::mem::take(&mut self.is_stranded_stale) {
            draft.stranded(&mut self.stranded);
        }
    }

    pub fn observe(
        &self,
        draft: &Draft,
        cursor: Cursor,
        observation: &mut RowWriter,
        allowed: &mut [bool],
    ) {
        let board = draft.board();
        let (across, down) = SWEEPS[cursor.heading];
        self.window.observe(board.level(), cursor.cell, [(0, -down), (across, 0)], observation);
        self.observe_stranded(board.layout, cursor, observation);
        let first_flag = self.window.flags() + self.window.cells();
        for tile in 0..self.kinds {
            let count = board.count(TileSet::of(tile as u8));
            observation.flag_if(count < COUNTED, first_flag + COUNTED * tile + count);
        }
        let (x, y) = board.size().position(cursor.cell);
        for &tiles in &self.landmarks {
            let only = (board.count(tiles) == 1).then(|| board.nth(tiles, 0)).flatten();
            let (to_x, to_y) = only.map_or((x, y), |cell| board.size().position(cell));
            let (dx, dy) =
                ((to_x as isize - x as isize) * across, (to_y as isize - y as isize) * down);
            [dx, dy, dx.abs() + dy.abs()].into_iter().for_each(|it| observation.number(squash(it)));
        }
        allowed.fill(true);
        allowed[1 + usize::from(board.tile(cursor.cell))] = false;
    }

    fn observe_stranded(&self, layout: BitLayout, cursor: Cursor, observation: &mut RowWriter) {
        let ((x, y), side) = (layout.size.position(cursor.cell), self.window.side);
        let (across, down) = SWEEPS[cursor.heading];
        let seen = |at: usize, centre: usize, way: isize| {
            (side / 2).wrapping_add_signed((at as isize - centre as isize) * way)
        };
        let (left, right) = (x.saturating_sub(side / 2), (x + side / 2 + 1).min(layout.size.width));
        for row in y.saturating_sub(side / 2)..(y + side / 2 + 1).min(layout.size.height) {
            let cells = bits::word_from(&self.stranded, (row * layout.stride + left) as isize);
            let first_flag = self.window.flags() + seen(row, y, down) * side;
            for column in bits::ones_of(cells & ((1 << (right - left)) - 1)) {
                observation.flag_if(true, first_flag + seen(left + column, x, across));
            }
        }
    }

    /// Returns whether the action replaced a tile, and where it leaves the episode.
    pub fn act(
        &mut self,
        draft: &mut Draft,
        cursor: &mut Cursor,
        action: usize,
    ) -> (bool, Outcome) {
        if action != KEEP {
            let (old, new) = (draft.board().tile(cursor.cell), (action - 1) as u8);
            let walkable = draft.problem.rules.walkable.unwrap_or_default();
            self.is_stranded_stale |= walkable.contains(old) != walkable.contains(new);
            draft.set(cursor.cell, new);
        }
        cursor.cell = next_cell(draft.problem.size, *cursor);
        let is_late = cursor.steps >= self.step_limit;
        if is_late || cursor.steps.is_multiple_of(self.measure_every) {
            self.measure(draft);
        }
        let outcome = match (draft.is_valid(), is_late) {
            (true, _) => Outcome::Ended,
            (false, true) => Outcome::Interrupted,
            (false, false) => Outcome::Continues,
        };
        (action != KEEP, outcome)
    }
}

/// The next cell of the sweep, which wraps round at the edges.
fn next_cell(size: Size, cursor: Cursor) -> usize {
    let ((x, y), (across, down)) = (size.position(cursor.cell), SWEEPS[cursor.heading]);
    size.cell_at(x as isize + across, y as isize).unwrap_or_else(|| {
        let y = (y as isize + down).rem_euclid(size.height as isize) as usize;
        y * size.width + (size.width - 1 - x)
    })
}
