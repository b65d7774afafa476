//! The training runs of studies, each of which can be done on any machine.

use std::time::Duration;

use base::error::Result;
use games::dungeon::train::{Recipe, levels};
use games::dungeon::{DungeonPlaytest, DungeonSolver, maze};
use games::registry;
use learn::dispatch::{Stop, Task};
use learn::run::{Budget, Job, Models, Progress, TrainOptions};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

#[derive(Serialize, Deserialize)]
pub struct TrainingTask {
    /// A built-in name, or the text of a problem.
    pub game: String,
    pub recipe: String,
    pub budget: Budget,
    pub seed: u64,
    pub threads: usize,
}

impl TrainingTask {
    /// On one thread. `recipe` needs no version.
    pub fn new(game: &str, recipe: &Value, budget: Budget, seed: u64) -> Self {
        let mut recipe = recipe.clone();
        recipe["version"] = json!(1);
        Self { game: game.to_owned(), recipe: recipe.to_string(), budget, seed, threads: 1 }
    }
}

impl Task for TrainingTask {
    const SIGNATURE: &[u8; 8] = b"LSMTRAIN";
    /// The models that were kept, and the run's figures from its start to its end.
    type Outcome = (Models, Vec<Progress>);

    fn run(&self, should_stop: Stop) -> Result<Option<Self::Outcome>> {
        let options = base::with_defaults!(TrainOptions {
            budget: Some(self.budget),
            seed: Some(self.seed),
            threads: self.threads,
            recipe: Some(self.recipe.clone().into_bytes()),
        });
        let job = Job::start(registry::named_or_described(&self.game)?.train(&options)?)?;
        while !job.is_finished() {
            if should_stop() {
                return Ok(None);
            }
            std::thread::sleep(Duration::from_millis(10));
        }
        Ok(Some((Models::clone(&*job.wait()?), job.history())))
    }
}

/// Trains a dungeon's solver, and judges it.
#[derive(Serialize, Deserialize)]
pub struct SolverTask {
    training: TrainingTask,
    /// The games by which it is judged on its own levels.
    own_games: usize,
}

impl SolverTask {
    pub fn new(recipe: &Value, budget: Budget, seed: u64, own_games: usize) -> Self {
        Self { training: TrainingTask::new(maze::NAME, recipe, budget, seed), own_games }
    }
}

impl Task for SolverTask {
    const SIGNATURE: &[u8; 8] = b"LSMMAZES";
    /// On its own levels, and on unseen ones.
    type Outcome = [DungeonPlaytest; 2];

    fn run(&self, should_stop: Stop) -> Result<Option<Self::Outcome>> {
        let Some((models, history)) = self.training.run(should_stop)? else { return Ok(None) };
        let solver = DungeonSolver::from_bytes(models.solver.unwrap_or_default())?;
        let recipe = Recipe::new(Some(self.training.recipe.as_bytes()))?;
        let (unseen, stage) = (levels::unseen(&recipe)?, history.last().and_then(|it| it.stage));
        let mut own = levels::training(&recipe, self.training.seed, stage.unwrap_or(0), &unseen)?;
        own.truncate(self.own_games.max(1));
        let runs = self.own_games / own.len();
        Ok(Some([solver.playtest_on(1, &own, runs, 0)?, solver.playtest_on(1, &unseen, 1, 0)?]))
    }
}
