//! Training a dungeon's solver, as a job on its own threads.

mod levels;
mod recipe;
mod run;

use super::solver::DungeonSolver;
use crate::tiles::TrainOptions;
use base::error::Result;
use learn::pool::Job;
pub use run::TrainingRun;

/// How a [`DungeonTraining`] is going.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct DungeonProgress {
    /// The share of the budget that is spent.
    pub done: f32,
    /// The decisions made.
    pub steps: u64,
    /// The time spent.
    pub seconds: f64,
    /// The curriculum's stage, from 0 to 4. Without a curriculum, 4.
    pub stage: u32,
    /// The share of the stage's last 200 games that were finished; NaN before the first.
    pub success: f32,
    /// The share of some unseen levels that the last saved solver finished; NaN before the first.
    pub unseen: f32,
}

/// A job that trains a [`DungeonSolver`]. Dropping it cancels it and waits for its threads.
pub struct DungeonTraining(Job<DungeonProgress, DungeonSolver>);

impl DungeonTraining {
    /// Starts to train. With no budget, the recipe's steps hold. `out` gets the latest solver.
    pub fn start(options: &TrainOptions) -> Result<Self> {
        let mut run = TrainingRun::new(options)?;
        Job::start(run.progress(), move |goes_on| run.train(goes_on)).map(Self)
    }

    /// The latest figures. It never waits.
    pub fn progress(&self) -> DungeonProgress {
        self.0.progress()
    }

    /// Asks the job to save and stop. It returns at once.
    pub fn cancel(&self) {
        self.0.cancel();
    }

    /// Whether the job has stopped, for any reason, so that [`DungeonTraining::wait`] will not wait.
    pub fn is_finished(&self) -> bool {
        self.0.worker.is_finished()
    }

    /// Waits for the job to stop, and returns the solver, or what stopped it.
    pub fn wait(&self) -> Result<DungeonSolver> {
        self.0.worker.wait()
    }
}

/// The test set of a recipe.
pub fn unseen(recipe: &str) -> Result<Vec<level::grid::Level>> {
    levels::unseen(&recipe::Recipe::new(Some(recipe.as_bytes()))?)
}
