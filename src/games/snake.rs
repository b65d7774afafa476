//! The snake editor: from a random start, lays a trail cell by cell towards a random end.
//!
//! The trail may not touch itself. The attempt is over when it comes beside the end, or is trapped.

use super::Cursor;
use super::senses::{Window, squash};
use crate::learn::game::{Outcome, Spaces};
use crate::level::board::Board;
use crate::level::draft::Draft;
use crate::level::grid::DIRECTIONS;
use crate::level::problem::SnakeTiles;
use crate::level::tiles::TileSet;
use crate::nn::actions::ActionSpace;
use crate::nn::inputs::{InputShape, RowWriter};
use crate::random::Random;

/// Each action's quarter turns clockwise: straight on, right, left.
const TURNS: [usize; 3] = [0, 1, 3];
/// The directions of sight, as (ahead, right).
const RAYS: [(isize, isize); 7] = [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, -1), (0, -1), (1, -1)];

pub struct Snake {
    tiles: SnakeTiles,
    window: Window,
}

/// The cell that the trail would take from `head`, if the rules let it go that way.
pub fn next_cell(board: &Board, tiles: SnakeTiles, head: usize, heading: usize) -> Option<usize> {
    let is_laid = |cell: usize| board.tile(cell) == tiles.trail || board.tile(cell) == tiles.start;
    board.size().step(head, DIRECTIONS[heading % 4]).filter(|&cell| {
        !tiles.all().contains(board.tile(cell))
            && board.size().neighbours(cell).all(|near| near == head || !is_laid(near))
    })
}

impl Snake {
    pub fn new(tiles: SnakeTiles, window: Window) -> Self {
        Self { tiles, window }
    }

    pub fn spaces(&self) -> Spaces {
        let (flags, most_set) = (self.window.flags(), self.window.cells());
        let observation = InputShape { flags, most_set, numbers: 3 + 2 * RAYS.len() };
        Spaces { observation, actions: ActionSpace::one_of(TURNS.len()) }
    }

    pub fn start(&self, draft: &mut Draft, random: &mut Random) -> Cursor {
        let size = draft.problem.size;
        let cell = random.below(size.cells());
        // An end close to the start leaves no way out. A tiny grid may offer nothing better.
        let ends = std::iter::repeat_with(|| random.below(size.cells()));
        let end = ends.take(64).find(|&end| size.distance(cell, end) > 3);
        draft.set(end.unwrap_or((cell + size.cells() / 2) % size.cells()), self.tiles.end);
        draft.set(cell, self.tiles.start);
        draft.measure();
        Cursor { cell, heading: random.below(4), steps: 0 }
    }

    fn moves(&self, board: &Board, cursor: Cursor) -> [Option<usize>; 3] {
        TURNS.map(|turn| next_cell(board, self.tiles, cursor.cell, cursor.heading + turn))
    }

    pub fn observe(
        &self,
        draft: &Draft,
        cursor: Cursor,
        observation: &mut RowWriter,
        allowed: &mut [bool],
    ) {
        let (board, size) = (draft.board(), draft.board().size());
        let (ahead, right) = (DIRECTIONS[cursor.heading], DIRECTIONS[(cursor.heading + 1) % 4]);
        self.window.observe(board.level(), cursor.cell, [ahead, right], observation);
        let signed = |(x, y): (usize, usize)| (x as isize, y as isize);
        let (x, y) = signed(size.position(cursor.cell));
        let end =
            signed(size.position(board.nth(TileSet::of(self.tiles.end), 0).unwrap_or(cursor.cell)));
        let (dx, dy) = (end.0 - x, end.1 - y);
        for offset in
            [dx * ahead.0 + dy * ahead.1, dx * right.0 + dy * right.1, dx.abs() + dy.abs()]
        {
            observation.number(squash(offset));
        }
        for (forward, across) in RAYS {
            let (dx, dy) =
                (forward * ahead.0 + across * right.0, forward * ahead.1 + across * right.1);
            let (mut distance, mut is_trail) = (1, false);
            while let Some(cell) = size.cell_at(x + distance * dx, y + distance * dy) {
                is_trail =
                    board.tile(cell) == self.tiles.trail || board.tile(cell) == self.tiles.start;
                if is_trail {
                    break;
                }
                distance += 1;
            }
            observation.number(squash(distance));
            observation.number(f32::from(is_trail));
        }
        let moves = self.moves(board, cursor);
        allowed.copy_from_slice(&moves.map(|cell| cell.is_some() || moves == [None; 3]));
    }

    pub fn act(&self, draft: &mut Draft, cursor: &mut Cursor, action: usize) -> Outcome {
        cursor.heading = (cursor.heading + TURNS[action]) % 4;
        let Some(cell) = next_cell(draft.board(), self.tiles, cursor.cell, cursor.heading) else {
            return Outcome::Ended;
        };
        cursor.cell = cell;
        draft.set(cell, self.tiles.trail);
        draft.measure();
        let board = draft.board();
        let has_arrived =
            board.size().neighbours(cell).any(|near| board.tile(near) == self.tiles.end);
        let is_over = has_arrived || self.moves(board, *cursor) == [None; 3];
        if is_over { Outcome::Ended } else { Outcome::Continues }
    }
}
