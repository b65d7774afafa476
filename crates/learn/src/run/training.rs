//! The training loop: learn, hold a trial now and then, keep the best, and save.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use base::error::{Error, ErrorKind, Result};
use base::threads::thread_count;
use parking_lot::Mutex;
use serde::{Deserialize, Serialize, de::DeserializeOwned};

use super::files::Files;
use super::options::{Budget, TrainOptions};
use super::trainer::{Clock, Models, Progress, Trainer, Trial};
use crate::checkpoint::{self, Format};
use crate::dispatch::Stop;

const SAVE_PERIOD: Duration = Duration::from_secs(2);
/// The wait after a save is this many times as long as the save took, so large ones are rarer.
const SAVING_SHARE: u32 = 100;
/// How long past a time budget the last trial may run.
const LAST_TRIAL_GRACE: Duration = Duration::from_secs(2);
const HISTORY_POINTS: usize = 200;

/// The run's own half of a checkpoint. The other half is its trainer's.
#[derive(Serialize, Deserialize)]
pub struct Record {
    pub seed: u64,
    pub clock: Clock,
    /// The steps at the latest trial.
    pub tried_at: u64,
    pub best: Option<(Trial, Models)>,
}

/// What a run shares with its owner.
#[derive(Default)]
pub struct Shared {
    pub is_cancelled: AtomicBool,
    pub progress: Mutex<Progress>,
    pub history: Mutex<Vec<Progress>>,
    pub models: Mutex<Option<Arc<Models>>>,
    pub warning: Mutex<Option<String>>,
}

pub struct Run {
    pub(super) shared: Arc<Shared>,
    pub(super) threads: usize,
    trainer: Box<dyn Trainer>,
    record: Record,
    signature: &'static [u8; 8],
    files: Option<Files>,
    /// Models that have yet to reach their files.
    unwritten: Option<Arc<Models>>,
    /// The time and the clock when this job began.
    began: (Instant, Clock),
}

