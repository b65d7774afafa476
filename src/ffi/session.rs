//! Endless tracks, laid while someone plays.

use std::ffi::c_char;

use parking_lot::Mutex;

use super::handles::{Handle, handle};
use super::pointers::{Buffer, In, Out, growable};
use super::status::{LsmStatus, guard};
use super::track::{LsmPiece, LsmTrackGenerator, write_piece};
use crate::{Mishap, Player, PlayerInput, TrackSession};

/// The steps of a session's built-in physics in one second.
pub const LSM_SESSION_STEPS_PER_SECOND: u32 = 30;

pub const LSM_MISHAP_NONE: u32 = 0;
/// It fell from the track, or left the road.
pub const LSM_MISHAP_FELL: u32 = 1;
/// The rider's head hit a platform.
pub const LSM_MISHAP_CRASHED: u32 = 2;
/// The solver passed no piece for some seconds.
pub const LSM_MISHAP_STALLED: u32 = 3;
const _: () = assert!(
    LSM_SESSION_STEPS_PER_SECOND as f32 * TrackSession::STEP_SECONDS == 1.0
        && LSM_MISHAP_FELL == Mishap::Fell as u32 + 1
        && LSM_MISHAP_CRASHED == Mishap::Crashed as u32 + 1
        && LSM_MISHAP_STALLED == Mishap::Stalled as u32 + 1
);

/// An endless track. With physics of your own, call `lsm_session_next_piece` and
/// `lsm_session_report`; with the game's built-in physics, only `lsm_session_step`. Threads that
/// share one take turns.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct LsmSession {
    pub id: u64,
}
handle!(LsmSession, "session", Mutex<TrackSession>);

/// The player's state. To give one, zero it, set `size`, and fill in what your game has.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct LsmPlayer {
    pub size: u32,
    /// The runner's feet, the ground under the car, or the middle of the bike's frame.
    pub x: f32,
    pub y: f32,
    pub z: f32,
    pub velocity_x: f32,
    pub velocity_y: f32,
    pub velocity_z: f32,
    /// In radians, from `x` towards `z`.
    pub heading: f32,
    /// Positive with the front raised.
    pub pitch: f32,
    /// Positive with the right side lowered.
    pub roll: f32,
    /// How fast the car's heading or the bike's pitch changes.
    pub spin: f32,
    /// Whether the bike's rider sits forward.
    pub leans_forward: u32,
    pub is_grounded: u32,
    /// The bike's wheels.
    pub rear_x: f32,
    pub rear_y: f32,
    pub rear_angle: f32,
    pub front_x: f32,
    pub front_y: f32,
    pub front_angle: f32,
}
growable!(LsmPlayer {
    size,
    x,
    y,
    z,
    velocity_x,
    velocity_y,
    velocity_z,
    heading,
    pitch,
    roll,
    spin,
    leans_forward,
    is_grounded,
    rear_x,
    rear_y,
    rear_angle,
    front_x,
    front_y,
    front_angle
});

/// What the player does. Zero it, and set `size`.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct LsmPlayerInput {
    pub size: u32,
    /// From -1, braking or backing, to 1.
    pub throttle: f32,
    /// From -1, left or leaning back, to 1.
    pub steer: f32,
    pub jump: u32,
    /// Not 0: the solver plays, and the rest is passed over.
    pub by_solver: u32,
}
growable!(LsmPlayerInput { size, throttle, steer, jump, by_solver });

#[repr(C)]
#[derive(Clone, Copy)]
pub struct LsmSessionInfo {
    /// The pieces so far, with those that open every track.
    pub piece_count: u32,
    /// How many of them the player in the built-in physics has got past.
    pub passed: u32,
}
growable!(LsmSessionInfo { piece_count, passed });

/// Starts an endless track, with a generator's controls. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_session_start(
    generator: LsmTrackGenerator,
    seed: u64,
    session: Out<LsmSession>,
) -> LsmStatus {
    guard(|| Handle::issue(session, || Ok(Mutex::new(generator.get()?.session(seed)))))
}

/// Lays one more piece, for a player in this state; it is the last of `lsm_session_get_piece`. Keep
/// about five ahead of the player. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_session_next_piece(session: LsmSession, player: In<LsmPlayer>) -> LsmStatus {
    guard(|| {
        let given = player.options(LsmPlayer::default())?;
        let player = base::with_defaults!(Player {
            position: [given.x, given.y, given.z],
            velocity: [given.velocity_x, given.velocity_y, given.velocity_z],
            heading: given.heading,
            pitch: given.pitch,
            roll: given.roll,
            spin: given.spin,
            leans_forward: given.leans_forward != 0,
            is_grounded: given.is_grounded != 0,
        });
        Ok(session.get()?.lock().next_piece(&player).map(drop)?)
    })
}

