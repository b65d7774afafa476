//! Training a game's generator and solver against each other.

mod arena;
mod lane;
pub(super) mod recipe;
mod trainer;
mod v1;

use base::error::Result;
use learn::checkpoint::Format;
use learn::run::{Run, TrainOptions};

use super::game;
use recipe::Recipe;
use trainer::TrackTrainer;

const FORMAT: Format = Format { signature: b"LSMTRACK", from_v1: v1::migrate };

pub fn open(game: &str, options: &TrainOptions) -> Result<Run> {
    options.require_one_machine()?;
    let game = game::named(game)?;
    let recipe = Recipe::new(game, options.recipe.as_deref())?;
    Run::open(&FORMAT, options, |seed, saved| TrackTrainer::new(game, recipe, options, seed, saved))
}
