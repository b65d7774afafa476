//! Wolff's game: a motorbike, seen from the side, on platforms of four shapes.

#[cfg(feature = "physics")]
mod bike;
mod platform;

use std::f32::consts::{PI, TAU};

use base::{error::Result, random::Random};
use nn::actions::normal;

use super::course::{Course, Physics, Spec, TrackRules, models};
use super::piece::{Piece, Segment, Shape};
use super::player::{Player, PlayerInput, Rider};
use super::space::{Point, add, eased, length, offset, wrapped};

/// The paper's unit for offsets, sizes and speeds.
const BETA: f32 = 4.0;
/// The heuristic generator's mean offset and size.
const GAP: (f32, f32) = (2.0, -3.0);
const SIZE: f32 = 7.0;
const LEAST_SIZE: f32 = 1.5;
/// From the ground to the middle of the bike's frame, at rest.
const RIDE_HEIGHT: f32 = 0.8;
/// How far ahead of the bike the solver's rays point down.
const RAYS: [f32; 9] = [-1.0, 0.0, 1.0, 2.0, 3.0, 4.5, 6.0, 8.0, 10.0];

static SPEC: Spec = Spec {
    name: "motorbike",
    shapes: &[Shape::Rectangle, Shape::Circle, Shape::Square, Shape::Ramp],
    measures: &[
        ("gap", -20.0..=100.0),
        ("rise", -100.0..=100.0),
        ("angle", -90.0..=90.0),
        ("size", 1.5..=100.0),
    ],
    auxiliary: &[("difficulty", 0.5)],
    site_control: None,
    generator: (&[4, 2], 4),
    solver: (&[3, 3], 0),
    ahead: 5,
    most_pieces: 12,
    longest_leg: 1.0,
    can_be_blocked: false,
    has_slow_physics: true,
    models: models!("motorbike"),
};

#[derive(Debug)]
pub struct Motorbike;

/// The paper's action: a shape, whether there is a gap, and four offsets from the heuristic's means.
fn platform(shape: usize, has_gap: bool, [gap, rise, angle, size]: [f32; 4]) -> Segment {
    let [gap, rise] = if has_gap { [GAP.0 + BETA * gap, GAP.1 + BETA * rise] } else { [0.0; 2] };
    let angle = (90.0 * angle).clamp(-90.0, 90.0);
    let size = (SIZE + BETA * size).max(LEAST_SIZE);
    Segment { shape: SPEC.shapes[shape], values: [gap, rise, angle, size] }
}

fn observe_bike(player: &Player, seen: &mut Vec<f32>) {
    seen.extend([player.velocity[0] / BETA, player.velocity[1] / BETA]);
    seen.extend([wrapped(player.pitch) / PI, player.spin / TAU, player.leans_forward.into()]);
}

/// The paper's five values, with the shape as four flags, and the head too.
fn observe_platform(piece: &Piece, from: Point, seen: &mut Vec<f32>) {
    for [x, y, _] in [piece.start, piece.end].map(|point| offset(from, point)) {
        seen.extend([x, y].map(|value| (value / BETA).clamp(-15.0, 15.0)));
    }
    seen.extend([piece.angle, piece.size / BETA]);
    seen.extend(SPEC.shapes.iter().map(|&shape| f32::from(shape == piece.shape)));
}

/// A bike that is upright on a slope through `ground`.
fn mounted(ground: Point, slope: f32, speed: f32, next: usize) -> Rider {
    let (sin, cos) = libm::sincosf(slope);
    let position = add(ground, [-RIDE_HEIGHT * sin, RIDE_HEIGHT * cos, 0.0]);
    let wheel =
        |side: f32| [ground[0] + side * cos - 0.46 * sin, ground[1] + side * sin + 0.46 * cos, 0.0];
    let (velocity, wheels) = ([speed * cos, speed * sin, 0.0], [-1.0, 1.0].map(wheel));
    let player = Player { position, velocity, pitch: slope, wheels, ..Player::default() };
    Rider::new(Player { is_grounded: true, ..player }, next)
}

