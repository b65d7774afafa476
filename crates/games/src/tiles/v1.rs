//! A tile run's checkpoint in version 1. These types must never change; [`learn::v1`] says why.

use std::time::Duration;

use base::error::Result;
use learn::checkpoint;
use learn::run::Models;
use learn::v1::{self, Budget, Learner, Population, Ppo, Random, Settings, convert};

use super::{improver, trainer, trial};

learn::frozen! {
    #[serde(rename_all = "snake_case")]
    enum Editor {
        Narrow, Turtle, Wide, Snake, WangSnnSnake, WangDnnSnake, WangCnnSnake, WangSparseSnake,
        WangTurtle, Mover,
    }
    struct Layout { editor: Editor, window: u8, passes: u8, change_budget: Option<f32> }
    struct Recipe {
        layout: Layout, settings: Settings, edit_cost: Option<f32>, sizes: Vec<(usize, usize)>,
    }
    struct Score {
        steps: u64, attempts: u32, valid: u32, distinct: u32, controlled: (u32, u32), penalty: f64,
        reward: f32,
    }
    struct Record {
        problem: String, recipe: Recipe, seed: u64, budget: Budget, steps: u64, rounds: u64,
        edit_cost: f32, elapsed: Duration, latest: Option<Score>, best: Option<(Score, Vec<u8>)>,
    }
    struct Cursor { cell: usize, heading: usize, steps: usize, changes: usize, first_regions: usize }
    struct Game {
        tiles: Vec<u8>, requests: Vec<(usize, f64)>, cursor: Cursor, paid_penalty: f64, skill: f32,
    }
    enum Snapshot { Gradient(Box<Ppo>, Vec<(Game, Random)>), Evolution(Population) }
}

pub fn migrate(body: &[u8]) -> Result<Vec<u8>> {
    let ((old, snapshot), _): ((Record, Snapshot), _) = v1::read(body)?;
    let state: trainer::State = convert(&old)?;
    let snapshot = match snapshot {
        Snapshot::Gradient(ppo, games) => {
            improver::Snapshot::Gradient(convert(&Learner::Ppo(*ppo))?, convert(&games)?)
        }
        Snapshot::Evolution(population) => improver::Snapshot::Evolution(convert(&population)?),
    };
    let mut record = v1::record(old.seed, &old.budget, old.steps, old.elapsed);
    record.tried_at = old.latest.map_or(0, |score| score.steps);
    if let Some((score, model)) = old.best {
        let trial = convert::<trial::Score>(&score)?.as_trial(state.recipe.layout);
        record.best = Some((trial, base::with_defaults!(Models { generator: Some(model) })));
    }
    checkpoint::body(&(record, (state, snapshot)))
}
