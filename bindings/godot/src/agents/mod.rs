//! Agents in Godot's own scenes, and the trainer that decides for them.

mod action;
mod agent;
mod director;
mod policy;
mod role;
mod stage;
mod step;
mod time_scale;
mod trainer;

pub use policy::LevelsmithPolicy;
