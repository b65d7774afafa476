//! Games for another learner. A build without the trainer exports the same functions, so that bindings link.
#![cfg_attr(not(all(feature = "trainer", feature = "pictures")), allow(unused))]

use std::ffi::c_char;

use parking_lot::Mutex;

use super::handles::{Handle, handle};
use super::pointers::{Buffer, In, Out};
use super::status::{LsmStatus, with_trainer};
#[cfg(feature = "trainer")]
use crate::Environments;

/// Bits of a game's state. Nothing more can be earned in its episode.
pub const LSM_STEP_ENDED: u8 = 1;
/// A limit on steps stopped its episode.
pub const LSM_STEP_INTERRUPTED: u8 = 2;
/// It ended with a valid level, an escape or a finished track.
pub const LSM_STEP_SUCCEEDED: u8 = 4;

/// Copies of one game that take their steps together. Threads that share them take turns.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct LsmEnvironments {
    pub id: u64,
}
#[cfg(feature = "trainer")]
handle!(LsmEnvironments, "environments", Mutex<Environments>);

/// Opens `count` games. `game` is a built-in problem's or track's name, or the text of a problem's file.
/// `options` is NULL, or JSON (see docs/python.md). Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_environments_open(
    game: In<c_char>,
    options: In<c_char>,
    count: u32,
    environments: Out<LsmEnvironments>,
) -> LsmStatus {
    with_trainer!({
        let (game, options) = (game.text("game")?, options.optional_text("options")?);
        Handle::issue(environments, || {
            Ok(Mutex::new(Environments::open(game, options, count as usize)?))
        })
    })
}

/// Describes one game's `observations`, their `bound`, and its actions' `branches` and `continuous`
/// count, as JSON. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_environments_get_json(
    environments: LsmEnvironments,
    text: Buffer<c_char>,
    capacity: u64,
    needed: Out<u64>,
) -> LsmStatus {
    with_trainer!({ text.write_text(&environments.get()?.lock().describe(), capacity, needed) })
}

/// Starts every game anew. `seeds` has one for each, or is NULL and 0 to go on with their dice. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_environments_reset(
    environments: LsmEnvironments,
    seeds: In<u64>,
    length: u64,
) -> LsmStatus {
    with_trainer!({ Ok(environments.get()?.lock().reset(&seeds.copied(length, "seeds")?)?) })
}

/// Takes each game's actions, one game after another; continuous ones are held to -1 to 1. A game whose
/// episode was over starts anew instead. After a bad action, no game has moved. Any thread; those that it
/// starts have ended when it returns.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_environments_step(
    environments: LsmEnvironments,
    discrete: In<u32>,
    discrete_length: u64,
    continuous: In<f32>,
    continuous_length: u64,
) -> LsmStatus {
    with_trainer!({
        let discrete = discrete.copied(discrete_length, "discrete")?;
        let continuous = continuous.copied(continuous_length, "continuous")?;
        Ok(environments.get()?.lock().step(&discrete, &continuous)?)
    })
}

/// Writes what the last step or reset brought, one game after another: its observation; 1 for each discrete
/// choice that is worth taking; its reward; and its `LSM_STEP_*` bits. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_environments_observe(
    environments: LsmEnvironments,
    observations: Buffer<f32>,
    observations_capacity: u64,
    masks: Buffer<u8>,
    masks_capacity: u64,
    rewards: Buffer<f32>,
    rewards_capacity: u64,
    states: Buffer<u8>,
    states_capacity: u64,
) -> LsmStatus {
    with_trainer!({
        let shared = environments.get()?;
        let games = shared.lock();
        let count = games.steps().len() as u64;
        let (width, choices) =
            games.steps().next().map_or((0, 0), |it| (it.observation.len(), it.allowed.len()));
        let mut observations =
            observations.reserve(count * width as u64, observations_capacity, "observations")?;
        let mut masks = masks.reserve(count * choices as u64, masks_capacity, "masks")?;
        let mut rewards = rewards.reserve(count, rewards_capacity, "rewards")?;
        let mut states = states.reserve(count, states_capacity, "states")?;
        for step in games.steps() {
            observations.push(step.observation);
            step.allowed.iter().for_each(|&is_allowed| masks.push(&[is_allowed.into()]));
            rewards.push(&[step.reward]);
            states.push(&[u8::from(step.is_ended) * LSM_STEP_ENDED
                + u8::from(step.is_interrupted) * LSM_STEP_INTERRUPTED
                + u8::from(step.has_succeeded) * LSM_STEP_SUCCEEDED]);
        }
        Ok(())
    })
}

/// Writes one game's level as rows of symbols, or its track so far as JSON. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_environments_get_text(
    environments: LsmEnvironments,
    index: u32,
    text: Buffer<c_char>,
    capacity: u64,
    needed: Out<u64>,
) -> LsmStatus {
    with_trainer!({
        let lines = environments.get()?.lock().text(index as usize)?;
        text.write_text(&(lines + "\n"), capacity, needed)
    })
}

/// Draws one game, in pixels as `lsm_level_draw` gives them. `width` gets the pixels in a row, even if the
/// buffer is short. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_environments_draw(
    environments: LsmEnvironments,
    index: u32,
    width: Out<u32>,
    pixels: Buffer<u8>,
    capacity: u64,
    needed: Out<u64>,
) -> LsmStatus {
    with_trainer!({
        #[cfg(feature = "pictures")]
        {
            let width = width.required("width")?;
            let (across, picture) = environments.get()?.lock().draw(index as usize)?;
            width.write(across as u32);
            pixels.write_all(&picture, capacity, needed, "pixels")
        }
        #[cfg(not(feature = "pictures"))]
        Err(super::picture::no_pictures())
    })
}

/// Frees the games. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_environments_free(environments: LsmEnvironments) -> LsmStatus {
    with_trainer!({ environments.free().map(drop) })
}