impl Run {
    /// Checks the options and claims the files. `build` is given the seed and, on resuming, what
    /// [`Trainer::save`] wrote.
    pub fn open<S: DeserializeOwned, T: Trainer + 'static>(
        format: &Format,
        options: &TrainOptions,
        build: impl FnOnce(u64, Option<S>) -> Result<T>,
    ) -> Result<Self> {
        if let Some(Budget::Steps(0) | Budget::Generations(0) | Budget::Time(Duration::ZERO)) =
            options.budget
        {
            return Err(Error::argument("the training budget is 0. Give some seconds or steps."));
        }
        let mut files = Files::new(options)?;
        let path = files.as_ref().map(|files| &files.checkpoint).filter(|_| options.resume);
        let placed = |error: Error| path.iter().fold(error, |error, path| error.in_file(path));
        let stored = path.map_or(Ok(None), |path| format.read::<(Record, S)>(path));
        let (record, saved) = stored.map_err(placed)?.unzip();
        let seed = record.as_ref().map_or(options.seed.unwrap_or(0), |record| record.seed);
        if let Some(given) = options.seed.filter(|&given| given != seed) {
            let cause = format!("the checkpoint has seed {seed}, not {given}");
            return Err(placed(checkpoint::unusable(&cause)));
        }
        let mut trainer = build(seed, saved)
            .map_err(|it| if it.kind() == ErrorKind::Checkpoint { placed(it) } else { it })?;
        files.iter_mut().filter(|_| trainer.has_two_models()).try_for_each(Files::claim_solver)?;
        let budget = trainer.default_budget();
        let clock = Clock { budget, steps: 0, generation: 0, elapsed: Duration::ZERO };
        let mut record = record.unwrap_or(Record { seed, clock, tried_at: 0, best: None });
        if let Some(budget) = options.budget.filter(|&budget| budget != record.clock.budget) {
            record.clock.budget = budget;
            trainer.on_new_budget();
        }
        let generation = trainer.generation();
        if generation.is_none() && matches!(record.clock.budget, Budget::Generations(_)) {
            return Err(Error::argument(
                "PPO has no generations, and nor do DQN and REINFORCE. Give seconds or steps, or evolve with the algorithm genetic or mu_lambda.",
            ));
        }
        record.clock.generation = generation.unwrap_or(0);
        let mut run = Self {
            shared: Arc::default(),
            threads: thread_count(options.threads),
            trainer: Box::new(trainer),
            began: (Instant::now(), record.clock),
            record,
            signature: format.signature,
            files,
            unwritten: None,
        };
        run.shared.history.lock().reserve(HISTORY_POINTS + 1);
        run.report();
        Ok(run)
    }

    /// Trains until the budget is spent or the owner cancels.
    pub(super) fn train(mut self) -> Result<()> {
        if let Some(error) = self.files.as_mut().and_then(|files| files.unwritable.take()) {
            return Err(error);
        }
        let should_stop = self.stop_signal(Duration::ZERO);
        let trial_period = self.trainer.trial_period()?;
        if let Some((_, models)) = &self.record.best {
            self.publish(models.clone());
        }
        let mut save_at = self.save_and_go_on();
        while self.trainer.done(&self.record.clock) < 1.0 && !should_stop() {
            // Trials grow rarer, so that they take a small share of a long run. One that a stop cuts
            // short is held again on resuming.
            let Record { clock, tried_at, .. } = self.record;
            if clock.steps >= tried_at + trial_period.max(tried_at / 16) {
                self.hold_trial(&should_stop)?;
            }
            let Some(steps) = self.trainer.advance(&clock, &should_stop)? else { break };
            self.record.clock.steps += steps;
            self.report();
            if Instant::now() >= save_at {
                if !self.trainer.keeps_best() {
                    self.publish_latest()?;
                }
                save_at = self.save_and_go_on();
            }
        }
        self.finish()
    }

    fn finish(mut self) -> Result<()> {
        self.report();
        // A cancelled run holds no extra trial, or resuming it could end with another best.
        let is_spent = self.trainer.done(&self.record.clock) >= 1.0;
        if is_spent {
            self.hold_trial(&self.stop_signal(LAST_TRIAL_GRACE))?;
        }
        if self.record.best.is_none() {
            self.publish_latest()?;
        }
        self.report();
        match (self.write_models(), self.write_checkpoint()) {
            // The run has made what it was for. Only extending it would need the checkpoint.
            (Ok(()), Err(error)) if is_spent => {
                *self.shared.warning.lock() = Some(format!("{error} The model is saved."));
                Ok(())
            }
            (models, checkpoint) => models.and(checkpoint),
        }
    }

    /// Says whether the job is cancelled, or more than `grace` past a time budget.
    fn stop_signal(&self, grace: Duration) -> impl Fn() -> bool + Sync + use<> {
        let (shared, (began, clock)) = (self.shared.clone(), self.began);
        let deadline = match clock.budget {
            Budget::Time(time) => {
                began.checked_add(time.saturating_sub(clock.elapsed).saturating_add(grace))
            }
            Budget::Steps(_) | Budget::Generations(_) => None,
        };
        move || {
            shared.is_cancelled.load(Ordering::Relaxed)
                || deadline.is_some_and(|it| Instant::now() >= it)
        }
    }

    /// Tries the policy unless that has been done, and keeps it if it is the best yet.
    fn hold_trial(&mut self, should_stop: Stop) -> Result<()> {
        let Record { clock, tried_at, .. } = self.record;
        if clock.steps == tried_at {
            return Ok(());
        }
        let Some(trial) = self.trainer.trial(&clock, should_stop)? else { return Ok(()) };
        self.record.tried_at = clock.steps;
        // A tie goes to the longer trained.
        let is_best = self.record.best.as_ref().is_none_or(|best| trial.worth >= best.0.worth);
        if is_best && self.trainer.keeps_best() {
            let models = self.trainer.models(&clock)?;
            self.record.best = Some((trial, models.clone()));
            self.publish(models);
            let written = self.write_models();
            self.warn(written);
        }
        Ok(())
    }

    /// The owner gets them before the disk does, so that a full disk does not lose them.
    fn publish(&mut self, models: Models) {
        self.unwritten = Some(Arc::new(models));
        self.shared.models.lock().clone_from(&self.unwritten);
    }

    fn publish_latest(&mut self) -> Result<()> {
        self.trainer.models(&self.record.clock).map(|models| self.publish(models))
    }

    fn report(&mut self) {
        let ((began, earlier), clock) = (self.began, &mut self.record.clock);
        let running = began.elapsed();
        clock.elapsed = earlier.elapsed.saturating_add(running);
        clock.generation = self.trainer.generation().unwrap_or(0);
        let done = self.trainer.done(clock);
        let mut progress = Progress {
            // Rounding must not make a run look finished.
            done: if done < 1.0 { (done as f32).min(1_f32.next_down()) } else { 1.0 },
            steps: clock.steps,
            seconds: clock.elapsed.as_secs_f64(),
            steps_per_second: (clock.steps - earlier.steps) as f64
                / running.as_secs_f64().max(1e-9),
            generation: clock.generation,
            best_yield: self.record.best.as_ref().map_or(0.0, |best| best.0.yielded),
            ..Progress::default()
        };
        self.trainer.report(&mut progress);
        *self.shared.progress.lock() = progress;
        let mut history = self.shared.history.lock();
        let point = |progress: &Progress| (progress.done * HISTORY_POINTS as f32).ceil();
        match history.last_mut() {
            Some(last) if point(last) == point(&progress) => *last = progress,
            _ => history.push(progress),
        }
    }

    fn write_models(&mut self) -> Result<()> {
        if let (Some(files), Some(models)) = (&self.files, &self.unwritten) {
            files.write_models(models)?;
        }
        self.unwritten = None;
        Ok(())
    }

    fn write_checkpoint(&mut self) -> Result<()> {
        let Some(files) = &self.files else { return Ok(()) };
        let body = checkpoint::pair(&checkpoint::body(&self.record)?, &self.trainer.save()?);
        checkpoint::save(&files.checkpoint, &checkpoint::seal(self.signature, &body))
    }

    /// Saves, and returns when to do so next. A virus scanner or a full disk may refuse one write and
    /// allow the next, so only the run's last write can fail it.
    fn save_and_go_on(&mut self) -> Instant {
        let began = Instant::now();
        let saved = self.write_models().and(self.write_checkpoint());
        let share = if saved.is_ok() { began.elapsed() * SAVING_SHARE } else { Duration::ZERO };
        self.warn(saved);
        Instant::now() + share.clamp(SAVE_PERIOD, 15 * SAVE_PERIOD)
    }

    fn warn(&self, written: Result<()>) {
        if let Err(error) = written {
            *self.shared.warning.lock() =
                Some(format!("{error} Training goes on, and will try again."));
        }
    }
}
