//! Problems, and the levels that generators make for them.

mod animation;
mod evaluation;
mod generator;
mod grid;
mod problem;
mod request;
mod rules;
mod training;

pub use generator::LevelGenerator;
pub use problem::LevelProblem;
