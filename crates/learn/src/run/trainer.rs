//! What a kind of content supplies to the run, and what comes of it.

use std::path::{Path, PathBuf};
use std::time::Duration;

use base::error::Result;
use serde::{Deserialize, Serialize};

use super::options::Budget;
use crate::{dispatch::Stop, evolution::Fitness, learner::Statistics};

/// The decisions from one trial to the next, early in a run.
pub const TRIAL_PERIOD: u64 = 1 << 18;

/// Learns one kind of thing. The run sees to its budget, trials, files and stopping.
pub trait Trainer: Send {
    fn default_budget(&self) -> Budget;

    /// Plays and learns for a moment, and returns the decisions that count against the budget. `None` if
    /// it was told to stop, in which case [`Trainer::save`] must give what it gave before.
    fn advance(&mut self, clock: &Clock, should_stop: Stop) -> Result<Option<u64>>;

    /// The generations that have been judged. `None` if it does not evolve.
    fn generation(&self) -> Option<u64>;

    /// The share of the run that is over.
    fn done(&self, clock: &Clock) -> f64 {
        clock.spent()
    }

    /// A resumed run has been given another budget.
    fn on_new_budget(&mut self) {}

    /// The fewest decisions from one trial to the next.
    fn trial_period(&mut self) -> Result<u64> {
        Ok(TRIAL_PERIOD)
    }

    /// Tries the policy as it is now. `None` if it was told to stop.
    fn trial(&mut self, _clock: &Clock, _should_stop: Stop) -> Result<Option<Trial>> {
        Ok(Some(Trial::default()))
    }

    /// Whether its trials can be compared. If not, as under a curriculum or against a rival that learns
    /// too, the run keeps the latest models and not the best.
    fn keeps_best(&self) -> bool {
        false
    }

    /// Whether it makes both a generator and a solver.
    fn has_two_models(&self) -> bool {
        false
    }

    fn models(&mut self, clock: &Clock) -> Result<Models>;

    /// Fills in its own figures.
    fn report(&self, progress: &mut Progress);

    /// Everything that the rest of the run depends on, from [`crate::checkpoint::body`].
    fn save(&mut self) -> Result<Vec<u8>>;
}

/// How far a run has come, counting what was done before a resume.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Clock {
    pub budget: Budget,
    pub steps: u64,
    pub generation: u64,
    pub elapsed: Duration,
}

impl Clock {
    /// The share of the budget that is spent.
    pub fn spent(&self) -> f64 {
        let share = match self.budget {
            Budget::Time(time) => self.elapsed.div_duration_f64(time),
            Budget::Steps(steps) => self.steps as f64 / steps as f64,
            Budget::Generations(count) => self.generation as f64 / count as f64,
        };
        share.min(1.0)
    }
}

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Trial {
    /// The greater is the better, and the second number breaks ties.
    pub worth: (f64, f64),
    pub yielded: f32,
}

/// The model files that a run has made.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Models {
    /// `None` if it trained a solver alone.
    #[serde(with = "serde_bytes")]
    pub generator: Option<Vec<u8>>,
    /// `None` if it trained a generator alone.
    #[serde(with = "serde_bytes")]
    pub solver: Option<Vec<u8>>,
}

impl Models {
    /// Where the solver of the generator at `model` is kept: `car.onnx` has `car.solver.onnx`.
    pub fn solver_path(model: &Path) -> PathBuf {
        match model.extension() {
            Some(extension) if extension == "onnx" => model.with_extension("solver.onnx"),
            _ => model.with_added_extension("solver.onnx"),
        }
    }

    /// Each file that a run with this `out` writes, and its contents. The first is `out` itself.
    pub fn files(&self, out: &Path) -> impl Iterator<Item = (PathBuf, &[u8])> {
        let models = self.generator.iter().chain(&self.solver).map(Vec::as_slice);
        [out.to_owned(), Self::solver_path(out)].into_iter().zip(models)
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
    /// The share of raw attempts that were valid, in the latest trial. For a solver, the share of recent
    /// games that it finished; NaN before the first.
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
    /// For a solver with a curriculum, such as the dungeon's: its stage, from 0 to 4.
    pub stage: Option<u32>,
    /// For such a solver: the share of some unseen levels that it finished, in the latest trial.
    pub unseen: Option<f32>,
    /// For tracks: the share that the solver lately finished at its first try, at difficulties from 0 to 1
    /// in quarters. NaN where there have been none.
    pub success_by_difficulty: Option<[f32; 5]>,
}

impl Progress {
    #[doc(hidden)]
    pub fn set_health(&mut self, health: Statistics) {
        let Statistics { entropy, divergence, clipped_share, explained_variance } = health;
        *self = Self { entropy, divergence, clipped_share, explained_variance, ..*self };
    }

    #[doc(hidden)]
    pub fn set_fitness(&mut self, fitness: Fitness) {
        (self.best_fitness, self.mean_fitness) = (fitness.best, fitness.mean);
    }
}
