//! From a seed to a checked level, by any [`Method`]. Nothing here knows of a particular game.

mod animation;
mod batch;
mod best;
mod constraints;
pub mod editing;
mod generated;
mod generator;
pub mod job;
mod lockstep;
mod method;
mod options;
pub mod policy;
mod random;
pub mod repeats;
pub mod search;
mod trained;

pub use animation::{Animation, Edit};
pub use best::check;
pub use generated::{Generated, Made, Origin};
pub use generator::Generator;
pub use method::{Method, Task};
pub use options::GenerateOptions;
