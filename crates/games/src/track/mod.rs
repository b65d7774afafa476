//! Games whose track is laid piece by piece, ahead of a solver or a player. `docs/tracks.md` has
//! their rules.

// Each game keeps its rewards beside its rules, and only training asks for them.
#![cfg_attr(not(feature = "train"), allow(dead_code))]

mod course;
#[cfg(feature = "train")]
pub mod environment;
mod file;
mod game;
mod generator;
mod motorbike;
#[cfg(feature = "pictures")]
mod picture;
mod piece;
mod platformer;
mod player;
mod playtest;
mod racing;
mod read;
mod role;
mod run;
mod session;
#[cfg(any(feature = "pictures", feature = "train"))]
pub mod sketch;
mod solver;
mod space;
#[cfg(feature = "train")]
pub mod train;
#[cfg(feature = "train")]
pub mod validation;

pub use file::Track;
pub use game::track_names;
pub use generator::TrackGenerator;
pub use piece::{Piece, Shape};
pub use player::{Mishap, Player, PlayerInput};
pub use playtest::Playtest;
pub use session::TrackSession;
pub use solver::Solver;
