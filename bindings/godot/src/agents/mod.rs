//! Agents in Godot's own scenes, and the trainer that decides for them.

mod action;
mod agent;
mod policy;
mod role;
mod runner;
mod time_scale;
mod trainer;

pub use policy::LevelsmithPolicy;
