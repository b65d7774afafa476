//! Training a dungeon's solver.

pub mod levels;
mod recipe;
mod trainer;
mod v1;

use base::error::Result;
use generate::Generator;
use learn::checkpoint::Format;
use learn::run::{Run, TrainOptions};

pub use recipe::Recipe;
use trainer::DungeonTrainer;

const FORMAT: Format = Format { signature: b"LSMSOLVE", from_v1: v1::migrate };

pub fn open(generator: &Generator, options: &TrainOptions) -> Result<Run> {
    options.require_one_machine()?;
    let recipe = Recipe::new(options.recipe.as_deref())?;
    Run::open(&FORMAT, options, |seed, saved| {
        DungeonTrainer::new(generator, recipe, options, seed, saved)
    })
}
