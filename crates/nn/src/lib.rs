//! Layers, gradients, the optimiser and distributions. Nothing here knows of games.

pub mod actions;
pub mod adam;
pub mod backward;
pub mod categorical;
pub mod convolution;
pub mod floats;
pub mod inputs;
pub mod kernel;
mod layer;
pub mod network;
pub mod scaling;
