//! A tile generator's part in a training run.

use std::time::Duration;

use base::error::{Error, ErrorKind, Result};
use generate::policy::TilePolicy;
use learn::checkpoint;
use learn::dispatch::{Dispatch, NOT_SPREAD, Stop};
use learn::run::{Budget, Clock, Models, Progress, TRIAL_PERIOD, TrainOptions, Trainer, Trial};
use level::problem::Problem;
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::improver::{self, Improver, Snapshot};
use super::recipe::Recipe;
use super::trial::{self, Score};
use crate::builtin::parse_problem;

/// The least and the most that an edit costs, and the diversity that the cost is steered towards.
const EDIT_COSTS: (f32, f32) = (0.01, 0.4);
const WANTED_DIVERSITY: f32 = 0.95;

#[derive(Serialize, Deserialize)]
pub struct State {
    pub problem: String,
    pub recipe: Recipe,
    pub edit_cost: f32,
    /// The latest trial.
    pub latest: Option<Score>,
}

pub struct TileTrainer {
    problem: Problem,
    state: State,
    seed: u64,
    dispatch: Option<Dispatch>,
    /// Made on the run's own thread, since it measures levels, which may wait for the host.
    improver: Option<Box<dyn Improver>>,
    /// What that is to go on from.
    snapshot: Option<Snapshot>,
}

pub fn checked_recipe(problem: &Problem, options: &TrainOptions) -> Result<Recipe> {
    problem.require_host()?;
    if let Some(cause) = problem.contradiction() {
        let message = format!("no level can meet the goals: {cause}. Change them before training.");
        return Err(Error::new(ErrorKind::Problem, message));
    }
    Recipe::new(problem, options.recipe.as_deref())
}

impl TileTrainer {
    pub fn new(
        problem: &Problem,
        recipe: Recipe,
        options: &TrainOptions,
        seed: u64,
        saved: Option<(State, Snapshot)>,
    ) -> Result<Self> {
        let (state, snapshot) = saved.unzip();
        if let Some(state) = &state {
            let earlier =
                parse_problem(state.problem.as_bytes()).map_err(|_| checkpoint::damaged())?;
            if earlier != *problem {
                return Err(checkpoint::unusable(&format!(
                    "the checkpoint is for {:?} as it was then, and this problem differs",
                    earlier.name()
                )));
            }
            state.recipe.spaces(problem).map_err(|_| checkpoint::damaged())?;
            options.require_recipe(&recipe, &state.recipe)?;
        }
        let state = state.unwrap_or_else(|| State {
            problem: problem.source().to_owned(),
            edit_cost: recipe.edit_cost.unwrap_or(EDIT_COSTS.0),
            recipe,
            latest: None,
        });
        let dispatch = options.dispatch.clone();
        let can_spread = state.recipe.settings.algorithm.evolves() && problem.host.is_none();
        if dispatch.is_some() && !can_spread {
            return Err(Error::argument(NOT_SPREAD));
        }
        Ok(Self { problem: problem.clone(), state, seed, dispatch, improver: None, snapshot })
    }

    fn improver(&mut self) -> Result<&mut dyn Improver> {
        let improver = match self.improver.take() {
            Some(improver) => improver,
            None => {
                let Self { problem, state, seed, dispatch, .. } = self;
                let mut new = improver::new(problem, &state.recipe, *seed, dispatch.take())?;
                let restored = self.snapshot.take().map_or(Some(()), |it| new.restore(it));
                restored.map(|()| new).ok_or_else(checkpoint::damaged)?
            }
        };
        Ok(&mut **self.improver.insert(improver))
    }

    /// With the figures of its trial, if it has had one at these steps.
    fn policy(&mut self, steps: u64) -> Result<TilePolicy> {
        let network = self.improver()?.policy().clone();
        let percent = |share: f32| (f64::from(share) * 1000.0).round() / 10.0;
        let Recipe { layout, settings, .. } = &self.state.recipe;
        let score = self.state.latest.filter(|score| score.steps == steps);
        let training = json!({
            "algorithm": settings.algorithm.name(),
            "seed": self.seed,
            "steps": steps,
            "success": score.map(|score| percent(score.success())),
            "yield": score.map(|score| percent(score.yielded())),
            "control": score.and_then(Score::control).map(percent),
            "reward": score.map(|score| percent(score.reward / 100.0)),
        });
        Ok(TilePolicy::new(&self.problem, *layout, network, settings.is_greedy(), &training))
    }
}

impl Trainer for TileTrainer {
    fn default_budget(&self) -> Budget {
        Budget::Time(Duration::from_secs(60))
    }

    fn advance(&mut self, clock: &Clock, should_stop: Stop) -> Result<Option<u64>> {
        let edit_cost = self.state.edit_cost;
        self.improver()?.advance(clock.spent() as f32, edit_cost, should_stop)
    }

    fn generation(&self) -> Option<u64> {
        let generation = match (&self.improver, &self.snapshot) {
            (Some(improver), _) => improver.generation(),
            (None, Some(Snapshot::Evolution(population))) => population.generation,
            (None, _) => 0,
        };
        self.state.recipe.settings.algorithm.evolves().then_some(generation)
    }

    fn trial_period(&mut self) -> Result<u64> {
        let policy = self.policy(0)?;
        Ok(TRIAL_PERIOD / policy.slowness(&policy.game(&self.problem)?) as u64)
    }

    fn trial(&mut self, clock: &Clock, should_stop: Stop) -> Result<Option<Trial>> {
        let (policy, state) = (self.policy(clock.steps)?, &mut self.state);
        let controls =
            if state.recipe.learns_controls() { &self.problem.rules.controls[..] } else { &[] };
        let score = trial::run(&self.problem, &policy, controls, clock.steps, should_stop)?;
        let Some(score) = score else { return Ok(None) };
        state.latest = Some(score);
        // A policy that repeats itself is charged more for each edit, so that it spares its random start.
        if let (Some(diversity), None) = (score.known_diversity(), state.recipe.edit_cost) {
            let factor = 1.0 + 2.0 * (WANTED_DIVERSITY - diversity);
            state.edit_cost = (state.edit_cost * factor).clamp(EDIT_COSTS.0, EDIT_COSTS.1);
        }
        Ok(Some(score.as_trial(state.recipe.layout)))
    }

    fn keeps_best(&self) -> bool {
        true
    }

    fn models(&mut self, clock: &Clock) -> Result<Models> {
        let generator = Some(self.policy(clock.steps)?.model.to_bytes());
        Ok(base::with_defaults!(Models { generator }))
    }

    fn report(&self, progress: &mut Progress) {
        let latest = self.state.latest.unwrap_or_default();
        (progress.success, progress.diversity) = (latest.success(), latest.diversity());
        (progress.control, progress.mean_reward) = (latest.control().unwrap_or(0.0), latest.reward);
        progress.is_collapsing = latest.is_collapsing();
        self.improver.iter().for_each(|improver| improver.report(progress));
    }

    fn save(&mut self) -> Result<Vec<u8>> {
        let snapshot = self.improver()?.save();
        checkpoint::body(&(&self.state, snapshot))
    }
}
