//! A run from its start or its checkpoint to its end: the stages, the budget and the files.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use super::arena::{Arena, Stage, Tally};
use super::lane::{GENERATOR, SOLVER};
use super::recipe::{Recipe, Source};
use super::{TrackProgress, TrackTraining};
use crate::tiles::{Budget, TrainOptions};
use crate::track::game::Game;
use crate::track::generator::TrackGenerator;
use base::error::Result;
use base::random::Random;
use base::threads::thread_count;
use learn::checkpoint;
use learn::scene::{Saved, Scene};

const SIGNATURE: &[u8; 8] = b"LSMTRACK";
const SAVE_PERIOD: Duration = Duration::from_secs(5);
/// The last share of a run, in which the solver no longer changes.
const TUNING: f64 = 0.25;

#[derive(Serialize, Deserialize)]
struct Record {
    game: String,
    recipe: Recipe,
    seed: u64,
    budget: Budget,
    /// The solver's decisions: those that it learnt from, and those while the generator was tuned.
    steps: (u64, u64),
    elapsed: Duration,
    tally: Tally,
}

pub struct TrainingRun {
    record: Record,
    arena: Arena,
    /// The generator's and the checkpoint's.
    files: Option<(PathBuf, PathBuf)>,
}

impl TrainingRun {
    pub fn new(game: &'static dyn Game, options: &TrainOptions) -> Result<Self> {
        let (name, files) = (game.spec().name, options.files_without_generations()?);
        let recipe = Recipe::new(game, options.recipe.as_deref())?;
        let identify = |(record, _): &(Record, Saved)| match record.game == name {
            true => Ok((record.recipe == recipe, record.seed)),
            false => Err(checkpoint::unusable(&format!("the checkpoint is for {:?}", record.game))),
        };
        let (record, saved) = options.resumed(SIGNATURE, identify)?.unzip();
        let mut record = record.unwrap_or_else(|| Record {
            game: name.to_owned(),
            budget: Budget::Steps(recipe.steps),
            recipe,
            seed: options.seed.unwrap_or(0),
            steps: (0, 0),
            elapsed: Duration::ZERO,
            tally: Tally::default(),
        });
        if let Some(budget) = options.budget.filter(|&budget| budget != record.budget) {
            (record.budget, record.steps.1) = (budget, 0);
        }
        let threads = thread_count(options.threads);
        let scene = Scene::in_step(&record.recipe.description, record.seed, threads, saved)?;
        let random = Random::new(!record.seed ^ (record.steps.0 + record.steps.1) << 20);
        let mut arena = Arena::new(game, record.recipe.clone(), scene, random, threads)?;
        arena.tally = record.tally;
        Ok(Self { record, arena, files })
    }

    /// The share of the run in which the solver learns.
    fn solver_share(&self) -> f64 {
        if self.record.recipe.source == Source::Adversarial { 1.0 - TUNING } else { 1.0 }
    }

    fn done(&self) -> f64 {
        let (Record { budget, steps, elapsed, .. }, share) = (&self.record, self.solver_share());
        let part = |steps: u64, of: f64| (steps as f64 / of).min(1.0);
        match *budget {
            Budget::Time(time) => elapsed.div_duration_f64(time).min(1.0),
            Budget::Steps(most) | Budget::Generations(most) => {
                1.0 - share * (1.0 - part(steps.0, most as f64))
                    - (1.0 - share)
                        * (1.0 - part(steps.1, f64::from(self.record.recipe.tuning) * most as f64))
            }
        }
    }

    pub fn progress(&self) -> TrackProgress {
        let (steps, seconds) = (self.record.steps.0, self.record.elapsed.as_secs_f64());
        TrackProgress {
            done: self.done() as f32,
            steps,
            seconds,
            success: self.arena.tally.rates(),
        }
    }

    /// Trains until the budget is spent or `goes_on` says no.
    pub fn train(
        mut self,
        mut goes_on: impl FnMut(TrackProgress) -> bool,
    ) -> Result<TrackGenerator> {
        let (began, earlier, mut saved_at) = (Instant::now(), self.record.elapsed, Instant::now());
        self.save()?;
        while goes_on(self.progress()) && self.done() < 1.0 {
            // Rounding must not leave a run just short of its last stage.
            let (done, solver_done) = (self.done(), self.done() / self.solver_share() + 1e-12);
            let stage = match self.record.recipe.source {
                Source::Adversarial if solver_done >= 1.0 => Stage::Tuning,
                Source::Adversarial if solver_done >= self.record.recipe.warm_up.into() => {
                    Stage::Contest
                }
                _ => Stage::Rules,
            };
            self.arena.scene.set_done(GENERATOR, done as f32);
            self.arena.scene.set_done(SOLVER, solver_done as f32);
            let steps = self.arena.round(stage)?;
            match stage {
                Stage::Tuning => self.record.steps.1 += steps,
                _ if self.arena.scene.is_learning(SOLVER) => self.record.steps.0 += steps,
                _ => {}
            }
            self.record.elapsed = earlier.saturating_add(began.elapsed());
            if saved_at.elapsed() >= SAVE_PERIOD {
                self.save()?;
                saved_at = Instant::now();
            }
        }
        self.save()
    }

    /// Writes the latest models, since against a changing rival no earlier score can be trusted.
    fn save(&mut self) -> Result<TrackGenerator> {
        let scene = &mut self.arena.scene;
        let (generator, solver) = (scene.export(GENERATOR, false)?, scene.export(SOLVER, false)?);
        let generator =
            (self.record.recipe.source == Source::Adversarial).then_some(&generator[..]);
        self.record.tally = self.arena.tally;
        if let (Some((out, path)), Some(saved)) = (&self.files, scene.snapshot()) {
            checkpoint::save(path, &checkpoint::encode(SIGNATURE, &(&self.record, saved))?)?;
            generator
                .iter()
                .try_for_each(|_| checkpoint::save(&TrackTraining::solver_path(out), &solver))?;
            checkpoint::save(out, generator.unwrap_or(&solver))?;
        }
        TrackGenerator::trained(generator, &solver)
    }
}
