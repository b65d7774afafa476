//! A dungeon run's checkpoint in version 1. These types must never change; [`learn::v1`] says why.

use std::time::Duration;

use base::error::Result;
use learn::checkpoint;
use learn::scene::v1::Description;
use learn::scene::{self, Snapshot};
use learn::v1::{self, Budget, Random};

learn::frozen! {
    struct Sight { view: usize, paths: bool }
    struct Terms { size: (usize, usize), sight: Sight, shaping: f32 }
    struct Recipe {
        description: Description, steps: u64, terms: Terms, levels: usize, unseen: usize,
        difficulty: (f64, f64), has_curriculum: bool, is_prioritised: bool,
    }
    struct Curriculum { stage: u32, latest: Vec<bool> }
    struct Priorities { met: Vec<(f32, u64)>, ranked: Vec<usize>, episodes: u64 }
    struct Record {
        recipe: Recipe, seed: u64, budget: Budget, steps: u64, elapsed: Duration,
        curriculum: Curriculum, priorities: Priorities, random: Random,
    }
}

pub fn migrate(body: &[u8]) -> Result<Vec<u8>> {
    let (old, scene): (Record, _) = v1::read(body)?;
    let record = v1::record(old.seed, &old.budget, old.steps, old.elapsed);
    // The trainer's state takes the fields that it knows from the old record.
    checkpoint::body(&(record, (&old, &old.random, Snapshot(scene::v1::migrate(scene)?))))
}
