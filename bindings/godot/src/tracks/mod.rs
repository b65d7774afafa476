//! Tracks for the platformer, the racing game and the motorbike.

mod generator;
mod piece;
mod player;
mod session;
