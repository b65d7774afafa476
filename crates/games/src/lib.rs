//! One folder for each kind of game, and the registry through which everything above reaches them.

pub mod builtin;
pub mod dungeon;
#[cfg(feature = "train")]
mod environment;
#[cfg(feature = "train")]
pub mod environments;
pub mod registry;
#[cfg(feature = "train")]
pub mod tiles;
pub mod tower_defense;
pub mod track;
