//! Training a generator for a problem, as a job that runs on its own threads.

pub mod fitness;
pub mod hosted;
mod learner;
mod options;
pub mod recipe;
mod run;
mod state;
mod trial;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use parking_lot::Mutex;
use serde::{Deserialize, Serialize};

use base::error::{Error, ErrorKind, Result};
use base::threads::thread_count;
use generate::Generator;
use learn::pool::{Pool, Worker};
use level::problem::Problem;
pub use options::{Budget, TrainOptions};
pub use recipe::recipe_names;
use run::Run;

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
    pub fn recorded(problem: &Problem, options: &TrainOptions) -> Result<Self> {
        Self::begin(
            problem,
            options,
            Shared { history: Some(Mutex::default()), ..Shared::default() },
        )
    }

    pub fn history(&self) -> Vec<Progress> {
        self.shared.history.as_ref().map(|history| history.lock().clone()).unwrap_or_default()
    }

    fn begin(problem: &Problem, options: &TrainOptions, shared: Shared) -> Result<Self> {
        let shared = Arc::new(shared);
        let start = state::Start::prepare(problem, options)?;
        *shared.progress.lock() = start.record.progress();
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

    pub fn stop(&self) {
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
