//! The training loop: play, learn, hold a trial now and then, and save.

use std::path::PathBuf;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use serde_json::json;

use super::state::{Record, SIGNATURE, Snapshot, Start};
use super::trial::{self, Score};
use super::{Budget, Progress, Shared};
use crate::error::Result;
use crate::games::{SavedGame, TileGame};
use crate::generate::Generator;
use crate::generate::policy::TilePolicy;
use crate::learn::checkpoint::{self, save};
use crate::learn::game::Game;
use crate::learn::ppo::{Ppo, Statistics};
use crate::learn::rollout::{self, Rollout};
use crate::level::problem::Problem;
use crate::nn::kernel::Kernel;
use crate::random::Random;

const STEPS_PER_TRIAL: u64 = 32 * rollout::STEPS;
const CHECKPOINT_PERIOD: Duration = Duration::from_secs(2);
/// How long past a time budget the last trial may run.
const LAST_TRIAL_GRACE: Duration = Duration::from_secs(2);

pub struct Run<'a> {
    problem: Problem,
    record: Record,
    files: Option<(PathBuf, PathBuf)>,
    shared: &'a Shared,
    ppo: Ppo,
    rollout: Rollout<TileGame>,
    /// The games as they were before the rollout under way, which a stop may leave unfinished.
    bookmark: Vec<(SavedGame, Random)>,
    statistics: Statistics,
    /// The time, and the run's own time and steps, when this job began.
    began: (Instant, Duration, u64),
}

impl<'a> Run<'a> {
    pub fn new(start: Start, shared: &'a Shared) -> Result<Self> {
        let Start { problem, record, snapshot, files } = start;
        let began = (Instant::now(), record.elapsed, record.steps);
        let damaged = || files.iter().fold(checkpoint::damaged(), |error, it| error.in_file(&it.1));
        let new_game = || TileGame::new(&problem, record.layout).ok_or_else(damaged);
        let mut random = Random::new(record.seed);
        let mut ppo = Ppo::new(
            &new_game()?.spaces(),
            record.settings.clone(),
            Kernel::detect(),
            random.fork(),
        );
        let games = (0..rollout::GAMES).map(|_| new_game()).collect::<Result<_>>()?;
        let mut rollout = Rollout::new(&ppo, games, &mut random);
        if let Some(snapshot) = snapshot {
            restore(&mut ppo, &mut rollout, snapshot).ok_or_else(damaged)?;
        }
        let bookmark = vec![(SavedGame::default(), random); rollout::GAMES];
        let statistics = Statistics::default();
        Ok(Self { problem, record, files, shared, ppo, rollout, bookmark, statistics, began })
    }

    pub fn train(mut self) -> Result<()> {
        self.mark();
        self.save_checkpoint()?;
        if let Some((_, model)) = &self.record.best {
            self.publish(Generator::from_bytes(model)?)?;
        }
        let (mut saved_at, should_stop) = (Instant::now(), self.stop_signal(Duration::ZERO));
        while !self.record.is_spent() && !should_stop() {
            // A trial that a stop cuts short is held again on resuming.
            if self.record.steps.is_multiple_of(STEPS_PER_TRIAL) {
                self.hold_trial(&should_stop)?;
            }
            // After a cancel, a host's metric goes unanswered, so the last steps may be false.
            if self.rollout.collect(&self.ppo, &should_stop).is_none() || should_stop() {
                break;
            }
            self.statistics = self.ppo.update(&self.rollout.experience, self.record.done());
            self.record.steps += rollout::STEPS;
            self.mark();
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
            Budget::Steps(_) => None,
        };
        move || {
            shared.is_cancelled.load(Ordering::Relaxed)
                || deadline.is_some_and(|it| Instant::now() >= it)
        }
    }

    fn mark(&mut self) {
        for ((game, random), saved) in self.rollout.players().zip(&mut self.bookmark) {
            game.save(&mut saved.0);
            saved.1 = random.clone();
        }
    }

    fn policy(&self, score: Option<Score>) -> TilePolicy {
        let percent = |share: f32| (f64::from(share) * 1000.0).round() / 10.0;
        let training = json!({
            "algorithm": "ppo",
            "seed": self.record.seed,
            "steps": self.record.steps,
            "success": score.map(|score| percent(score.success())),
            "yield": score.map(|score| percent(score.yielded())),
        });
        TilePolicy::new(&self.problem, self.record.layout, self.ppo.policy().clone(), &training)
    }

    /// Tries the policy unless that has been done, and keeps it if it is the best yet.
    fn hold_trial(&mut self, should_stop: &(impl Fn() -> bool + Sync)) -> Result<()> {
        let steps = self.record.steps;
        if steps == self.record.latest.unwrap_or_default().steps {
            return Ok(());
        }
        let Some(score) = trial::run(&self.problem, &self.policy(None), steps, should_stop)? else {
            return Ok(());
        };
        self.record.latest = Some(score);
        if self.record.best.as_ref().is_none_or(|(best, _)| score.replaces(*best)) {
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
        let Statistics { entropy, divergence, clipped_share, explained_variance } = self.statistics;
        *self.shared.progress.lock() = Progress {
            steps_per_second: (self.record.steps - earlier_steps) as f64
                / began.elapsed().as_secs_f64(),
            entropy,
            divergence,
            clipped_share,
            explained_variance,
            ..self.record.progress()
        };
    }

    fn save_checkpoint(&self) -> Result<()> {
        let Some((_, path)) = &self.files else { return Ok(()) };
        let snapshot = Snapshot { ppo: self.ppo.save(), games: self.bookmark.clone() };
        save(path, &checkpoint::encode(SIGNATURE, &(&self.record, snapshot))?)
    }
}

fn restore(ppo: &mut Ppo, rollout: &mut Rollout<TileGame>, snapshot: Snapshot) -> Option<()> {
    ppo.restore(snapshot.ppo).filter(|()| snapshot.games.len() == rollout::GAMES)?;
    rollout.players().zip(snapshot.games).try_for_each(|(player, (saved, random))| {
        player.1 = random;
        player.0.restore(&saved)
    })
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
        let start = Start::prepare(&Problem::builtin("binary").unwrap(), &options).unwrap();
        let mut run = Run::new(start, &shared).unwrap();
        let untrained = run.ppo.save();
        for _ in 0..30 {
            run.rollout.collect(&run.ppo, &|| false).unwrap();
            run.ppo.update(&run.rollout.experience, 0.0);
        }
        run.record.steps = 1;
        run.hold_trial(&|| false).unwrap();
        let good = std::fs::read(&path).unwrap();

        run.ppo.restore(untrained).unwrap();
        (run.record.steps, run.record.budget) = (2, Budget::Steps(2));
        run.finish().unwrap();
        let progress = *shared.progress.lock();
        assert!(progress.success < 0.1 && progress.best_yield > 0.5, "{progress:?}");
        assert!(std::fs::read(&path).unwrap() == good);
        assert!(shared.best.lock().as_ref().unwrap().to_bytes() == Some(good));
    }
}
