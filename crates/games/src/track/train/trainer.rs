//! The part of a track's generator and solver in a training run: its stages, and what its budget counts.

use base::error::Result;
use learn::checkpoint;
use learn::dispatch::Stop;
use learn::run::{Budget, Clock, Models, Progress, TrainOptions, Trainer};
use learn::scene::Snapshot;
use serde::{Deserialize, Serialize};

use super::arena::{Arena, Lanes, Stage};
use super::lane::{GENERATOR, SOLVER};
use super::recipe::{Recipe, Source};
use crate::track::course::TrackRules;

/// The last share of a run, in which the solver no longer changes.
const TUNING: f64 = 0.25;

#[derive(Serialize, Deserialize)]
pub struct State {
    pub game: String,
    /// The solver's decisions while the generator was tuned. The budget counts only those that it learnt from.
    pub tuning_steps: u64,
}

pub struct TrackTrainer {
    state: State,
    arena: Arena,
}

impl TrackTrainer {
    pub fn new(
        game: &'static dyn TrackRules,
        recipe: Recipe,
        options: &TrainOptions,
        seed: u64,
        saved: Option<(State, Recipe, Lanes, Snapshot)>,
    ) -> Result<Self> {
        let name = game.spec().name;
        let Some((state, own, lanes, scene)) = saved else {
            let state = State { game: name.to_owned(), tuning_steps: 0 };
            return Ok(Self { state, arena: Arena::new(game, recipe, seed, None)? });
        };
        if state.game != name {
            return Err(checkpoint::unusable(&format!("the checkpoint is for {:?}", state.game)));
        }
        options.require_recipe(&recipe, &own)?;
        Ok(Self { state, arena: Arena::new(game, own, seed, Some((lanes, scene)))? })
    }

    fn is_adversarial(&self) -> bool {
        self.arena.recipe.source == Source::Adversarial
    }

    /// The share of the run in which the solver learns.
    fn solver_share(&self) -> f64 {
        if self.is_adversarial() { 1.0 - TUNING } else { 1.0 }
    }
}

impl Trainer for TrackTrainer {
    fn default_budget(&self) -> Budget {
        Budget::Steps(self.arena.recipe.steps)
    }

    fn advance(&mut self, clock: &Clock, _: Stop) -> Result<Option<u64>> {
        // Rounding must not leave a run just short of its last stage.
        let done = self.done(clock);
        let solver_done = done / self.solver_share() + 1e-12;
        let stage = match self.is_adversarial() {
            true if solver_done >= 1.0 => Stage::Tuning,
            true if solver_done >= self.arena.recipe.warm_up.into() => Stage::Contest,
            _ => Stage::Rules,
        };
        self.arena.scene.set_done(GENERATOR, done as f32);
        self.arena.scene.set_done(SOLVER, solver_done as f32);
        let steps = self.arena.round(stage, clock.steps + self.state.tuning_steps)?;
        self.state.tuning_steps += if stage == Stage::Tuning { steps } else { 0 };
        Ok(Some(if self.arena.scene.is_learning(SOLVER) { steps } else { 0 }))
    }

    fn generation(&self) -> Option<u64> {
        self.arena.scene.generation(SOLVER)
    }

    fn done(&self, clock: &Clock) -> f64 {
        let solver_steps = match clock.budget {
            Budget::Time(_) => return clock.spent(),
            Budget::Steps(steps) => steps,
            _ => clock.steps.max(1),
        };
        let wanted = f64::from(self.arena.recipe.tuning) * solver_steps as f64;
        let share = self.solver_share();
        let tuned = (self.state.tuning_steps as f64 / wanted).min(1.0);
        1.0 - share * (1.0 - clock.spent()) - (1.0 - share) * (1.0 - tuned)
    }

    /// The solver will change, so the generator must be tuned to it again.
    fn on_new_budget(&mut self) {
        self.state.tuning_steps = 0;
    }

    fn has_two_models(&self) -> bool {
        self.is_adversarial()
    }

    fn models(&mut self, _: &Clock) -> Result<Models> {
        let generator = self.is_adversarial().then(|| self.arena.scene.export(GENERATOR, false));
        let solver = Some(self.arena.scene.export(SOLVER, false)?);
        Ok(base::with_defaults!(Models { generator: generator.transpose()?, solver }))
    }

    fn report(&self, progress: &mut Progress) {
        let rates = self.arena.lanes.tally.rates();
        (progress.success, progress.success_by_difficulty) = (rates[2], Some(rates));
        self.arena.scene.report(SOLVER, progress);
    }

    fn save(&mut self) -> Result<Vec<u8>> {
        let Arena { recipe, lanes, scene, .. } = &self.arena;
        checkpoint::body(&(&self.state, recipe, lanes, scene.snapshot()?))
    }
}
