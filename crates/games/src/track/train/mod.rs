//! Training a game's generator and solver against each other, as a job on its own threads.

mod arena;
mod lane;
pub(super) mod recipe;
mod run;

use std::path::{Path, PathBuf};

use super::game;
use super::generator::TrackGenerator;
use crate::tiles::TrainOptions;
use base::error::Result;
use learn::pool::Job;
use run::TrainingRun;

/// How a [`TrackTraining`] is going.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct TrackProgress {
    /// The share of the run that is over.
    pub done: f32,
    /// The decisions that the solver has learnt from.
    pub steps: u64,
    /// The time spent.
    pub seconds: f64,
    /// The share of recent tracks that the solver finished at its first try, at difficulties from 0 to 1
    /// in quarters. NaN where there have been none. The rules' tracks count as 0.5.
    pub success: [f32; 5],
}

/// A job that trains a generator and a solver. Dropping it cancels it and waits for its threads.
pub struct TrackTraining(Job<TrackProgress, TrackGenerator>);

/// Trains on this thread, for as long as `goes_on` says so.
pub fn train(
    game: &str,
    options: &TrainOptions,
    goes_on: impl FnMut(TrackProgress) -> bool,
) -> Result<TrackGenerator> {
    TrainingRun::new(game::named(game)?, options)?.train(goes_on)
}

impl TrackTraining {
    /// Starts to train for one of `track_names`. A budget's steps are those that
    /// the solver learns from; with no budget, the recipe's hold. `out` gets the latest generator, and
    /// [`solver_path`](Self::solver_path) the solver; if the recipe trains a solver alone, `out` gets that.
    pub fn start(game: &str, options: &TrainOptions) -> Result<Self> {
        let run = TrainingRun::new(game::named(game)?, options)?;
        Job::start(run.progress(), move |goes_on| run.train(goes_on)).map(Self)
    }

    /// Where the solver of the generator at `model` is kept: `car.onnx` has `car.solver.onnx`.
    pub fn solver_path(model: &Path) -> PathBuf {
        match model.extension() {
            Some(extension) if extension == "onnx" => model.with_extension("solver.onnx"),
            _ => model.with_added_extension("solver.onnx"),
        }
    }

    /// The latest figures. It never waits.
    pub fn progress(&self) -> TrackProgress {
        self.0.progress()
    }

    /// Asks the job to save and stop. It returns at once.
    pub fn cancel(&self) {
        self.0.cancel();
    }

    /// Whether the job has stopped, for any reason, so that [`TrackTraining::wait`] will not wait.
    pub fn is_finished(&self) -> bool {
        self.0.worker.is_finished()
    }

    /// Waits for the job to stop, and returns the generator with its solver, or what stopped it.
    pub fn wait(&self) -> Result<TrackGenerator> {
        self.0.worker.wait()
    }
}
