//! Training a generator for a problem, as a job that runs on its own threads.

pub(crate) mod fitness;
pub(crate) mod hosted;
mod learner;
pub(crate) mod recipe;
mod run;
mod state;
mod trial;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use parking_lot::Mutex;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::error::{Error, ErrorKind, Result};
use crate::generate::{Generator, thread_count};
use crate::learn::checkpoint;
use crate::learn::dispatch::Dispatch;
use crate::learn::pool::{Pool, Worker};
use crate::level::problem::Problem;
pub use recipe::recipe_names;
use run::Run;

const NOT_SPREAD: &str = "only evolution with the library's own metrics is spread over machines. Run this on one, or spread a sweep of such runs.";

/// When a run ends. It counts what was done before a resume.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Budget {
    /// After this much time.
    Time(Duration),
    /// After this many decisions, rounded up to a whole update or generation. Such a run gives the same
    /// weights on any machine and thread count, however often it is stopped and resumed.
    Steps(u64),
    /// After this many generations of evolution. It is as repeatable as a run by steps.
    Generations(u64),
}

/// How to train. Start from `TrainOptions::default()`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct TrainOptions {
    /// By default 60 seconds, or on resuming, what the run was started with.
    pub budget: Option<Budget>,
    /// By default 0, or on resuming, what the run was started with.
    pub seed: Option<u64>,
    /// The number of threads, or 0 for one on each core.
    pub threads: usize,
    /// Where to keep the best model so far. The checkpoint goes beside it.
    pub out: Option<PathBuf>,
    /// Go on from the checkpoint beside `out`, or start afresh if there is none.
    pub resume: bool,
    /// The editor, the network and the learner: a name from [`recipe_names`], or the contents of a
    /// recipe file. By default PPO, or on resuming, what the run was started with.
    pub recipe: Option<Vec<u8>>,
    /// Where evolution sends its population to be judged.
    pub(crate) dispatch: Option<Dispatch>,
}

impl TrainOptions {
    /// Where the checkpoint is kept: `out` with `.checkpoint` added.
    pub fn checkpoint(&self) -> Option<PathBuf> {
        self.out.as_deref().map(|out: &Path| out.with_added_extension("checkpoint"))
    }

    /// Checks the budget and the paths, and returns where the model and the checkpoint go.
    pub(crate) fn files(&self) -> Result<Option<(PathBuf, PathBuf)>> {
        if matches!(
            self.budget,
            Some(Budget::Steps(0) | Budget::Generations(0) | Budget::Time(Duration::ZERO))
        ) {
            return Err(Error::argument("the training budget is 0. Give some seconds or steps."));
        }
        match &self.out {
            Some(out) if out.is_dir() || out.file_name().is_none() => {
                Err(Error::argument("this is a folder. Name the model's file.").in_file(out))
            }
            None if self.resume => {
                Err(Error::argument("there is nothing to resume from. Give the model's path."))
            }
            out => Ok(out.clone().zip(self.checkpoint())),
        }
    }

    /// The same for a run that hosts a scene.
    pub(crate) fn files_without_generations(&self) -> Result<Option<(PathBuf, PathBuf)>> {
        match self.budget {
            Some(Budget::Generations(_)) => Err(Error::argument(
                "this game is not trained by generations. Give seconds or steps.",
            )),
            _ if self.dispatch.is_some() => Err(Error::argument(NOT_SPREAD)),
            _ => self.files(),
        }
    }

    /// The checkpoint to go on from, if there is to be one. `identify` gives whether it has the recipe
    /// of these options, and its seed.
    pub(crate) fn resumed<T: DeserializeOwned>(
        &self,
        signature: &[u8; 8],
        identify: impl Fn(&T) -> Result<(bool, u64)>,
    ) -> Result<Option<T>> {
        let Some(path) = self.checkpoint().filter(|_| self.resume) else { return Ok(None) };
        let checked = |state: T| match (identify(&state)?, self.seed) {
            ((false, _), _) if self.recipe.is_some() => {
                Err(checkpoint::unusable("the checkpoint was trained with another recipe"))
            }
            ((_, own), Some(seed)) if seed != own => {
                Err(checkpoint::unusable(&format!("the checkpoint has seed {own}, not {seed}")))
            }
            _ => Ok(state),
        };
        let state = checkpoint::read(signature, &path).and_then(|it| it.map(checked).transpose());
        state.map_err(|error| error.in_file(path))
    }
}

