//! Training a generator for any problem of tiles.

pub mod environment;
pub mod fitness;
mod improver;
mod recipe;
mod trainer;
mod trial;
mod v1;

use base::error::Result;
use learn::checkpoint::Format;
use learn::run::{Run, TrainOptions};
use level::problem::Problem;

pub use recipe::recipe_names;
use trainer::TileTrainer;

const FORMAT: Format = Format { signature: b"LSMCHECK", from_v1: v1::migrate };

pub fn open(problem: &Problem, options: &TrainOptions) -> Result<Run> {
    let recipe = trainer::checked_recipe(problem, options)?;
    Run::open(&FORMAT, options, |seed, saved| {
        TileTrainer::new(problem, recipe, options, seed, saved)
    })
}
