//! Gisslén's platform game: square blocks that lead to a goal.

mod runner;

use std::f32::consts::PI;

use base::{error::Result, random::Random};

use super::course::{Course, Physics, Spec, TrackRules, models};
use super::piece::{Piece, Segment, Shape, Site};
use super::player::{Player, PlayerInput, Rider};
use super::space::{Frame, Point, eased, ground_distance, length, offset, scaled, wrapped};

/// The usual distance between blocks, and the rise that is as hard to gain.
const STRIDE: (f32, f32) = (7.5, 2.0);
/// How near a block's middle must be to a goal: along the ground, and in height.
const REACH: (f32, f32) = (6.0, 1.5);
/// The height that a block must leave free over an earlier one.
const HEADROOM: f32 = 3.0;

/// So that a solver walks where it can.
const JUMP_COST: f32 = 0.1;

static SPEC: Spec = Spec {
    name: "platformer",
    shapes: &[Shape::Block],
    measures: &[
        ("distance", 1.0..=100.0),
        ("angle", -180.0..=180.0),
        ("size", 0.5..=50.0),
        ("height", -50.0..=50.0),
    ],
    auxiliary: &[("difficulty", 0.5)],
    site_control: Some(("climb", 30.0)),
    generator: (&[], 4),
    solver: (&[2], 2),
    ahead: 2,
    most_pieces: 32,
    longest_leg: 16.0,
    can_be_blocked: false,
    has_slow_physics: false,
    models: models!("platformer"),
};

#[derive(Debug)]
pub struct Platformer;

pub fn block(distance: f32, angle: f32, size: f32, height: f32) -> Segment {
    Segment { shape: Shape::Block, values: [distance, angle, size, height] }
}

/// Whether a point lies over a block, or within `margin` of its edge.
fn covers(block: &Piece, point: Point, margin: f32) -> bool {
    let [forward, _, right] = block.frame.local(point);
    forward.abs().max(right.abs()) <= block.size / 2.0 + margin
}

/// A block's values, each from about -1 to 1.
fn normalised(block: &Piece) -> [f32; 4] {
    let [distance, angle, size, height] = block.segment.values;
    [(distance - 7.5) / 2.5, angle / 90.0, size - 5.0, height / 2.0]
}

