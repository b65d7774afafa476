//! Levelsmith trains level generators in a minute, and runs them inside games.
//!
//! A [`Problem`] says what a good level is. A [`Generator`] makes levels that meet its goals, with
//! a trained model or by search.
//!
//! ```
//! use levelsmith::{GenerateOptions, Generator};
//!
//! let generator = Generator::builtin("zelda")?;
//! let made = generator.generate(7, &GenerateOptions::default())?;
//! assert!(made.is_valid());
//! println!("{}", generator.problem().rows(&made.level)?.join("\n"));
//! # Ok::<(), levelsmith::Error>(())
//! ```

// Unit tests leave out `ffi`, which alone uses some items. Clippy sees it, and still finds dead code.
#![cfg_attr(all(test, not(clippy)), allow(dead_code, unused_imports))]

mod dungeon;
#[cfg(feature = "train")]
mod environment;
mod error;
// Its exports would make the unit tests compile the whole library. It is tested from C.
#[cfg(any(not(test), clippy))]
mod ffi;
#[cfg(feature = "train")]
mod files;
mod games;
mod generate;
mod json;
mod learn;
mod level;
mod model;
mod nn;
#[cfg(feature = "pictures")]
mod picture;
mod random;
#[cfg(feature = "train")]
mod report;
mod sampling;
#[cfg(feature = "train")]
mod scene;
mod simd;
mod text;
mod track;
#[cfg(feature = "train")]
mod train;

pub use dungeon::{Dungeon, DungeonAction, DungeonEnding, DungeonPlaytest, DungeonSolver};
#[cfg(feature = "train")]
pub use dungeon::{DungeonProgress, DungeonTraining};
pub use error::{Error, ErrorKind, Result};
pub use generate::{Animation, Edit, GenerateOptions, Generated, Generator, Origin, builtin_names};
pub use level::evaluation::{Evaluation, GoalReport, MetricReport, MetricStatus};
pub use level::grid::Level;
pub use level::maps::MapOptions;
pub use level::problem::Problem;
pub use level::relay::Relay;
pub use level::tiles::Tile;
pub use model::policy::{Actions, Observation, Policy, PolicyInfo, PolicyOptions, Tool};
pub use model::runtime::{Backend, RuntimeOptions};
#[cfg(feature = "train")]
pub use report::{Findings, Report, ReportOptions};
#[cfg(feature = "train")]
pub use scene::{Decisions, Resume, RoleStatistics, Scene, SceneOptions};
pub use track::{
    Mishap, Piece, Player, PlayerInput, Playtest, Shape, Solver, Track, TrackGenerator,
    TrackSession, track_names,
};
#[cfg(feature = "train")]
pub use track::{TrackProgress, TrackTraining};
#[cfg(feature = "train")]
pub use train::{Budget, Progress, TrainOptions, Training, recipe_names};
