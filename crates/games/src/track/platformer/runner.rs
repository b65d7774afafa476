//! The character who runs and jumps, and what it sees. Blocks are solid only from above.

use super::{Platformer, block, covers};
use crate::track::course::{Course, Physics, TICK, TrackRules};
use crate::track::piece::Piece;
use crate::track::player::{Mishap, Rider};
use crate::track::space::{Frame, Point, add, length, limited, offset, scaled, wrapped};

/// With these, the generator's longest and highest jump can only just be made.
pub const SPEED: f32 = 7.0;
const JUMP: f32 = 10.5;
const GRAVITY: f32 = 20.0;
const FOOT: f32 = 0.3;
/// Radians a second.
const TURN: f32 = 4.5;
/// The acceleration on a block, and in the air.
const GRIP: (f32, f32) = (45.0, 14.0);
/// How far under the lower of its two blocks it has fallen.
const DROP: f32 = 3.0;
/// Where the height map's rays point down: forward, and to the right.
const RAYS: [(f32, f32); 16] = [
    (-1.0, 0.0),
    (0.4, 0.0),
    (0.8, 0.0),
    (1.3, 0.0),
    (2.0, 0.0),
    (3.0, 0.0),
    (4.5, 0.0),
    (6.5, 0.0),
    (0.0, -1.2),
    (0.0, 1.2),
    (1.5, -1.2),
    (1.5, 1.2),
    (3.5, -1.5),
    (3.5, 1.5),
    (6.0, -1.5),
    (6.0, 1.5),
];
const RAY_LENGTH: f32 = 6.0;

pub struct Runner;

impl Physics for Runner {
    fn tick(&mut self, course: &Course, rider: &mut Rider) -> Option<Mishap> {
        let (player, input) = (&mut rider.player, rider.input);
        player.heading = wrapped(player.heading + TURN * TICK * input.steer);
        let speed = SPEED * input.throttle.max(-0.5);
        let wanted = Frame::new(player.position, player.heading).turn_out([speed, 0.0, 0.0]);
        let [x, _, z] = offset(player.velocity, wanted);
        let [x, z] = limited([x, z], TICK * if player.is_grounded { GRIP.0 } else { GRIP.1 });
        let lift = if player.is_grounded && input.jump { JUMP } else { 0.0 };
        let from = player.position;
        let halfway = add(player.velocity, [x, lift - GRAVITY * TICK / 2.0, z]);
        player.position = add(from, scaled(halfway, TICK));
        player.velocity = add(halfway, [0.0, -GRAVITY * TICK / 2.0, 0.0]);

        let catches = |(_, block): &(usize, &Piece)| {
            (player.position[1]..=from[1]).contains(&block.end[1])
                && covers(block, player.position, FOOT)
        };
        let landing = course.around(rider.next, 3, 1).filter(catches).last();
        player.is_grounded = landing.is_some();
        if let Some((index, block)) = landing {
            (player.position[1], player.velocity[1]) = (block.end[1], 0.0);
            rider.next = rider.next.max(index + 1);
            rider.touch(index);
        }
        let lowest = course.piece(rider.next - 1).end[1].min(course.piece(rider.next).end[1]);
        (rider.player.position[1] < lowest - DROP).then_some(Mishap::Fell)
    }
}

/// How far one can go from `point` along `way` before leaving a block; 0 if one is not over it.
fn run_up(block: &Piece, point: Point, way: Point) -> f32 {
    let (place, way) = (block.frame.local(point), block.frame.turn_in(way));
    let to_edge = |axis: usize| {
        (block.size / 2.0 + FOOT - place[axis] * way[axis].signum()) / way[axis].abs().max(1e-3)
    };
    if covers(block, point, FOOT) { to_edge(0).min(to_edge(2)) } else { 0.0 }
}

/// This block, clamped to the ranges that a generator lays. Seeing one outside them would spoil the
/// solver's jump before it, and a playtest would blame the wrong block.
fn familiar(course: &Course, index: usize) -> Piece {
    let piece = course.pieces[index];
    let [distance, angle, size, height] = piece.segment.values;
    let segment =
        block(distance.clamp(5.0, 10.0), angle, size.clamp(4.0, 6.0), height.clamp(-2.0, 2.0));
    if segment == piece.segment {
        piece
    } else {
        Platformer.place(&course.pieces[index - 1], segment)
    }
}

pub fn observe(course: &Course, rider: &Rider, sight: usize, seen: &mut Vec<f32>) {
    let (player, input) = (&rider.player, rider.input);
    let frame = Frame::new(player.position, player.heading);
    for (forward, right) in RAYS {
        let point = frame.world([forward, 0.0, right]);
        let under =
            course.around(rider.next, 1, sight - 1).filter(|(_, block)| covers(block, point, 0.0));
        seen.push(under.map(|(_, block)| block.end[1] - point[1]).fold(-RAY_LENGTH, f32::max));
    }
    for later in 0..sight {
        let (index, last) = (rider.next + later, course.pieces.len() - 1);
        let block =
            if later > 0 && index <= last { familiar(course, index) } else { *course.piece(index) };
        let [forward, up, right] = frame.local(block.end);
        let away = length(forward, right).max(0.1);
        seen.extend([forward, up, right, away - block.size / 2.0]);
        seen.extend([forward / away, right / away, block.size]);
    }
    let room =
        run_up(course.piece(rider.next - 1), player.position, frame.turn_out([1.0, 0.0, 0.0]));
    seen.extend(frame.turn_in(player.velocity));
    seen.extend([room.min(4.0), player.is_grounded.into()]);
    seen.extend([input.throttle, input.steer, input.jump.into()]);
}
