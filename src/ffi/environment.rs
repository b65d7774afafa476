//! Games for another learner. A build without the trainer exports the same functions, so that bindings link.
#![cfg_attr(not(feature = "trainer"), allow(unused))]

use std::ffi::c_char;

use parking_lot::Mutex;

use super::handles::{Handle, handle};
use super::pointers::{Buffer, In, Out};
use super::status::{Call, LsmStatus, with_trainer};
#[cfg(feature = "trainer")]
use games::environment::{Environments, View};
use learn::game::Outcome;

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
    with_trainer!({
        let shared = environments.get()?;
        let games = &mut *shared.lock();
        let seeds = (length != 0)
            .then(|| exactly(seeds, length, games.lanes.all.len(), "seeds"))
            .transpose()?;
        Ok(games.reset(seeds.as_deref())?)
    })
}

fn exactly<T: super::pointers::Plain + Copy + Default>(
    values: In<T>,
    length: u64,
    wanted: usize,
    name: &str,
) -> Call<Vec<T>> {
    if length != wanted as u64 {
        return Err(super::pointers::bad_argument(format!(
            "`{name}` has {length} values. Pass {wanted}."
        )));
    }
    values.copied(length, name)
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
        let shared = environments.get()?;
        let games = &mut *shared.lock();
        let (count, actions) = (games.lanes.all.len(), &games.actions);
        let discrete =
            exactly(discrete, discrete_length, count * actions.branches.len(), "discrete")?;
        let mut continuous =
            exactly(continuous, continuous_length, count * actions.continuous, "continuous")?;
        Ok(games.step(&discrete, &mut continuous)?)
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
        let lanes = &shared.lock().lanes.all;
        let (count, first) = (lanes.len() as u64, &lanes[0]);
        let mut observations = observations.reserve(
            count * first.seen.len() as u64,
            observations_capacity,
            "observations",
        )?;
        let mut masks =
            masks.reserve(count * first.allowed.len() as u64, masks_capacity, "masks")?;
        let mut rewards = rewards.reserve(count, rewards_capacity, "rewards")?;
        let mut states = states.reserve(count, states_capacity, "states")?;
        for step in lanes {
            observations.push(&step.seen);
            step.allowed.iter().for_each(|&is_allowed| masks.push(&[is_allowed.into()]));
            let ending = match step.outcome {
                Outcome::Continues => 0,
                Outcome::Ended => LSM_STEP_ENDED,
                Outcome::Interrupted => LSM_STEP_INTERRUPTED,
            };
            rewards.push(&[step.reward]);
            states.push(&[ending | if step.has_succeeded { LSM_STEP_SUCCEEDED } else { 0 }]);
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
        let lines = match environments.get()?.lock().view(index as usize)? {
            View::Level(problem, level) => problem.rows(&level)?.join("\n"),
            View::Track(track) => track.to_json(),
        };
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
        let (width, (across, picture)) =
            (width.required("width")?, drawn(environments.get()?.lock().view(index as usize)?)?);
        width.write(across as u32);
        pixels.write_all(&picture, capacity, needed, "pixels")
    })
}

#[cfg(all(feature = "trainer", feature = "pictures"))]
fn drawn(view: View) -> Call<(usize, Vec<u8>)> {
    const SIDE: usize = 512;
    Ok(match view {
        View::Track(track) => (SIDE, track.draw(SIDE, SIDE * 5 / 8)?),
        View::Level(problem, level) => {
            let cell = (SIDE / level.width().max(level.height())).clamp(4, 32);
            (cell * level.width(), formats::picture::draw(problem, &level, cell)?)
        }
    })
}

#[cfg(all(feature = "trainer", not(feature = "pictures")))]
fn drawn(_: View) -> Call<(usize, Vec<u8>)> {
    Err(super::picture::no_pictures())
}

/// Frees the games. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_environments_free(environments: LsmEnvironments) -> LsmStatus {
    with_trainer!({ environments.free().map(drop) })
}