impl TrackRules for Motorbike {
    fn spec(&self) -> &'static Spec {
        &SPEC
    }

    fn opening(&self) -> Vec<Piece> {
        let segment = Segment { shape: Shape::Rectangle, values: [0.0, 0.0, 0.0, 3.0] };
        let before = Piece::first(segment, [0.0; 3], [0.0; 3], 0.0);
        let pieces = std::iter::successors(Some(before), |last| Some(self.place(last, segment)));
        pieces.skip(1).take(SPEC.ahead).collect()
    }

    fn segment(&self, discrete: &[u32], action: &[f32]) -> Segment {
        let offsets = [action[0], action[1], eased(action[2], 0.25), action[3]];
        platform(discrete[0] as usize, discrete[1] == 1, offsets)
    }

    fn by_rule(&self, _: &Course, random: &mut Random) -> Segment {
        let shape = random.weighted([0.7, 0.1, 0.1, 0.1].into_iter()).unwrap_or(0);
        let [gap, rise, angle, size] = [(); 4].map(|()| normal(random));
        let offsets = [gap.max(-1.0) / BETA, rise.max(-2.0) / BETA, angle / 6.0, 2.0 * size / BETA];
        platform(shape, random.chance(0.5), offsets)
    }

    fn place(&self, last: &Piece, segment: Segment) -> Piece {
        platform::place(last, segment)
    }

    fn transition(&self, from: &Piece, to: &Piece) -> Vec<f32> {
        let [x, y, _] = offset(from.end, to.start);
        let is_joined = length(x, y) < platform::THICKNESS;
        let angle = |piece: &Piece, counts: bool| {
            let has_angle = counts || piece.shape != Shape::Circle;
            if has_angle { piece.segment.values[2].to_radians() / 2.0 } else { 0.0 }
        };
        let measures =
            [angle(from, false), angle(to, is_joined), from.size / BETA, to.size / BETA, x, y];
        [&measures[..], &[from.shape as u8, to.shape as u8, is_joined.into()].map(f32::from)]
            .concat()
    }

    fn outline(&self, piece: &Piece) -> Vec<Point> {
        platform::outline(piece)
    }

    fn observe_course(
        &self,
        course: &Course,
        player: &Player,
        random: &mut Random,
        seen: &mut Vec<f32>,
    ) {
        observe_bike(player, seen);
        let ahead = &course.pieces[course.pieces.len() - (SPEC.ahead - 1)..];
        ahead.iter().for_each(|piece| observe_platform(piece, player.position, seen));
        // How the last two lie is what matters most, and is hard to tell from so far away.
        ahead[2..].iter().for_each(|piece| seen.extend(&piece.segment.values[..2]));
        seen.extend([course.last().end[1] - course.last().start[1], random.unit()]);
    }

    fn observe_ride(&self, course: &Course, rider: &Rider, sight: usize, seen: &mut Vec<f32>) {
        let (player, [x, y, _]) = (&rider.player, rider.player.position);
        observe_bike(player, seen);
        seen.extend(rider.support.into_iter().chain([rider.input.throttle, rider.input.steer]));
        for later in 0..=sight {
            let piece = course.piece((rider.next + later).saturating_sub(1));
            observe_platform(piece, player.position, seen);
        }
        for ahead in RAYS {
            let near = course.around(rider.next, 1, sight - 1);
            let tops = near.filter_map(|(_, piece)| platform::top(piece, x + ahead));
            seen.push(tops.map(|top| top - y).fold(-8.0, f32::max).min(8.0));
        }
    }

    fn input(&self, discrete: &[u32], _: &[f32]) -> PlayerInput {
        let [throttle, steer] = [discrete[0], discrete[1]].map(|choice| choice as f32 - 1.0);
        PlayerInput { throttle, steer, jump: false }
    }

    fn progress(&self, _: &Course, before: &Rider, after: &Rider) -> f32 {
        (after.player.position[0] - before.player.position[0]) / BETA
    }

    /// On the flattest of the platforms just before, with some speed.
    fn spawn(&self, course: &Course, next: usize) -> Rider {
        let awkwardness = |&(index, piece): &(usize, &Piece)| {
            let is_round = f32::from(piece.shape == Shape::Circle);
            let shortness = (4.0 - piece.size).max(0.0);
            piece.angle.abs() + is_round + 0.2 * (next - index) as f32 + 0.3 * shortness
        };
        let best =
            course.around(next - 1, 2, 0).min_by(|a, b| awkwardness(a).total_cmp(&awkwardness(b)));
        let (index, piece) = best.unwrap_or((0, &course.pieces[0]));
        let (ground, slope) = platform::along(piece, 1.3);
        mounted(ground, slope, if next > course.opening { 6.0 } else { 0.0 }, index)
    }

    fn spawn_past(&self, course: &Course, piece: usize) -> Rider {
        mounted(add(course.piece(piece).end, [0.1, 1.0, 0.0]), 0.0, 8.0, piece + 1)
    }

    #[cfg(feature = "physics")]
    fn physics(&self, _: &Course, rider: &Rider) -> Result<Box<dyn Physics>> {
        Ok(Box::new(bike::Bike::new(rider)))
    }

    #[cfg(not(feature = "physics"))]
    fn physics(&self, _: &Course, _: &Rider) -> Result<Box<dyn Physics>> {
        Err(base::error::Error::argument(
            "this build cannot ride the motorbike. Use one with the `physics` feature.",
        ))
    }
}
