//! Points and headings. `y` is up, and a heading turns from `x` towards `z`, which is to the right.
//!
//! No platform maths function is used, so a seed gives the same track on every CPU.

use std::f32::consts::{PI, TAU};

pub type Point = [f32; 3];

pub fn add(a: Point, b: Point) -> Point {
    [a[0] + b[0], a[1] + b[1], a[2] + b[2]]
}

pub fn offset(from: Point, to: Point) -> Point {
    [to[0] - from[0], to[1] - from[1], to[2] - from[2]]
}

pub fn scaled(point: Point, factor: f32) -> Point {
    point.map(|value| value * factor)
}

pub fn length(a: f32, b: f32) -> f32 {
    (a * a + b * b).sqrt()
}

/// Seen from above.
pub fn ground_distance(a: Point, b: Point) -> f32 {
    length(a[0] - b[0], a[2] - b[2])
}

/// The same angle, from -pi up to pi.
pub fn wrapped(angle: f32) -> f32 {
    angle - TAU * ((angle + PI) / TAU).floor()
}

/// A curve from -1 to 1 that is `slope` steep at 0, so that small values can be chosen finely.
pub fn eased(action: f32, slope: f32) -> f32 {
    action * (slope + (1.0 - slope) * action * action)
}

/// A pair, shortened if it is longer than `most`.
pub fn limited([a, b]: [f32; 2], most: f32) -> [f32; 2] {
    let size = length(a, b);
    if size > most { [a * most / size, b * most / size] } else { [a, b] }
}

/// A place and a heading. Its own axes are forward, up and right.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frame {
    pub origin: Point,
    cos: f32,
    sin: f32,
}

impl Frame {
    pub fn new(origin: Point, heading: f32) -> Self {
        let (sin, cos) = libm::sincosf(heading);
        Self { origin, cos, sin }
    }

    pub fn turn_in(&self, [x, y, z]: Point) -> Point {
        [x * self.cos + z * self.sin, y, z * self.cos - x * self.sin]
    }

    pub fn turn_out(&self, [forward, up, right]: Point) -> Point {
        [forward * self.cos - right * self.sin, up, forward * self.sin + right * self.cos]
    }

    pub fn local(&self, point: Point) -> Point {
        self.turn_in(offset(self.origin, point))
    }

    pub fn world(&self, point: Point) -> Point {
        add(self.origin, self.turn_out(point))
    }

    /// The turn that would face `point`.
    pub fn bearing(&self, point: Point) -> f32 {
        let [forward, _, right] = self.local(point);
        libm::atan2f(right, forward)
    }
}
