//! Everything that a run needs in order to go on, and finding it again.

use std::path::PathBuf;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::learner::Snapshot;
use super::options::NOT_SPREAD;
use super::recipe::Recipe;
use super::trial::Score;
use super::{Budget, Progress, TrainOptions};
use base::error::{Error, ErrorKind, Result};
use learn::checkpoint;
use learn::dispatch::Dispatch;
use learn::settings::Algorithm;
use level::problem::Problem;

pub const SIGNATURE: &[u8; 8] = b"LSMCHECK";
const DEFAULT_BUDGET: Budget = Budget::Time(Duration::from_secs(60));

/// The least and the most that an edit costs, and the diversity that the cost is steered towards.
const EDIT_COSTS: (f32, f32) = (0.01, 0.4);
const WANTED_DIVERSITY: f32 = 0.95;

/// What a run is, and how far it has come.
#[derive(Clone, Serialize, Deserialize)]
pub struct Record {
    pub problem: String,
    pub recipe: Recipe,
    pub seed: u64,
    pub budget: Budget,
    pub steps: u64,
    /// Updates, or generations.
    pub rounds: u64,
    pub edit_cost: f32,
    pub elapsed: Duration,
    /// The latest trial.
    pub latest: Option<Score>,
    /// The best trial, and the model file of the policy that made it.
    pub best: Option<(Score, Vec<u8>)>,
}

impl Record {
    /// The share of the budget that is spent.
    pub fn done(&self) -> f32 {
        let share = match self.budget {
            Budget::Time(time) => self.elapsed.as_secs_f64() / time.as_secs_f64(),
            Budget::Steps(steps) => self.steps as f64 / steps as f64,
            Budget::Generations(count) => self.rounds as f64 / count as f64,
        };
        share.min(1.0) as f32
    }

    /// A policy that repeats itself is charged more for each edit, so that it spares its random start.
    pub fn steer_edit_cost(&mut self, score: Score) {
        if let Some(diversity) = score.known_diversity().filter(|_| self.recipe.edit_cost.is_none())
        {
            let factor = 1.0 + 2.0 * (WANTED_DIVERSITY - diversity);
            self.edit_cost = (self.edit_cost * factor).clamp(EDIT_COSTS.0, EDIT_COSTS.1);
        }
    }

    /// It is an error if this run, from a checkpoint, cannot go on with `problem`.
    fn require_problem(&self, problem: &Problem) -> Result<()> {
        let earlier = crate::builtin::parse_problem(self.problem.as_bytes())
            .map_err(|_| checkpoint::damaged())?;
        if earlier != *problem {
            return Err(checkpoint::unusable(&format!(
                "the checkpoint is for {:?} as it was then, and this problem differs",
                earlier.name()
            )));
        }
        self.recipe.spaces(problem).map(drop).map_err(|_| checkpoint::damaged())
    }

    pub fn is_spent(&self) -> bool {
        match self.budget {
            Budget::Time(time) => self.elapsed >= time,
            Budget::Steps(steps) => self.steps >= steps,
            Budget::Generations(count) => self.rounds >= count,
        }
    }

    pub fn progress(&self) -> Progress {
        let latest = self.latest.unwrap_or_default();
        Progress {
            done: self.done(),
            steps: self.steps,
            seconds: self.elapsed.as_secs_f64(),
            success: latest.success(),
            diversity: latest.diversity(),
            best_yield: self.best.as_ref().map_or(0.0, |(score, _)| score.yielded()),
            control: latest.control().unwrap_or(0.0),
            mean_reward: latest.reward,
            is_collapsing: latest.is_collapsing(),
            ..Progress::default()
        }
    }
}

/// A run that has been checked and is ready to begin.
pub struct Start {
    pub problem: Problem,
    pub record: Record,
    pub snapshot: Option<Snapshot>,
    /// Where the model and the checkpoint go.
    pub files: Option<(PathBuf, PathBuf)>,
    pub dispatch: Option<Dispatch>,
}

impl Start {
    pub fn prepare(problem: &Problem, options: &TrainOptions) -> Result<Self> {
        let files = options.files()?;
        problem.require_host()?;
        if let Some(cause) = problem.contradiction() {
            return Err(Error::new(
                ErrorKind::Problem,
                format!("no level can meet the goals: {cause}. Change them before training."),
            ));
        }
        let recipe = Recipe::new(problem, options.recipe.as_deref())?;
        let identify = |(record, _): &(Record, Snapshot)| {
            record.require_problem(problem).map(|()| (record.recipe == recipe, record.seed))
        };
        let (record, snapshot) = options.resumed(SIGNATURE, identify)?.unzip();
        let mut record = record.unwrap_or_else(|| Record {
            problem: problem.source().to_owned(),
            edit_cost: recipe.edit_cost.unwrap_or(EDIT_COSTS.0),
            recipe,
            rounds: 0,
            seed: options.seed.unwrap_or(0),
            budget: DEFAULT_BUDGET,
            steps: 0,
            elapsed: Duration::ZERO,
            latest: None,
            best: None,
        });
        record.budget = options.budget.unwrap_or(record.budget);
        if matches!(record.budget, Budget::Generations(_))
            && record.recipe.settings.algorithm == Algorithm::Ppo
        {
            return Err(Error::argument(
                "PPO has no generations. Give seconds or steps, or evolve.",
            ));
        }
        let dispatch = options.dispatch.clone();
        if dispatch.is_some()
            && (record.recipe.settings.algorithm == Algorithm::Ppo || problem.host.is_some())
        {
            return Err(Error::argument(NOT_SPREAD));
        }
        Ok(Self { problem: problem.clone(), record, snapshot, files, dispatch })
    }
}
