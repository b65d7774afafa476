//! Training jobs. A build without the trainer exports the same functions, so that bindings link.
#![cfg_attr(not(feature = "trainer"), allow(unused))]

use std::ffi::c_char;
use std::time::Duration;

use super::generator::LsmGenerator;
use super::handles::{Handle, handle};
use super::pointers::{Buffer, In, Out, bad_argument, growable};
use super::problem::LsmProblem;
use super::status::{Call, Failure, LSM_ERROR_UNAVAILABLE, LsmStatus, guard, with_trainer};
#[cfg(feature = "trainer")]
use crate::{Budget, Generator, Problem, Relay, TrainOptions, Training};

/// A job that trains a generator on its own threads.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct LsmTraining {
    pub id: u64,
}
#[cfg(feature = "trainer")]
handle!(LsmTraining, "training", HostedTraining);

/// Training for a host whose metrics may only be computed on its own thread, when it polls.
#[cfg(feature = "trainer")]
pub struct HostedTraining {
    /// First, so that it is closed before the job is waited for.
    relay: Relay,
    job: Training,
    /// With the host's own callback.
    problem: Problem,
}

#[cfg(feature = "trainer")]
impl HostedTraining {
    fn start(problem: &Problem, options: &TrainOptions) -> Call<Self> {
        let relay = Relay::default();
        let relayed = problem.0.host.as_ref().map(|_| problem.with_host(relay.asker()));
        let job = Training::start(relayed.as_ref().unwrap_or(problem), options)?;
        Ok(Self { relay, job, problem: problem.clone() })
    }

    fn best(&self) -> Option<Generator> {
        Some(Generator::new(self.job.best()?.inner.with_problem(self.problem.0.clone())))
    }

    /// Also releases the workers that wait for an answer, since the host may never poll again.
    fn cancel(&self) {
        self.job.cancel();
        self.relay.close();
    }

    pub fn stop(&self) {
        self.cancel();
        self.job.0.stop();
    }
}

#[cfg(feature = "trainer")]
impl Drop for HostedTraining {
    fn drop(&mut self) {
        self.cancel();
    }
}

/// Writes a job's warning, which it keeps until the host has had all of it.
#[cfg(feature = "trainer")]
pub(super) fn take_warning(
    job: &learn::run::Job,
    text: Buffer<c_char>,
    capacity: u64,
    needed: Out<u64>,
) -> Call {
    let warning = &mut *job.warning();
    text.write_text(warning.as_deref().unwrap_or_default(), capacity, needed)?;
    warning.take_if(|_| !text.is_null());
    Ok(())
}

/// Fill with `lsm_train_options_init`, then change what you need.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct LsmTrainOptions {
    pub size: u32,
    /// 0 for one on each core; a game that is drawing will want fewer. Default 0.
    pub threads: u32,
    /// Stop after this long, counting time before a resume. Give this or `steps`. With neither, a
    /// new run takes 60 s and a resumed one keeps its budget. Default 0.
    pub seconds: f64,
    /// Stop after this many decisions, rounded up to a whole update or generation. Such a run gives the same
    /// weights at any thread count, however often it is stopped and resumed. Default 0.
    pub steps: u64,
    /// On resuming, 0 accepts the checkpoint's seed and any other must match it. Default 0.
    pub seed: u64,
    /// Not 0: go on from the checkpoint beside the model, if there is one. Default 0.
    pub resume: u64,
    /// Stop after this many generations of evolution, in place of `seconds` or `steps`. Default 0.
    pub generations: u64,
    /// The id of an `LsmDispatch` through which evolution has its population judged. Default 0, for none.
    pub dispatch: u64,
}
growable!(LsmTrainOptions { size, threads, seconds, steps, seed, resume, generations, dispatch });

/// How a job is going. Shares are from 0 to 1.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct LsmProgress {
    pub steps: u64,
    pub seconds: f64,
    pub steps_per_second: f64,
    /// 1 once the job has stopped: done, cancelled or failed.
    pub is_finished: u32,
    /// 1 once `lsm_training_get_generator` has a generator to give.
    pub has_generator: u32,
    /// The share of the budget that is spent.
    pub done: f32,
    /// The share of raw attempts that were valid, in the latest trial.
    pub success: f32,
    /// The share of those that were unlike each other.
    pub diversity: f32,
    /// Success times diversity, for the generator that is kept.
    pub best_yield: f32,
    /// Of the latest update: the policy's entropy in nats, its Kullback-Leibler divergence, the
    /// share of samples clipped, and the share of variance that the critic foresaw.
    pub entropy: f32,
    pub divergence: f32,
    pub clipped_share: f32,
    pub explained_variance: f32,
    /// The generations that evolution has judged, and the highest and mean fitness in the latest.
    pub generation: u64,
    pub best_fitness: f32,
    pub mean_fitness: f32,
    /// In the latest trial: the share of raw attempts with a control set that were valid, and the mean
    /// reward of an attempt.
    pub control: f32,
    pub mean_reward: f32,
    /// 1 if fewer than 60% of that trial's valid levels were unlike each other. Warn the user.
    pub is_collapsing: u64,
}
growable!(LsmProgress {
    steps,
    seconds,
    steps_per_second,
    is_finished,
    has_generator,
    done,
    success,
    diversity,
    best_yield,
    entropy,
    divergence,
    clipped_share,
    explained_variance,
    generation,
    best_fitness,
    mean_fitness,
    control,
    mean_reward,
    is_collapsing
});

