//! A track run's checkpoint in version 1. These types must never change; [`learn::v1`] says why.

use std::time::Duration;

use base::error::Result;
use learn::checkpoint;
use learn::scene::v1::Description;
use learn::scene::{self, Snapshot};
use learn::v1::{self, Budget, convert};

use super::{arena::Lanes, trainer::State};

learn::frozen! {
    enum Source { Adversarial, Rules, Fixed }
    struct Recipe {
        description: Description, steps: u64, source: Source, warm_up: f32, tuning: f32, sight: usize,
        retries: u32, penalty: f32, stalling: f32, passing: f32, hurry: f32,
    }
    struct Record {
        game: String, recipe: Recipe, seed: u64, budget: Budget, steps: (u64, u64), elapsed: Duration,
        tally: [(f32, f32); 5],
    }
}

pub fn migrate(body: &[u8]) -> Result<Vec<u8>> {
    let (old, scene): (Record, _) = v1::read(body)?;
    let (steps, tuning_steps) = old.steps;
    let record = v1::record(old.seed, &old.budget, steps, old.elapsed);
    let lanes = Lanes::new(convert(&old.tally)?);
    let state = State { game: old.game, tuning_steps };
    checkpoint::body(&(record, (state, old.recipe, lanes, Snapshot(scene::v1::migrate(scene)?))))
}
