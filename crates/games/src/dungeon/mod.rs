//! The dungeon game and its solvers. `docs/dungeon.md` has the rules, and `maze` makes the levels.

#[cfg(feature = "train")]
pub mod environment;
mod game;
pub mod maze;
mod playtest;
mod senses;
mod solver;
#[cfg(feature = "train")]
mod terms;
#[cfg(feature = "train")]
pub mod train;

pub use game::{Dungeon, DungeonAction, DungeonEnding};
pub use playtest::DungeonPlaytest;
pub use solver::DungeonSolver;
