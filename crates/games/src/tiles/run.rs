//! The training loop: play, learn, hold a trial now and then, and save.

use std::path::PathBuf;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use serde_json::json;

use super::learner::{self, Learner};
use super::state::{Record, SIGNATURE, Start};
use super::trial::{self, Score};
use super::{Budget, Progress, Shared};
use base::error::Result;
use generate::Generator;
use generate::policy::TilePolicy;
use learn::checkpoint::{self, save};
use learn::dispatch::Stop;
use level::problem::Problem;

const STEPS_PER_TRIAL: u64 = 1 << 18;
const CHECKPOINT_PERIOD: Duration = Duration::from_secs(2);
/// How long past a time budget the last trial may run.
const LAST_TRIAL_GRACE: Duration = Duration::from_secs(2);

pub struct Run<'a> {
    problem: Problem,
    record: Record,
    files: Option<(PathBuf, PathBuf)>,
    shared: &'a Shared,
    learner: Box<dyn Learner>,
    /// The fewest steps from one trial to the next.
    trial_period: u64,
    /// The time, and the run's own time and steps, when this job began.
    began: (Instant, Duration, u64),
}

impl<'a> Run<'a> {
    pub fn new(start: Start, shared: &'a Shared) -> Result<Self> {
        let Start { problem, record, snapshot, files, dispatch } = start;
        let began = (Instant::now(), record.elapsed, record.steps);
        let damaged = || files.iter().fold(checkpoint::damaged(), |error, it| error.in_file(&it.1));
        let mut learner = learner::new(&problem, &record.recipe, record.seed, dispatch)?;
        if let Some(snapshot) = snapshot {
            learner.restore(snapshot).ok_or_else(damaged)?;
        }
        let mut run = Self { problem, record, files, shared, learner, trial_period: 0, began };
        let policy = run.policy(None);
        run.trial_period = STEPS_PER_TRIAL / policy.slowness(&policy.game(&run.problem)?) as u64;
        Ok(run)
    }

    pub fn train(mut self) -> Result<()> {
        self.report();
        self.save_checkpoint()?;
        if let Some((_, model)) = &self.record.best {
            self.publish(crate::builtin::load_generator(&model)?)?;
        }
        let (mut saved_at, should_stop) = (Instant::now(), self.stop_signal(Duration::ZERO));
        while !self.record.is_spent() && !should_stop() {
            // A trial that a stop cuts short is held again on resuming.
            // Trials grow rarer, so that they take a small share of a long run.
            let last_trial = self.record.latest.unwrap_or_default().steps;
            if self.record.steps >= last_trial + self.trial_period.max(last_trial / 16) {
                self.hold_trial(&should_stop)?;
            }
            let Some(steps) =
                self.learner.advance(self.record.done(), self.record.edit_cost, &should_stop)?
            else {
                break;
            };
            (self.record.steps, self.record.rounds) =
                (self.record.steps + steps, self.record.rounds + 1);
            self.report();
            if saved_at.elapsed() >= CHECKPOINT_PERIOD {
                self.save_checkpoint()?;
                saved_at = Instant::now();
            }
        }
        self.finish()
    }

    fn finish(mut self) -> Result<()> {
        self.report();
        // A cancelled run holds no extra trial, or resuming it could end with another best.
        if self.record.is_spent() {
            self.hold_trial(&self.stop_signal(LAST_TRIAL_GRACE))?;
        }
        if self.record.best.is_none() {
            self.publish(Generator::trained(&self.problem, self.policy(None)))?;
        }
        self.report();
        self.save_checkpoint()
    }

