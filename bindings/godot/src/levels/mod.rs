//! Problems, and the levels that generators make for them.

mod animation;
mod dungeon;
mod dungeon_solver;
mod evaluation;
mod generator;
mod grid;
mod problem;
mod report;
mod request;
mod rules;
mod training;

pub use generator::{LevelGenerator, load_model};
pub use problem::LevelProblem;
