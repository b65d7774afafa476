//! Hill climbing on the goals' penalty. It repairs what a policy nearly finished, and makes levels
//! for problems that have no model.

mod moves;
mod trail;
mod tunnels;

use super::Origin;
use super::nearest::Nearest;
use crate::level::draft::Draft;
use crate::level::problem::Editor;
use crate::random::Random;

/// The tries without progress after which the first climb gives up. Each later climb has a quarter
/// more, so that easy problems restart early and hard ones still get long climbs.
const FIRST_PATIENCE: u64 = 400;
/// The work of a try, beside measuring it.
const TRY_WORK: u64 = 60;
/// Now and then a slightly worse level is kept, to get out of a dip.
const SLIP_CHANCE: f32 = 0.05;
const SLIP: f64 = 0.1;

/// Improves on `nearest` until it is valid or the draft's work reaches `budget`.
pub fn run(draft: &mut Draft, nearest: &mut Nearest, random: &mut Random, budget: u64) {
    let (mut moves, mut trail) = (moves::Moves::new(&draft.problem), Vec::new());
    let mut origin = if nearest.recall(draft) { Origin::Repair } else { Origin::Search };
    let editor = draft.problem.rules.editor;
    let mut patience = FIRST_PATIENCE;
    loop {
        if origin == Origin::Search {
            draft.scatter(random);
            draft.measure();
            nearest.consider(draft, origin);
        }
        let (mut lowest, mut idle) = (draft.penalty(), 0);
        while !nearest.is_valid() && draft.meter.work < budget && idle < patience {
            let limit = draft.penalty().min(lowest + SLIP)
                + if random.chance(SLIP_CHANCE) { SLIP } else { 0.0 };
            draft.meter.work += TRY_WORK;
            draft.try_edits(limit.max(draft.penalty()), |draft| match editor {
                Editor::Snake(tiles) if random.chance(0.75) => {
                    trail::regrow(draft, tiles, &mut trail, random)
                }
                _ => moves.make_one(draft, random),
            });
            idle += 1;
            if draft.penalty() < lowest {
                (lowest, idle) = (draft.penalty(), 0);
                nearest.consider(draft, origin);
            }
        }
        if nearest.is_valid() || draft.meter.work >= budget {
            return;
        }
        (origin, patience) = (Origin::Search, patience + patience / 4);
    }
}

/// A number from 1 to `most`, about as likely to be near 1 as near 10 or 100.
fn any_scale(most: usize, random: &mut Random) -> usize {
    let ceiling = 1 << random.below(most.max(1).ilog2() as usize + 2);
    1 + random.below(most.clamp(1, ceiling))
}