/// How a run is going. Shares are from 0 to 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Progress {
    /// The share of the budget that is spent.
    pub done: f32,
    /// The decisions made.
    pub steps: u64,
    /// The time spent.
    pub seconds: f64,
    /// The decisions made each second since this job started.
    pub steps_per_second: f64,
    /// The share of raw attempts that were valid, in the latest trial.
    pub success: f32,
    /// The share of those valid levels that were unlike each other.
    pub diversity: f32,
    /// The yield of the generator that is kept: success times diversity, in its own trial.
    pub best_yield: f32,
    /// The share of raw attempts with a control set that were valid, in the latest trial. 0 if the
    /// problem has no controls.
    pub control: f32,
    /// The mean reward of an attempt, in the latest trial.
    pub mean_reward: f32,
    /// Whether fewer than 60% of the latest trial's valid levels were unlike each other.
    pub is_collapsing: bool,
    /// The generations that evolution has judged; 0 for PPO.
    pub generation: u64,
    /// The highest fitness in the latest generation.
    pub best_fitness: f32,
    /// The mean fitness in the latest generation.
    pub mean_fitness: f32,
    /// The policy's mean entropy in the latest update, in nats.
    pub entropy: f32,
    /// An estimate of how far that update moved the policy (Kullback-Leibler divergence).
    pub divergence: f32,
    /// The share of that update's samples that PPO clipped.
    pub clipped_share: f32,
    /// The share of the returns' variance that the critic foresaw.
    pub explained_variance: f32,
}

/// What a job shares with its owner.
#[derive(Default)]
struct Shared {
    is_cancelled: AtomicBool,
    progress: Mutex<Progress>,
    /// The figures after each round, kept only for a report.
    history: Option<Mutex<Vec<Progress>>>,
    best: Mutex<Option<Generator>>,
}

/// A training job. Dropping it cancels it and waits for its threads.
pub struct Training {
    shared: Arc<Shared>,
    worker: Worker<()>,
}

impl Training {
    /// Starts to train. Bad options and unusable checkpoints are reported here.
    pub fn start(problem: &Problem, options: &TrainOptions) -> Result<Self> {
        Self::begin(problem, options, Shared::default())
    }

    /// The same, keeping [`Training::history`].
    pub(crate) fn recorded(problem: &Problem, options: &TrainOptions) -> Result<Self> {
        Self::begin(
            problem,
            options,
            Shared { history: Some(Mutex::default()), ..Shared::default() },
        )
    }

    pub(crate) fn history(&self) -> Vec<Progress> {
        self.shared.history.as_ref().map(|history| history.lock().clone()).unwrap_or_default()
    }

    fn begin(problem: &Problem, options: &TrainOptions, shared: Shared) -> Result<Self> {
        let shared = Arc::new(shared);
        let start = state::Start::prepare(problem, options)?;
        *shared.progress.lock() = start.progress();
        let (job, threads) = (shared.clone(), thread_count(options.threads));
        let work = move || Pool::new(threads)?.run(|| Run::new(start, &job)?.train())?;
        Ok(Self { shared, worker: Worker::start(work)? })
    }

    /// The latest figures. It never waits.
    pub fn progress(&self) -> Progress {
        *self.shared.progress.lock()
    }

    /// The best generator so far, once there has been a trial.
    pub fn best(&self) -> Option<Generator> {
        self.shared.best.lock().clone()
    }

    /// Asks the job to save and stop. It returns at once.
    pub fn cancel(&self) {
        self.shared.is_cancelled.store(true, Ordering::Relaxed);
    }

    /// Whether the job has stopped, for any reason, so that [`Training::wait`] will not wait.
    pub fn is_finished(&self) -> bool {
        self.worker.is_finished()
    }

    /// Waits for the job to stop, and returns the best generator, or what stopped it.
    pub fn wait(&self) -> Result<Generator> {
        self.worker.wait()?;
        self.best()
            .ok_or_else(|| Error::new(ErrorKind::Internal, "training ended with no generator."))
    }

    pub(crate) fn stop(&self) {
        self.cancel();
        // An owner who wanted the outcome would have waited for it.
        let _ = self.wait();
    }
}

impl Drop for Training {
    fn drop(&mut self) {
        self.stop();
    }
}
