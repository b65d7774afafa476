//! Whoever is on the track: a solver, or a person.

use serde::{Deserialize, Serialize};

/// The player's state. Lengths are in metres, or the motorbike's units; angles are in radians.
/// Start from `Player::default()`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Player {
    /// The runner's feet, the ground under the car, or the middle of the bike's frame.
    pub position: [f32; 3],
    /// Per second.
    pub velocity: [f32; 3],
    /// From `x` towards `z`.
    pub heading: f32,
    /// Positive with the front raised.
    pub pitch: f32,
    /// Positive with the right side lowered.
    pub roll: f32,
    /// How fast the car's heading or the bike's pitch changes.
    pub spin: f32,
    /// Whether the bike's rider sits forward.
    pub leans_forward: bool,
    /// Whether it touches the track.
    pub is_grounded: bool,
    /// The `x`, `y` and angle of the bike's rear wheel, then of its front wheel.
    pub wheels: [[f32; 3]; 2],
}

/// What the player does. Start from `PlayerInput::default()`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PlayerInput {
    /// From -1, braking or backing, to 1. The bike takes only its sign, from a half up.
    pub throttle: f32,
    /// From -1, left, to 1. The bike leans back for -0.5 or less, and forward for 0.5 or more.
    pub steer: f32,
    /// Only the runner can.
    pub jump: bool,
}

/// How a ride failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Mishap {
    /// It fell from the track, or left the road.
    Fell,
    /// The rider's head hit a platform.
    Crashed,
    /// It passed no piece for some seconds.
    Stalled,
    /// The track does not reach its goal, or runs into something.
    Unfinished,
}

impl Mishap {
    /// Its name in a playtest's JSON.
    pub fn name(self) -> &'static str {
        ["fell", "crashed", "stalled", "unfinished"][self as usize]
    }
}

/// A player, and how it stands to the track.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Rider {
    pub player: Player,
    /// The piece that it must pass next. On the motorbike it goes down when the bike backs.
    pub next: usize,
    /// A bit for each nearby piece that it has touched.
    touched: u32,
    /// What holds it up: the load on the car as a share of its weight, or 1 for each wheel that touches.
    pub support: [f32; 2],
    /// The last that was carried out.
    pub input: PlayerInput,
}

impl Rider {
    pub fn new(player: Player, next: usize) -> Self {
        Self { player, next, support: [1.0; 2], ..Self::default() }
    }

    pub fn touch(&mut self, piece: usize) {
        self.touched = self.touched & !(1 << ((piece + 16) % 32)) | 1 << (piece % 32);
    }

    pub fn has_touched(&self, piece: usize) -> bool {
        self.touched >> (piece % 32) & 1 == 1
    }
}
