//! From a seed to a checked level: try the policy, check, retry, then repair by search.

mod animation;
mod batch;
mod builtin;
mod nearest;
pub(crate) mod policy;
mod search;

use std::sync::Arc;

use serde_json::json;

use crate::error::{Error, Result, quoted};
use crate::level::draft::{Draft, History};
use crate::level::grid::Level;
use crate::level::problem::Problem;
use crate::random::Random;
pub use animation::{Animation, Edit};
#[cfg(feature = "train")]
pub(crate) use batch::thread_count;
pub use builtin::builtin_names;
use nearest::Nearest;
use policy::Policy;

/// Attempts by the policy before search repairs the nearest of them.
const MAX_ATTEMPTS: u32 = 8;

/// How to generate. Start from `GenerateOptions::default()`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GenerateOptions {
    /// Return one attempt by the policy, with no retry and no repair.
    pub raw: bool,
    /// A width and height other than the problem's. The goals stay as they are.
    pub size: Option<(usize, usize)>,
    /// The most work for one level, in millions of cells visited. The default, 300, is a few
    /// seconds. Work is counted and not timed, so a seed gives the same level on any machine.
    pub effort: u32,
    /// Threads for a batch, or 0 for one on each core. The levels do not depend on it.
    pub threads: usize,
}

impl Default for GenerateOptions {
    fn default() -> Self {
        Self { raw: false, size: None, effort: 300, threads: 0 }
    }
}

/// What made a level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Origin {
    /// The network alone.
    Policy,
    /// The network, then search.
    Repair,
    /// Search alone.
    Search,
}

/// A level, and how it came about.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Generated {
    /// The seed that gives this level.
    pub seed: u64,
    /// A level that meets every goal, or else the nearest that was found.
    pub level: Level,
    /// The places, in [`Evaluation::goals`](crate::Evaluation::goals), of the goals that it misses.
    pub missed_goals: Vec<usize>,
    /// The attempts that the policy made.
    pub attempts: u32,
    /// What made it.
    pub origin: Origin,
}

impl Generated {
    /// Whether the level meets every goal.
    pub fn is_valid(&self) -> bool {
        self.missed_goals.is_empty()
    }
}

/// Makes levels for one problem. Clones are cheap, and any number of threads may share one.
#[derive(Clone, Debug)]
pub struct Generator {
    problem: Problem,
    policy: Option<Arc<Policy>>,
}

impl Generator {
    /// Loads a model file.
    pub fn from_bytes(model: impl AsRef<[u8]>) -> Result<Self> {
        let (problem, policy) = Policy::from_bytes(model.as_ref())?;
        Ok(Self::trained(&problem, policy))
    }

    pub(crate) fn trained(problem: &Problem, policy: Policy) -> Self {
        Self { problem: problem.clone(), policy: Some(Arc::new(policy)) }
    }

    /// A generator that needs no training: it searches for each level.
    pub fn search(problem: &Problem) -> Self {
        Self { problem: problem.clone(), policy: None }
    }

    /// The problem that it makes levels for.
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// Its model file, unless it only searches.
    pub fn to_bytes(&self) -> Option<Vec<u8>> {
        self.policy.as_ref().map(|policy| policy.model.to_bytes())
    }

    /// A JSON object that describes the problem, the network and its training.
    pub fn describe(&self) -> String {
        let (problem, rules) = (&self.problem, &self.problem.rules);
        let tiles =
            rules.tiles.iter().map(|tile| json!({ "name": tile.name, "symbol": tile.symbol }));
        let goals = rules
            .goals
            .iter()
            .map(|it| (rules.metrics[it.metric].name.clone(), json!(problem.wanted(it))));
        let description = json!({
            "problem": problem.name(),
            "width": problem.width(),
            "height": problem.height(),
            "tiles": tiles.collect::<Vec<_>>(),
            "goals": goals.collect::<serde_json::Map<_, _>>(),
            "model": self.policy.as_ref().map(|policy| policy.describe()),
        });
        description.to_string()
    }

    /// The level of one seed. Failing to meet the goals is no error: see [`Generated::is_valid`].
    pub fn generate(&self, seed: u64, options: &GenerateOptions) -> Result<Generated> {
        Ok(self.run(seed, options, None)?.0)
    }

    /// The problem at the size that was asked for, if the options can be honoured.
    pub(crate) fn request(&self, options: &GenerateOptions) -> Result<Problem> {
        if options.raw && self.policy.is_none() {
            return Err(Error::argument(format!(
                "raw output needs a trained model, and {} has none. Train one, or ask for checked levels.",
                quoted(self.problem.name())
            )));
        }
        if options.effort == 0 {
            return Err(Error::argument("the effort is 0. Give at least 1."));
        }
        let (width, height) = options.size.unwrap_or((self.problem.width(), self.problem.height()));
        self.problem.resized(width, height)
    }

    fn run(
        &self,
        seed: u64,
        options: &GenerateOptions,
        history: Option<History>,
    ) -> Result<(Generated, Option<History>)> {
        let (problem, budget) = (self.request(options)?, u64::from(options.effort) * 1_000_000);
        let (mut random, mut nearest) = (Random::new(seed), Nearest::new(seed, &problem));
        let Some(policy) = &self.policy else {
            let mut draft = Draft::new(&problem);
            draft.history = history;
            search::run(&mut draft, &mut nearest, &mut random, budget);
            return Ok(nearest.finish(0));
        };
        let mut player = policy.player(&problem)?;
        player.game.draft.history = history;
        // The first attempt is the same whether raw or not; retries leave half the work for repair.
        let limit = budget / 2;
        let mut attempts = 0;
        loop {
            player.attempt(&mut random, |work| work < limit);
            nearest.consider(&player.game.draft, Origin::Policy);
            attempts += 1;
            if options.raw || nearest.is_valid() {
                break;
            }
            if attempts == MAX_ATTEMPTS || player.game.draft.meter.work >= limit {
                search::run(&mut player.game.draft, &mut nearest, &mut random, budget);
                break;
            }
        }
        Ok(nearest.finish(attempts))
    }
}