impl TrackRules for Platformer {
    fn spec(&self) -> &'static Spec {
        &SPEC
    }

    fn opening(&self) -> Vec<Piece> {
        vec![Piece::first(block(0.0, 0.0, 6.0, 0.0), [0.0; 3], [0.0; 3], 6.0)]
    }

    fn site(&self, from: &Piece, climb: f32, random: &mut Random) -> Site {
        let way = Frame::new(from.end, from.angle + random.between(-PI, PI) / 2.0);
        let far = [random.between(60.0, 90.0), random.between(-6.0, 8.0), 0.0];
        let goal = way.world(if climb > 0.0 { [0.0, climb, 0.0] } else { far });
        Site { goals: vec![goal], obstacles: Vec::new() }
    }

    fn segment(&self, _: &[u32], action: &[f32]) -> Segment {
        let angle = 180.0 * eased(action[1], 0.3);
        block(7.5 + 2.5 * action[0], angle, 5.0 + action[2], 2.0 * action[3])
    }

    fn by_rule(&self, course: &Course, random: &mut Random) -> Segment {
        let (frame, goal) = (course.last().frame, course.goal(0));
        let (away, rise) = (ground_distance(frame.origin, goal), goal[1] - frame.origin[1]);
        let turn =
            frame.bearing(goal).to_degrees() + random.between(-45.0, 45.0) * (away / 30.0).min(1.0);
        let height =
            rise / (away / STRIDE.0).max(1.0) + random.between(-2.0, 2.0) * (away / 20.0).min(1.0);
        let (distance, size) = (random.between(5.0, 10.0), random.between(4.0, 6.0));
        block(distance, turn.clamp(-110.0, 110.0), size, height.clamp(-2.0, 2.0))
    }

    fn place(&self, last: &Piece, segment: Segment) -> Piece {
        let [distance, turn, size, height] = segment.values;
        let angle = wrapped(last.angle + turn.to_radians());
        let end = Frame::new(last.end, angle).world([distance, height, 0.0]);
        Piece { start: last.end, end, angle, size, segment, frame: Frame::new(end, angle), ..*last }
    }

    fn is_in_the_way(&self, course: &Course, piece: &Piece) -> bool {
        course.pieces.iter().rev().skip(1).take(16).any(|other| {
            (other.end[1] - piece.end[1]).abs() < HEADROOM
                && covers(other, piece.end, piece.size / 2.0)
        })
    }

    fn reaches(&self, piece: &Piece, goal: Point) -> bool {
        ground_distance(piece.end, goal) <= REACH.0 && (piece.end[1] - goal[1]).abs() <= REACH.1
    }

    fn remoteness(&self, from: Point, goal: Point) -> f32 {
        length(ground_distance(from, goal) / STRIDE.0, (from[1] - goal[1]) / STRIDE.1)
    }

    fn transition(&self, _: &Piece, to: &Piece) -> Vec<f32> {
        normalised(to).map(|value| 2.0 * value).into()
    }

    fn outline(&self, piece: &Piece) -> Vec<Point> {
        let corners = [[-0.5, 0.0, -0.5], [0.5, 0.0, -0.5], [0.5, 0.0, 0.5], [-0.5, 0.0, 0.5]];
        corners.map(|corner| piece.frame.world(scaled(corner, piece.size))).into()
    }

    fn observe_course(
        &self,
        course: &Course,
        player: &Player,
        _: &mut Random,
        seen: &mut Vec<f32>,
    ) {
        let (last, goal) = (course.last(), course.goal(0));
        let [forward, up, right] = last.frame.local(goal);
        let away = length(forward, right).max(0.1);
        // A far goal is seen as one that is nearer, since only the way to it matters.
        let near = |value: f32, limit: f32| (value / limit).clamp(-1.0, 1.0);
        seen.extend([forward / away, right / away, last.frame.bearing(goal)]);
        seen.extend([near(away, 90.0), near(up, 20.0)]);
        seen.extend([near(forward, 15.0), near(right, 15.0), near(away, 20.0)]);
        seen.extend([near(up, 4.0), near(up / away, 0.4)]);
        seen.extend(normalised(last));
        let earlier = course.piece(course.pieces.len().saturating_sub(3));
        seen.extend(scaled(last.frame.local(earlier.end), 0.1));
        seen.push(near(length(player.velocity[0], player.velocity[2]), runner::SPEED));
    }

    fn observe_ride(&self, course: &Course, rider: &Rider, sight: usize, seen: &mut Vec<f32>) {
        runner::observe(course, rider, sight, seen);
    }

    fn input(&self, discrete: &[u32], continuous: &[f32]) -> PlayerInput {
        PlayerInput { throttle: continuous[0], steer: continuous[1], jump: discrete[0] == 1 }
    }

    fn progress(&self, course: &Course, before: &Rider, after: &Rider) -> f32 {
        let away = |rider: &Rider| {
            let [x, _, z] = offset(rider.player.position, course.piece(before.next).end);
            length(x, z) / STRIDE.0
        };
        let has_jumped = before.player.is_grounded && after.input.jump;
        0.5 * (away(before) - away(after) + f32::from(after.next > before.next))
            - JUMP_COST * f32::from(has_jumped)
    }

    fn spawn(&self, course: &Course, next: usize) -> Rider {
        let &Piece { end: position, angle: heading, .. } = course.piece(next - 1);
        Rider::new(Player { position, heading, is_grounded: true, ..Player::default() }, next)
    }

    fn physics(&self, _: &Course, _: &Rider) -> Result<Box<dyn Physics>> {
        Ok(Box::new(runner::Runner))
    }
}
