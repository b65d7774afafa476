//! The sets of levels that a solver is trained and tested on.

use base::error::{Error, Result};
use base::random::Random;
use generate::repeats::Repeats;
use learn::curriculum::LAST_STAGE;
use level::grid::Level;

use super::recipe::Recipe;
use crate::dungeon::maze::Maze;

/// Starts the seeds of the test set, which is the same for every run.
const UNSEEN: u64 = 0x756e_7365_656e;

/// `count` levels, none of which is another or is in `taken`. `share` scales their difficulty.
fn set(
    recipe: &Recipe,
    (count, share): (usize, f64),
    mut seeds: Random,
    taken: &[Level],
) -> Result<Vec<Level>> {
    let (mut repeats, mut levels) = (Repeats::of(taken), Vec::new());
    let lack =
        "there are not so many different dungeons of this size. Lower \"levels\" and \"unseen\".";
    let (least, most) = recipe.difficulty;
    while levels.len() < count {
        let difficulty = share * (least + (most - least) * f64::from(seeds.unit()));
        let level =
            Maze::of_difficulty(difficulty).plan(recipe.terms.size())?.dig(seeds.seed(), None);
        if repeats.is_new(&level).ok_or_else(|| Error::argument(lack))? {
            levels.push(level);
        }
    }
    Ok(levels)
}

pub fn unseen(recipe: &Recipe) -> Result<Vec<Level>> {
    set(recipe, (recipe.unseen, 1.0), Random::new(UNSEEN), &[])
}

/// The training set at one stage of the curriculum.
pub fn training(recipe: &Recipe, seed: u64, stage: u32, unseen: &[Level]) -> Result<Vec<Level>> {
    let share = f64::from(stage) / f64::from(LAST_STAGE);
    set(recipe, (recipe.levels, share), Random::new(seed), unseen)
}