    /// Says whether the job is cancelled, or more than `grace` past a time budget.
    fn stop_signal(&self, grace: Duration) -> impl Fn() -> bool + Sync + use<'a> {
        let (shared, (began, earlier, _)) = (self.shared, self.began);
        let deadline = match self.record.budget {
            Budget::Time(time) => {
                began.checked_add(time.saturating_sub(earlier).saturating_add(grace))
            }
            Budget::Steps(_) | Budget::Generations(_) => None,
        };
        move || {
            shared.is_cancelled.load(Ordering::Relaxed)
                || deadline.is_some_and(|it| Instant::now() >= it)
        }
    }

    fn policy(&self, score: Option<Score>) -> TilePolicy {
        let percent = |share: f32| (f64::from(share) * 1000.0).round() / 10.0;
        let (layout, settings) = (self.record.recipe.layout, &self.record.recipe.settings);
        let training = json!({
            "algorithm": settings.algorithm.name(),
            "seed": self.record.seed,
            "steps": self.record.steps,
            "success": score.map(|score| percent(score.success())),
            "yield": score.map(|score| percent(score.yielded())),
            "control": score.and_then(Score::control).map(percent),
            "reward": score.map(|score| percent(score.reward / 100.0)),
        });
        TilePolicy::new(
            &self.problem,
            layout,
            self.learner.policy().clone(),
            settings.is_greedy(),
            &training,
        )
    }

    /// Tries the policy unless that has been done, and keeps it if it is the best yet.
    fn hold_trial(&mut self, should_stop: Stop) -> Result<()> {
        let steps = self.record.steps;
        if steps == self.record.latest.unwrap_or_default().steps {
            return Ok(());
        }
        let controls = if self.record.recipe.learns_controls() {
            &self.problem.rules.controls[..]
        } else {
            &[]
        };
        let Some(score) =
            trial::run(&self.problem, &self.policy(None), controls, steps, should_stop)?
        else {
            return Ok(());
        };
        self.record.latest = Some(score);
        self.record.steer_edit_cost(score);
        let is_by_reward = self.record.recipe.layout.editor.is_wangs();
        if self.record.best.as_ref().is_none_or(|(best, _)| score.replaces(*best, is_by_reward)) {
            let policy = self.policy(Some(score));
            self.record.best = Some((score, policy.model.to_bytes()));
            self.publish(Generator::trained(&self.problem, policy))?;
        }
        Ok(())
    }

    fn publish(&self, generator: Generator) -> Result<()> {
        // The owner gets it first, so that a full disk does not lose it.
        *self.shared.best.lock() = Some(generator.clone());
        match (&self.files, generator.to_bytes()) {
            (Some((path, _)), Some(model)) => save(path, &model),
            _ => Ok(()),
        }
    }

    fn report(&mut self) {
        let (began, earlier, earlier_steps) = self.began;
        self.record.elapsed = earlier.saturating_add(began.elapsed());
        let steps_per_second =
            (self.record.steps - earlier_steps) as f64 / began.elapsed().as_secs_f64();
        let mut progress = Progress { steps_per_second, ..self.record.progress() };
        self.learner.report(&mut progress);
        *self.shared.progress.lock() = progress;
        self.shared.history.iter().for_each(|history| history.lock().push(progress));
    }

    fn save_checkpoint(&self) -> Result<()> {
        let Some((_, path)) = &self.files else { return Ok(()) };
        save(path, &checkpoint::encode(SIGNATURE, &(&self.record, self.learner.save()))?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::TrainOptions;

    #[test]
    fn a_late_collapse_costs_nothing() {
        let (folder, shared) = (tempfile::tempdir().unwrap(), Shared::default());
        let path = folder.path().join("model.onnx");
        let options = TrainOptions { out: Some(path.clone()), ..TrainOptions::default() };
        let start = Start::prepare(&crate::builtin::problem("binary").unwrap(), &options).unwrap();
        let mut run = Run::new(start, &shared).unwrap();
        let untrained = run.learner.save();
        for _ in 0..30 {
            run.learner.advance(0.0, 0.05, &|| false).unwrap();
        }
        run.record.steps = 1;
        run.hold_trial(&|| false).unwrap();
        let good = std::fs::read(&path).unwrap();

        run.learner.restore(untrained).unwrap();
        (run.record.steps, run.record.budget) = (2, Budget::Steps(2));
        run.finish().unwrap();
        let progress = *shared.progress.lock();
        assert!(progress.success < 0.1 && progress.best_yield > 0.5, "{progress:?}");
        assert!(std::fs::read(&path).unwrap() == good);
        assert!(shared.best.lock().as_ref().unwrap().to_bytes() == Some(good));
    }
}
