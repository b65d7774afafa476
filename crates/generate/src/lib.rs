//! From a seed to a checked level: try the policy, check, retry, then repair by search.

mod animation;
mod batch;
mod best;
mod constraints;
pub mod editing;
pub mod job;
mod lockstep;
pub mod maze;
pub mod policy;
pub mod repeats;
mod search;
mod task;

use std::sync::Arc;

use serde_json::json;

pub use animation::{Animation, Edit};
use base::error::{Error, Result, quoted};
use level::constraints::Constraints;
use level::grid::Level;
use level::problem::Problem;
use maze::Maze;
use model::runtime::{Backend, RuntimeOptions, Session};
use policy::TilePolicy;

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
    /// In a batch, pass over each seed whose level has come already. Any two parts of such a batch are
    /// disjoint, as training and test sets must be.
    pub distinct: bool,
}

impl Default for GenerateOptions {
    fn default() -> Self {
        Self { raw: false, size: None, effort: 300, threads: 0, distinct: false }
    }
}

impl GenerateOptions {
    /// What is known to be hopeless gets just enough for a level to show.
    fn budget(&self, problem: &Problem) -> u64 {
        let is_fixed = problem
            .constraints
            .pins
            .as_ref()
            .is_some_and(|pins| !pins.tiles.contains(&Level::FREE));
        let is_hopeless = !self.raw && (is_fixed || problem.obstacle().is_some());
        if is_hopeless { 200_000 } else { u64::from(self.effort) * 1_000_000 }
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
    /// Chance alone, as in [`Generator::random`].
    Random,
    /// The dungeon's own algorithm.
    Maze,
}

/// A level, and how it came about.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Generated {
    /// The seed that gives this level.
    pub seed: u64,
    /// A level that meets every goal, or else the nearest that was found.
    pub level: Level,
    /// The places, in `Evaluation::goals`, of the goals that it misses.
    pub missed_goals: Vec<usize>,
    /// The places, in `Evaluation::metrics`, of the controls that it
    /// misses.
    pub missed_controls: Vec<usize>,
    /// The attempts that the policy made.
    pub attempts: u32,
    /// What made it.
    pub origin: Origin,
}

impl Generated {
    /// Whether the level meets every goal, and every control that was set.
    pub fn is_valid(&self) -> bool {
        self.missed_goals.is_empty() && self.missed_controls.is_empty()
    }
}

/// Makes levels for one problem. Clones are cheap, and any number of threads may share one.
#[derive(Clone, Debug)]
pub struct Generator {
    problem: Problem,
    policy: Option<Arc<TilePolicy>>,
    /// `None` on the built-in runtime.
    session: Option<Arc<Session>>,
    constraints: Constraints,
    is_random: bool,
    /// The dungeon's controls. `None` for any other generator.
    maze: Option<Maze>,
}

impl Generator {
    /// Loads a model file. `parse` reads the problem in it.
    pub fn from_bytes(model: &[u8], parse: fn(&[u8]) -> Result<Problem>) -> Result<Self> {
        let (problem, policy) = TilePolicy::from_bytes(model, parse)?;
        Ok(Self::trained(&problem, policy))
    }

    pub fn trained(problem: &Problem, policy: TilePolicy) -> Self {
        Self { policy: Some(Arc::new(policy)), ..Self::search(problem) }
    }

    /// A generator that needs no training: it searches for each level.
    pub fn search(problem: &Problem) -> Self {
        Self {
            problem: problem.clone(),
            policy: None,
            session: None,
            constraints: Constraints::default(),
            is_random: false,
            maze: None,
        }
    }

    /// The baseline that others are judged against: random tiles, and for a snake problem a random
    /// trail of 20 cells or more. Nothing is retried or repaired.
    pub fn random(problem: &Problem) -> Self {
        Self { is_random: true, ..Self::search(problem) }
    }

    /// A generator with the same constraints that searches, or that draws at random.
    pub fn without_model(&self, is_random: bool) -> Self {
        Self { policy: None, session: None, maze: None, is_random, ..self.clone() }
    }

    pub fn maze(problem: &Problem) -> Self {
        Self { maze: Some(Maze::default()), ..Self::search(problem) }
    }

    pub fn digs_mazes(&self) -> bool {
        self.maze.is_some()
    }

    pub fn has_raw_output(&self) -> bool {
        self.request(&GenerateOptions { raw: true, ..GenerateOptions::default() }).is_ok()
    }

    /// The same generator on another backend.
    ///
    /// On ONNX Runtime a batch advances together on the calling thread. Its arithmetic differs in
    /// the last bits, so now and then a seed gives another level than it does built in.
    pub fn with_runtime(&self, runtime: &RuntimeOptions) -> Result<Self> {
        let session = match self.to_bytes() {
            Some(model) => runtime.open(&model, true)?,
            None if runtime.backend == Backend::Builtin || runtime.fallback => None,
            None => {
                let name = quoted(self.problem.name());
                return Err(Error::argument(format!(
                    "{name} has no model for a backend to run. Train one, or use builtin."
                )));
            }
        };
        Ok(Self { session: session.map(Arc::new), ..self.clone() })
    }

    /// The same generator, with its host metrics computed as by [`Problem::with_host`].
    #[must_use]
    pub fn with_host(
        &self,
        measure: impl Fn(&str, &Level) -> Option<f64> + Send + Sync + 'static,
    ) -> Self {
        self.with_problem(self.problem.with_host(measure))
    }

    /// `problem` must differ from the generator's own only in its host.
    pub fn with_problem(&self, problem: Problem) -> Self {
        Self { problem, ..self.clone() }
    }

    /// The backend in use, which after a fallback is not the one that was asked for.
    pub fn backend(&self) -> Backend {
        self.session.as_ref().map_or(Backend::Builtin, |session| session.backend())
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
            "controls": self.controls().map(|(name, it)| (name.to_owned(), json!({ "min": it.start(), "max": it.end() }))).collect::<serde_json::Map<_, _>>(),
            "is_maze": self.digs_mazes(),
            "backend": self.backend().name(),
            "model": self.policy.as_ref().map(|policy| policy.describe()),
        });
        description.to_string()
    }

    /// The level of one seed. Failing to meet the goals is no error: see [`Generated::is_valid`].
    pub fn generate(&self, seed: u64, options: &GenerateOptions) -> Result<Generated> {
        Ok(self.task(options)?.fill(seed, None)?.0)
    }

    /// The problem with the size and the constraints that were asked for, if the options can be honoured.
    pub fn request(&self, options: &GenerateOptions) -> Result<Problem> {
        self.task(options).map(|task| task.problem)
    }
}
