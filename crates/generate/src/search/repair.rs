//! Mends a level with few edits: climb to a valid one, undo what was not needed, and try again.

use super::Climber;
use crate::Origin;
use crate::nearest::Nearest;
use base::random::Random;
use level::draft::Draft;
use level::grid::Level;

/// Once a level has been mended, this much more work goes into finding a smaller repair.
const THRIFT_WORK: u64 = 4_000_000;
const MOST_REPAIRS: usize = 64;
/// Every pair of edits is tried on a level that has at most this many.
const MOST_PAIRED: usize = 256;
const FIRST_PATIENCE: u64 = 100;

pub fn run(
    draft: &mut Draft,
    nearest: &mut Nearest,
    start: &Level,
    random: &mut Random,
    mut budget: u64,
) {
    let restart = |draft: &mut Draft| {
        draft.load(&start.tiles);
        draft.measure();
    };
    restart(draft);
    try_single_edits(draft, (budget / 2).min(THRIFT_WORK), random);
    nearest.consider(draft, Origin::Repair);
    let (kinds, edits) =
        (draft.problem.tiles().len(), start.tiles.len() * draft.problem.tiles().len());
    let limit = (budget / 2).min(2 * THRIFT_WORK);
    for first in (0..edits).filter(|_| edits <= MOST_PAIRED) {
        if nearest.is_valid() || draft.meter.work >= limit {
            break;
        }
        restart(draft);
        draft.set(first / kinds, (first % kinds) as u8);
        draft.measure();
        try_single_edits(draft, limit, random);
        nearest.consider(draft, Origin::Repair);
    }
    if nearest.is_valid() {
        return;
    }
    let (mut climber, mut edited) = (Climber::new(&draft.problem), Vec::new());
    let (mut fewest, mut repairs, mut patience) = (usize::MAX, 0, FIRST_PATIENCE);
    while draft.meter.work < budget && repairs < MOST_REPAIRS && fewest > 2 {
        restart(draft);
        if let Some(trail) = climber.trail.as_mut().filter(|_| random.chance(0.75)) {
            draft.try_edits(draft.penalty(), |draft| trail.mend(draft, random));
        }
        climber.climb(draft, nearest, Origin::Repair, (patience, budget), random);
        if !draft.is_valid() {
            patience += patience / 4;
            continue;
        }
        budget = budget.min(draft.meter.work + THRIFT_WORK);
        repairs += 1;
        undo_needless(draft, start, &mut edited, random, budget);
        if edited.len() < fewest {
            fewest = edited.len();
            nearest.keep(draft, Origin::Repair);
        }
    }
}

/// Leaves the draft valid if it is, or if one edit makes it so.
fn try_single_edits(draft: &mut Draft, budget: u64, random: &mut Random) {
    let (cells, kinds) = (draft.problem.size.cells(), draft.problem.tiles().len());
    let first = random.below(cells * kinds);
    for edit in (first..cells * kinds).chain(0..first) {
        if draft.is_valid() || draft.meter.work >= budget {
            return;
        }
        draft.meter.work += 8;
        draft.try_edits(0.0, |draft| draft.set(edit / kinds, (edit % kinds) as u8));
    }
}

/// Gives cells of a valid draft their first tiles back, while it stays valid. `edited` gets the rest.
fn undo_needless(
    draft: &mut Draft,
    start: &Level,
    edited: &mut Vec<usize>,
    random: &mut Random,
    budget: u64,
) {
    let differs = |draft: &Draft, cell: usize| {
        draft.board().tile(cell) != start.tiles[cell] && !draft.is_pinned(cell)
    };
    edited.clear();
    edited.extend((0..start.tiles.len()).filter(|&cell| differs(draft, cell)));
    let mut idle = 0;
    // Edits that only hold together, such as a key's two cells, must be undone together.
    while idle < 4 * edited.len() && draft.meter.work < budget {
        let first = edited[idle % edited.len()];
        let others = [(); 2].map(|()| edited[random.below(edited.len())]);
        let cells = [first].into_iter().chain(others).take(1 + (idle / edited.len()).min(2));
        draft.try_edits(0.0, |draft| cells.for_each(|cell| draft.set(cell, start.tiles[cell])));
        let before = edited.len();
        edited.retain(|&cell| differs(draft, cell));
        draft.meter.work += 8 + before as u64;
        idle = if edited.len() < before { idle % before } else { idle + 1 };
    }
}
