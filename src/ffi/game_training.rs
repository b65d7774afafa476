//! Training on the built-in games. A build without the trainer exports the same functions, so that bindings link.
#![cfg_attr(not(feature = "trainer"), allow(unused))]

use std::ffi::c_char;

use super::handles::{Handle, handle};
use super::pointers::{Buffer, In, Out, growable};
use super::status::{Call, Failure, LSM_ERROR_UNAVAILABLE, LsmStatus, with_trainer};
use super::training::LsmTrainOptions;
#[cfg(feature = "trainer")]
use crate::{DungeonTraining, TrackTraining};

/// A job that trains the dungeon's solver, or a track's generator and solver, on its own threads.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct LsmGameTraining {
    pub id: u64,
}
#[cfg(feature = "trainer")]
handle!(LsmGameTraining, "game training", GameTraining);

#[repr(C)]
#[derive(Clone, Copy)]
pub struct LsmGameProgress {
    pub steps: u64,
    pub seconds: f64,
    /// 1 once the job has stopped: done, cancelled or failed.
    pub is_finished: u64,
    /// The share of the budget that is spent.
    pub done: f32,
    /// The share of recent games that the solver finished; for a track, at a difficulty of 0.5. NaN at first.
    pub success: f32,
}
growable!(LsmGameProgress { steps, seconds, is_finished, done, success });

#[cfg(feature = "trainer")]
pub enum GameTraining {
    Dungeon(DungeonTraining),
    Track(TrackTraining),
}

#[cfg(feature = "trainer")]
impl GameTraining {
    fn progress(&self) -> LsmGameProgress {
        // In this order, so that a finished job's figures are its last.
        let (is_finished, steps, seconds, done, success) = match self {
            Self::Dungeon(job) => {
                let (is_finished, now) = (job.is_finished(), job.progress());
                (is_finished, now.steps, now.seconds, now.done, now.success)
            }
            Self::Track(job) => {
                let (is_finished, now) = (job.is_finished(), job.progress());
                (is_finished, now.steps, now.seconds, now.done, now.success[2])
            }
        };
        LsmGameProgress { steps, seconds, is_finished: is_finished.into(), done, success }
    }

    fn cancel(&self) {
        match self {
            Self::Dungeon(job) => job.cancel(),
            Self::Track(job) => job.cancel(),
        }
    }

    /// Waits for the generator's and the solver's models.
    fn models(&self) -> Call<[Option<Vec<u8>>; 2]> {
        Ok(match self {
            Self::Dungeon(job) => [None, job.wait()?.to_bytes()],
            Self::Track(job) => {
                job.wait().map(|it| [it.to_bytes(), Some(it.solver().to_bytes())])?
            }
        })
    }

    pub fn stop(&self) {
        self.cancel();
        // Whoever wanted the models would have asked for them.
        let _ = self.models();
    }
}

/// Starts to train for "dungeon", "motorbike", "platformer" or "racing". `recipe` (a preset's name, or the
/// text of a file), `options` and `model_path` may be NULL. With no budget, the recipe's steps hold. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_game_training_start(
    game: In<c_char>,
    recipe: In<c_char>,
    options: In<LsmTrainOptions>,
    model_path: In<c_char>,
    training: Out<LsmGameTraining>,
) -> LsmStatus {
    with_trainer!({
        let mut options =
            super::training::read_options(options, model_path.optional_text("model_path")?)?;
        options.recipe = recipe.optional_text("recipe")?.map(Into::into);
        Handle::issue(training, || {
            Ok(match game.text("game")? {
                games::dungeon::maze::NAME => {
                    GameTraining::Dungeon(DungeonTraining::start(&options)?)
                }
                track => GameTraining::Track(TrackTraining::start(track, &options)?),
            })
        })
    })
}

/// Reports on a job without waiting. If the job has failed, this still writes `progress`, and returns the
/// job's error. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_game_training_poll(
    training: LsmGameTraining,
    progress: Buffer<LsmGameProgress>,
    progress_size: u32,
) -> LsmStatus {
    with_trainer!({
        let job = training.get()?;
        let now = job.progress();
        progress.write_struct(now, progress_size, "progress")?;
        if now.is_finished == 1 { job.models().map(drop) } else { Ok(()) }
    })
}

/// Asks a job to save and stop, and returns at once. Poll until it has finished. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_game_training_cancel(training: LsmGameTraining) -> LsmStatus {
    with_trainer!({ training.get().map(|job| job.cancel()) })
}

/// Writes a finished job's generator or, if `of_solver` is not 0, its solver. A run that trains a solver
/// alone has a generator of no bytes. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_game_training_get_model(
    training: LsmGameTraining,
    of_solver: u32,
    bytes: Buffer<u8>,
    capacity: u64,
    needed: Out<u64>,
) -> LsmStatus {
    with_trainer!({
        let job = training.get()?;
        if job.progress().is_finished == 0 {
            return Err(Failure(
                LSM_ERROR_UNAVAILABLE,
                "the job is not finished. Poll until it is.".to_owned(),
            ));
        }
        let model = job.models()?[usize::from(of_solver != 0)].take();
        bytes.write_all(&model.unwrap_or_default(), capacity, needed, "bytes")
    })
}

/// Frees a job. One that is running is cancelled, and this waits until it has saved and its threads have
/// ended. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_game_training_free(training: LsmGameTraining) -> LsmStatus {
    with_trainer!({ training.free().map(|job| job.iter().for_each(|job| job.stop())) })
}
