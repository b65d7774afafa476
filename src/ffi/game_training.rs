//! Training on the built-in games. A build without the trainer exports the same functions, so that bindings link.
#![cfg_attr(not(feature = "trainer"), allow(unused))]

use std::ffi::c_char;

use super::handles::{Handle, handle};
use super::pointers::{Buffer, In, Out, growable};
use super::status::{Failure, LSM_ERROR_UNAVAILABLE, LsmStatus, with_trainer};
use super::training::LsmTrainOptions;
#[cfg(feature = "trainer")]
use crate::GameTraining;

/// A job that trains for a built-in game, on its own threads.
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

/// Starts to train what `lsm_library_get_games` says of a game. `recipe` (a preset's name, or the text of a
/// file), `options` and `model_path` may be NULL. With no budget, the recipe's steps hold, or for a tile
/// generator 60 s. Any thread.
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
        Handle::issue(training, || Ok(GameTraining::start(game.text("game")?, &options)?))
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
        // In this order, so that a finished job's figures are its last.
        let (is_finished, crate::Progress { steps, seconds, done, success, .. }) =
            (job.is_finished(), job.progress());
        let now =
            LsmGameProgress { steps, seconds, is_finished: is_finished.into(), done, success };
        progress.write_struct(now, progress_size, "progress")?;
        if is_finished { Ok(job.0.wait().map(drop)?) } else { Ok(()) }
    })
}

/// The same as `lsm_training_take_warning`. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_game_training_take_warning(
    training: LsmGameTraining,
    text: Buffer<c_char>,
    capacity: u64,
    needed: Out<u64>,
) -> LsmStatus {
    with_trainer!({ super::training::take_warning(&training.get()?.0, text, capacity, needed) })
}

/// Asks a job to save and stop, and returns at once. Poll until it has finished. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_game_training_cancel(training: LsmGameTraining) -> LsmStatus {
    with_trainer!({ training.get().map(|job| job.cancel()) })
}

/// Writes a finished job's generator or, if `of_solver` is not 0, its solver. One that the run did not train
/// has no bytes. It serves even after the disk has refused the models. Any thread.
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
        if !job.is_finished() {
            return Err(Failure(
                LSM_ERROR_UNAVAILABLE,
                "the job is not finished. Poll until it is.".to_owned(),
            ));
        }
        let models = job.models().map_or_else(|| job.wait(), Ok)?;
        let model = if of_solver != 0 { models.solver } else { models.generator };
        bytes.write_all(&model.unwrap_or_default(), capacity, needed, "bytes")
    })
}

/// Frees a job. One that is running is cancelled, and this waits until it has saved and its threads have
/// ended. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_game_training_free(training: LsmGameTraining) -> LsmStatus {
    with_trainer!({ training.free().map(|job| job.iter().for_each(|job| job.0.stop())) })
}
