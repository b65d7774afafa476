//! Policies that act for agents: our own roles on any backend, and other tools' on ONNX Runtime.

mod act;
mod actor;
mod graph;
mod info;
mod own;
mod recognise;

pub use crate::role::{Observation, Role};
pub use act::{Actions, Policy, check_finite, check_length, check_masks};
pub use actor::Actor;
pub use info::{PolicyInfo, PolicyOptions, Tool};