/// Counts a session's pieces. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_session_get_info(
    session: LsmSession,
    info: Buffer<LsmSessionInfo>,
    info_size: u32,
) -> LsmStatus {
    guard(|| {
        let session = session.get()?;
        let session = session.lock();
        info.write_struct(
            LsmSessionInfo {
                piece_count: session.pieces().len() as u32,
                passed: session.passed() as u32,
            },
            info_size,
            "info",
        )
    })
}

/// As `lsm_track_get_piece`. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_session_get_piece(
    session: LsmSession,
    index: u32,
    piece: Buffer<LsmPiece>,
    piece_size: u32,
    outline: Buffer<f32>,
    outline_capacity: u64,
) -> LsmStatus {
    guard(|| {
        write_piece(
            session.get()?.lock().pieces(),
            index,
            (piece, piece_size),
            (outline, outline_capacity),
        )
    })
}

/// Changes a control such as `difficulty`, from the next piece on. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_session_set_control(
    session: LsmSession,
    name: In<c_char>,
    value: f64,
) -> LsmStatus {
    guard(|| Ok(session.get()?.lock().set_control(name.text("name")?, value)?))
}

/// A control's present value. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_session_get_control(
    session: LsmSession,
    name: In<c_char>,
    value: Out<f64>,
) -> LsmStatus {
    guard(|| {
        value.required("value")?.write(session.get()?.lock().control(name.text("name")?)?);
        Ok(())
    })
}

/// If `follows` is not 0, `difficulty` rises by 0.01 with each piece that is passed, and falls by 0.15
/// with each failure. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_session_follow_player(session: LsmSession, follows: u32) -> LsmStatus {
    guard(|| session.get().map(|session| session.lock().follow_player(follows != 0)))
}

/// Says that the player has passed a piece or, for 0, has failed one. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_session_report(session: LsmSession, has_passed: u32) -> LsmStatus {
    guard(|| session.get().map(|session| session.lock().report(has_passed != 0)))
}

/// Runs the built-in physics for one step, and lays pieces as needed. `mishap` is NULL, or gets one of
/// `LSM_MISHAP_*`; after one, the player is back on the track. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_session_step(
    session: LsmSession,
    input: In<LsmPlayerInput>,
    mishap: Out<u32>,
) -> LsmStatus {
    guard(|| {
        let given = input.options(LsmPlayerInput::default())?;
        let input = base::with_defaults!(PlayerInput {
            throttle: given.throttle,
            steer: given.steer,
            jump: given.jump != 0
        });
        let found = session.get()?.lock().step((given.by_solver == 0).then_some(input))?;
        mishap.write(found.map_or(LSM_MISHAP_NONE, |it| it as u32 + 1));
        Ok(())
    })
}

/// Puts the player back on the track as a mishap does: for a person who is stuck. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_session_give_up(session: LsmSession) -> LsmStatus {
    guard(|| session.get().map(|session| session.lock().give_up()))
}

/// Writes the state of the player in the built-in physics. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_session_get_player(
    session: LsmSession,
    player: Buffer<LsmPlayer>,
    player_size: u32,
) -> LsmStatus {
    guard(|| {
        let Player {
            position: [x, y, z],
            velocity: [velocity_x, velocity_y, velocity_z],
            heading,
            pitch,
            roll,
            spin,
            leans_forward,
            is_grounded,
            wheels,
            ..
        } = session.get()?.lock().player();
        let [[rear_x, rear_y, rear_angle], [front_x, front_y, front_angle]] = wheels;
        let (size, leans_forward, is_grounded) =
            (player_size, leans_forward.into(), is_grounded.into());
        let value = LsmPlayer {
            size,
            x,
            y,
            z,
            velocity_x,
            velocity_y,
            velocity_z,
            heading,
            pitch,
            roll,
            spin,
            leans_forward,
            is_grounded,
            rear_x,
            rear_y,
            rear_angle,
            front_x,
            front_y,
            front_angle,
        };
        player.write_struct(value, player_size, "player")
    })
}

/// Frees a session. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_session_free(session: LsmSession) -> LsmStatus {
    guard(|| session.free().map(drop))
}
