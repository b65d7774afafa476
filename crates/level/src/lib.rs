//! Grids, problems and metrics. Nothing here knows of networks.

pub mod bits;
pub mod board;
pub mod candidate;
pub mod constraints;
mod contradiction;
pub mod evaluation;
pub mod goal;
pub mod grid;
pub mod host;
pub mod measure;
pub mod metric;
mod obstacle;
pub mod problem;
pub mod relay;
pub mod tiles;
mod variety;
