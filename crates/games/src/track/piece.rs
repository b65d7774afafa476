//! The pieces of a track, and the ground that it crosses.

use serde::{Deserialize, Serialize};

use super::space::{Frame, Point};

/// What a [`Piece`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Shape {
    /// The platformer's square block.
    Block,
    /// A stretch of the racing game's road.
    Road,
    /// The motorbike's plank.
    Rectangle,
    /// The motorbike's ball.
    Circle,
    /// The motorbike's box.
    Square,
    /// The motorbike's ramp, which bends upward by 45 degrees.
    Ramp,
}

impl Shape {
    /// Its name in a track's file.
    pub fn name(self) -> &'static str {
        ["block", "road", "rectangle", "circle", "square", "ramp"][self as usize]
    }
}

/// How a piece follows from the one before it: what a generator chooses, and a file holds.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Segment {
    pub shape: Shape,
    /// One for each of the game's `measures`.
    pub values: [f32; 4],
}

/// One piece of a track, in its place. `y` is up; the motorbike's pieces have a `z` of 0.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Piece {
    /// What it is.
    pub shape: Shape,
    /// Where the way over it begins. For a block, the middle of the block before.
    pub start: [f32; 3],
    /// Where that way ends. For a block, the middle of its top.
    pub end: [f32; 3],
    /// In radians: its heading at the end, from `x` towards `z`; for the motorbike, its slope at the start.
    pub angle: f32,
    /// Its side, length or diameter.
    pub size: f32,
    pub(super) segment: Segment,
    /// A block's or a circle's middle, or where a road begins.
    pub(super) frame: Frame,
    /// A road's slope and bank where it begins.
    pub(super) entry: (f32, f32),
}

impl Piece {
    /// One that follows no other. It is level, and heads along `x`.
    pub(super) fn first(segment: Segment, start: Point, end: Point, size: f32) -> Self {
        let (shape, frame) = (segment.shape, Frame::new(start, 0.0));
        Self { shape, start, end, angle: 0.0, size, segment, frame, entry: (0.0, 0.0) }
    }
}

/// Where a track must go, and what it must go round.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Site {
    pub goals: Vec<Point>,
    /// The `x`, `z` and radius of each.
    pub obstacles: Vec<[f32; 3]>,
}
