//! One folder for each game.

pub mod builtin;
pub mod dungeon;
#[cfg(feature = "train")]
pub mod environment;
#[cfg(feature = "train")]
pub mod tiles;
pub mod tower_defense;
pub mod track;
