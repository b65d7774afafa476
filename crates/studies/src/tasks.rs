//! The training runs of studies, each of which can be done on any machine.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use base::error::Result;
use games::dungeon::DungeonPlaytest;
use games::dungeon::train::TrainingRun;
use games::tiles::{Budget, Progress, TrainOptions, Training};
use games::track::{self, TrackProgress};
use learn::dispatch::{Stop, Task};

/// The points on a track's curve.
const POINTS: f32 = 50.0;

#[derive(Serialize, Deserialize)]
pub struct Order {
    recipe: String,
    budget: Budget,
    seed: u64,
}

impl Order {
    /// `recipe` needs no version.
    pub fn new(recipe: &Value, budget: Budget, seed: u64) -> Self {
        let mut recipe = recipe.clone();
        recipe["version"] = json!(1);
        Self { recipe: recipe.to_string(), budget, seed }
    }

    fn options(&self, threads: usize) -> TrainOptions {
        base::with_defaults!(TrainOptions {
            budget: Some(self.budget),
            seed: Some(self.seed),
            threads,
            recipe: Some(self.recipe.clone().into_bytes()),
        })
    }
}

#[derive(Serialize, Deserialize)]
pub struct TileTask {
    pub problem: String,
    pub order: Order,
    pub threads: usize,
}

impl Task for TileTask {
    const SIGNATURE: &[u8; 8] = b"LSMTILES";
    /// The model that was kept, the figures after each round, and the last.
    type Outcome = (Vec<u8>, Vec<Progress>, Progress);

    fn run(&self, should_stop: Stop) -> Result<Option<Self::Outcome>> {
        let training = Training::recorded(
            &games::builtin::parse_problem(self.problem.as_bytes())?,
            &self.order.options(self.threads),
        )?;
        while !training.is_finished() {
            if should_stop() {
                return Ok(None);
            }
            std::thread::sleep(Duration::from_millis(10));
        }
        Ok(training
            .wait()?
            .to_bytes()
            .map(|model| (model, training.history(), training.progress())))
    }
}

#[derive(Serialize, Deserialize)]
pub struct TrackTask {
    pub game: String,
    pub order: Order,
}

impl Task for TrackTask {
    const SIGNATURE: &[u8; 8] = b"LSMRIVAL";
    /// The generator's model if there is one, the solver's, and their curve.
    type Outcome = (Option<Vec<u8>>, Vec<u8>, Vec<TrackProgress>);

    fn run(&self, should_stop: Stop) -> Result<Option<Self::Outcome>> {
        let mut history = Vec::new();
        let generator = track::train::train(&self.game, &self.order.options(1), |progress| {
            if progress.done * POINTS >= history.len() as f32 {
                history.push(progress);
            }
            !should_stop()
        })?;
        Ok((!should_stop()).then(|| (generator.to_bytes(), generator.solver().to_bytes(), history)))
    }
}

#[derive(Serialize, Deserialize)]
pub struct SolverTask {
    pub order: Order,
    /// The games by which it is judged on its own levels.
    pub own_games: usize,
}

impl Task for SolverTask {
    const SIGNATURE: &[u8; 8] = b"LSMMAZES";
    /// On its own levels, and on unseen ones.
    type Outcome = [DungeonPlaytest; 2];

    fn run(&self, should_stop: Stop) -> Result<Option<Self::Outcome>> {
        let mut run = TrainingRun::new(&self.order.options(1))?;
        let solver = run.train(|_| !should_stop())?;
        if should_stop() {
            return Ok(None);
        }
        let own = &run.levels[..self.own_games.clamp(1, run.levels.len())];
        let runs = self.own_games / own.len();
        Ok(Some([solver.playtest_on(1, own, runs, 0)?, solver.playtest_on(1, &run.unseen, 1, 0)?]))
    }
}
