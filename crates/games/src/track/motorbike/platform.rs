//! The four shapes. A platform's anchor is its `start`, and its head is its `end`.

use std::f32::consts::{FRAC_PI_4, FRAC_PI_6, PI, TAU};

use crate::track::piece::{Piece, Segment, Shape};
use crate::track::space::{Frame, Point, add, wrapped};

pub const THICKNESS: f32 = 0.5;
const RAMP_PARTS: u8 = 5;
const CIRCLE_POINTS: u8 = 32;

fn towards(point: Point, slope: f32, distance: f32) -> Point {
    let (sin, cos) = libm::sincosf(slope);
    add(point, [distance * cos, distance * sin, 0.0])
}

/// Under a point of a surface that has this slope.
fn below(point: Point, slope: f32, depth: f32) -> Point {
    towards(point, slope - PI / 2.0, depth)
}

pub fn place(last: &Piece, segment: Segment) -> Piece {
    let [gap, rise, angle, size] = segment.values;
    let (start, angle) = (add(last.end, [gap, rise, 0.0]), angle.to_radians());
    let angle = match segment.shape {
        // A circle cannot be turned, so the angle moves its anchor, if it is joined on.
        Shape::Circle if [gap, rise] == [0.0; 2] => FRAC_PI_6 + angle / 2.0,
        Shape::Circle => FRAC_PI_6,
        Shape::Square => angle / 2.0,
        // Its chord stays within a quarter turn of level.
        Shape::Ramp => wrapped(2.0 * (2.0 * angle + PI / 8.0)) / 2.0 - PI / 8.0,
        _ => angle,
    };
    let frame = Frame::new(below(start, angle, size / 2.0), 0.0);
    let piece = Piece { shape: segment.shape, start, angle, size, segment, frame, ..*last };
    let end = match segment.shape {
        Shape::Circle => towards(frame.origin, PI / 2.0 - FRAC_PI_6, size / 2.0),
        _ => along(&piece, size).0,
    };
    Piece { end, ..piece }
}

/// The surface, and its slope, at a distance from the anchor. On a circle, its top.
pub fn along(piece: &Piece, distance: f32) -> (Point, f32) {
    match piece.shape {
        Shape::Circle => (add(piece.frame.origin, [0.0, piece.size / 2.0, 0.0]), 0.0),
        Shape::Ramp => {
            let bend = FRAC_PI_4 * distance / piece.size;
            let chord = 2.0 * piece.size / FRAC_PI_4 * libm::sinf(bend / 2.0);
            (towards(piece.start, piece.angle + bend / 2.0, chord), piece.angle + bend)
        }
        _ => (towards(piece.start, piece.angle, distance), piece.angle),
    }
}

/// Along the top from the anchor, then back underneath.
pub fn outline(piece: &Piece) -> Vec<Point> {
    if piece.shape == Shape::Circle {
        let point = |step: u8| {
            let angle = -TAU * f32::from(step) / f32::from(CIRCLE_POINTS);
            towards(piece.frame.origin, angle, piece.size / 2.0)
        };
        return (0..CIRCLE_POINTS).map(point).collect();
    }
    let parts = if piece.shape == Shape::Ramp { RAMP_PARTS } else { 1 };
    let depth = if piece.shape == Shape::Square { piece.size } else { THICKNESS };
    let top = (0..=parts).map(|step| along(piece, piece.size * f32::from(step) / f32::from(parts)));
    let underside = top.clone().rev().map(|(point, slope)| below(point, slope, depth));
    top.map(|it| it.0).chain(underside).collect()
}

/// The height of the surface at `x`, nearly.
pub fn top(piece: &Piece, x: f32) -> Option<f32> {
    if piece.shape == Shape::Circle {
        let ([middle, height, _], radius) = (piece.frame.origin, piece.size / 2.0);
        return ((x - middle).abs() <= radius)
            .then(|| height + (radius * radius - (x - middle) * (x - middle)).max(0.0).sqrt());
    }
    let share = (x - piece.start[0]) / (piece.end[0] - piece.start[0]);
    let sag =
        if piece.shape == Shape::Ramp { 0.4 * piece.size * share * (1.0 - share) } else { 0.0 };
    (0.0..=1.0)
        .contains(&share)
        .then(|| piece.start[1] + share * (piece.end[1] - piece.start[1]) - sag)
}