#[cfg(feature = "trainer")]
pub(super) fn read_options(options: In<LsmTrainOptions>, path: Option<&str>) -> Call<TrainOptions> {
    let given = options.options(LsmTrainOptions::default())?;
    let budget = match (Duration::try_from_secs_f64(given.seconds), given.steps, given.generations)
    {
        (Ok(Duration::ZERO), 0, 0) => None,
        (Ok(Duration::ZERO), steps, 0) => Some(Budget::Steps(steps)),
        (Ok(Duration::ZERO), 0, count) => Some(Budget::Generations(count)),
        (Ok(time), 0, 0) => Some(Budget::Time(time)),
        (Ok(_), ..) => {
            return Err(bad_argument(
                "two of `seconds`, `steps` and `generations` are set. Set one.".to_owned(),
            ));
        }
        (Err(_), ..) => {
            return Err(bad_argument(format!(
                "`seconds` is {:?}. Give a time from 0 to 1e18.",
                given.seconds
            )));
        }
    };
    let (seed, threads) = ((given.seed != 0).then_some(given.seed), given.threads as usize);
    Ok(base::with_defaults!(TrainOptions {
        budget,
        seed,
        threads,
        out: path.map(Into::into),
        resume: given.resume != 0,
        recipe: None,
        dispatch: super::dispatch::named(given.dispatch)?,
    }))
}

/// Fills options with their defaults. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_train_options_init(
    options: Buffer<LsmTrainOptions>,
    options_size: u32,
) -> LsmStatus {
    let defaults = LsmTrainOptions { size: options_size, ..LsmTrainOptions::default() };
    guard(|| options.write_struct(defaults, options_size, "options"))
}

/// Starts a job and returns. `options` may be NULL. With a `model_path`, the best model so far is
/// kept there, and a checkpoint at that path plus ".checkpoint"; with NULL, no file is touched.
/// Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_training_start(
    problem: LsmProblem,
    options: In<LsmTrainOptions>,
    model_path: In<c_char>,
    training: Out<LsmTraining>,
) -> LsmStatus {
    with_trainer!({
        let options = read_options(options, model_path.optional_text("model_path")?)?;
        Handle::issue(training, || HostedTraining::start(&*problem.get()?, &options))
    })
}

/// The same with a recipe, which chooses the editor, the network and the learner: a preset's name, or
/// the text of a recipe file (see docs/training.md). Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_training_start_recipe(
    problem: LsmProblem,
    recipe: In<c_char>,
    options: In<LsmTrainOptions>,
    model_path: In<c_char>,
    training: Out<LsmTraining>,
) -> LsmStatus {
    with_trainer!({
        let mut options = read_options(options, model_path.optional_text("model_path")?)?;
        options.recipe = Some(recipe.text("recipe")?.into());
        Handle::issue(training, || HostedTraining::start(&*problem.get()?, &options))
    })
}

/// Reports on a job without waiting. If the job has failed, this still writes `progress`, and
/// returns the job's error. If the problem has a host callback, this is where it is called, for up
/// to 4 ms, and the job waits between polls. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_training_poll(
    training: LsmTraining,
    progress: Buffer<LsmProgress>,
    progress_size: u32,
) -> LsmStatus {
    with_trainer!({
        let hosted = training.get()?;
        if let Some(host) = &hosted.problem.0.host {
            hosted.relay.serve(|metric, level| host.ask(metric, level));
        }
        let job = &hosted.job;
        // In this order, so that a finished job's figures are its last.
        let (is_finished, now) = (job.is_finished(), job.progress());
        let value = LsmProgress {
            steps: now.steps,
            seconds: now.seconds,
            steps_per_second: now.steps_per_second,
            is_finished: is_finished.into(),
            has_generator: job.0.models().is_some().into(),
            done: now.done,
            success: now.success,
            diversity: now.diversity,
            best_yield: now.best_yield,
            entropy: now.entropy,
            divergence: now.divergence,
            clipped_share: now.clipped_share,
            explained_variance: now.explained_variance,
            generation: now.generation,
            best_fitness: now.best_fitness,
            mean_fitness: now.mean_fitness,
            control: now.control,
            mean_reward: now.mean_reward,
            is_collapsing: now.is_collapsing.into(),
        };
        progress.write_struct(value, progress_size, "progress")?;
        if is_finished {
            job.0.wait()?;
        }
        Ok(())
    })
}

/// Writes trouble that has not stopped a job, such as a file that could not be written this time; or
/// empty text. Each is written once. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_training_take_warning(
    training: LsmTraining,
    text: Buffer<c_char>,
    capacity: u64,
    needed: Out<u64>,
) -> LsmStatus {
    with_trainer!({ take_warning(&training.get()?.job.0, text, capacity, needed) })
}

/// Asks a job to save and stop, and returns at once. Poll until it has finished. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_training_cancel(training: LsmTraining) -> LsmStatus {
    with_trainer!({ training.get().map(|hosted| hosted.cancel()) })
}

/// Makes a generator from the best policy so far, while the job runs or after.
/// `LSM_ERROR_UNAVAILABLE` until the first trial, a few seconds in. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_training_get_generator(
    training: LsmTraining,
    generator: Out<LsmGenerator>,
) -> LsmStatus {
    with_trainer!({
        let lack = "the job has no generator yet. Poll until `has_generator` is 1.";
        Handle::issue(generator, || {
            training.get()?.best().ok_or(Failure(LSM_ERROR_UNAVAILABLE, lack.to_owned()))
        })
    })
}

/// Frees a job. One that is running is cancelled, and this waits until it has saved and its threads
/// have ended. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_training_free(training: LsmTraining) -> LsmStatus {
    with_trainer!({ training.free().map(|job| job.iter().for_each(|job| job.stop())) })
}
