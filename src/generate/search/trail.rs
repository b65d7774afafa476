//! Search's move for snake problems: cut the trail somewhere, and grow it again at random.

use super::any_scale;
use crate::games::snake::next_cell;
use crate::level::draft::Draft;
use crate::level::problem::SnakeTiles;
use crate::level::tiles::TileSet;
use crate::random::Random;

const TURN_CHANCE: f32 = 0.3;

/// The end tile goes wherever the new trail stops. `trail` is scratch space.
pub fn regrow(draft: &mut Draft, tiles: SnakeTiles, trail: &mut Vec<usize>, random: &mut Random) {
    let size = draft.problem.size;
    let erase = |draft: &mut Draft, cell: usize, random: &mut Random| {
        let tile = draft.problem.rules.common_tile(random);
        draft.set(cell, tile);
    };
    if let Some(end) = draft.board().nth(TileSet::of(tiles.end), 0) {
        erase(draft, end, random);
    }
    let start = draft
        .board()
        .nth(TileSet::of(tiles.start), 0)
        .unwrap_or_else(|| random.below(size.cells()));
    draft.set(start, tiles.start);
    follow(draft, tiles, start, trail);
    let kept = trail.len() + 1 - any_scale(trail.len(), random);
    trail[kept..].iter().for_each(|&cell| erase(draft, cell, random));

    let (mut head, mut heading) = (trail[kept - 1], random.below(4));
    let growth = any_scale(size.cells() / 2, random);
    draft.meter.work += 4 * trail.len() as u64;
    for _ in 0..growth {
        let side = 1 + 2 * random.below(2);
        let turns = if random.chance(TURN_CHANCE) {
            [side, side + 2, 0, 2]
        } else {
            [0, side, side + 2, 2]
        };
        let open = |turn| {
            Some((next_cell(draft.board(), tiles, head, heading + turn)?, (heading + turn) % 4))
        };
        let Some(next) = turns.into_iter().find_map(open) else { break };
        (head, heading) = next;
        draft.set(head, tiles.trail);
        draft.meter.work += 16;
    }
    if head != start {
        draft.set(head, tiles.end);
    }
}

/// Writes the trail's cells in order. It never touches itself, so there is one way on.
fn follow(draft: &Draft, tiles: SnakeTiles, start: usize, trail: &mut Vec<usize>) {
    let (board, mut behind) = (draft.board(), start);
    let onward = |&cell: &usize| {
        let from = std::mem::replace(&mut behind, cell);
        board.size().neighbours(cell).find(|&near| near != from && board.tile(near) == tiles.trail)
    };
    trail.clear();
    trail.extend(std::iter::successors(Some(start), onward).take(board.size().cells()));
}
