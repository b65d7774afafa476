//! A car on springs, whose tyres grip only as hard as they are pressed down, and what its driver sees.

use super::road::{HALF_WIDTH, Road};
use crate::track::course::{Course, Physics, TICK};
use crate::track::player::{Mishap, Rider};
use crate::track::space::{Frame, add, limited, scaled, wrapped};

const GRAVITY: f32 = 9.81;
const FRICTION: f32 = 1.1;
const ENGINE: f32 = 10.0;
const BRAKES: f32 = 10.0;
/// The engine's pull fades to nothing here.
const TOP_SPEED: f32 = 36.0;
/// Radians a second at full lock: more than the tyres can hold at speed, so the car slides.
const TURN: f32 = 0.9;
/// How fast the turn follows the wheel, and how fast the tyres take out a slide, per second.
const RESPONSE: f32 = 10.0;
/// How far the springs sag under the car, and the load that each metre a second adds to them.
const SAG: f32 = 0.2;
const DAMPING: f32 = 0.5;
/// How far the car's middle may stray beyond the edge.
const VERGE: f32 = 0.5;

/// The driver sees this much further for each step of sight: with 3, the paper's 15 m.
const STEP: f32 = 5.0;
/// The tangents of the angles at which rays look for the road's edge.
const RAYS: [f32; 5] = [-0.8, -0.3, 0.0, 0.3, 0.8];

pub struct Car;

impl Physics for Car {
    fn tick(&mut self, course: &Course, rider: &mut Rider) -> Option<Mishap> {
        let (player, input, road) =
            (&mut rider.player, rider.input, Road(course.piece(rider.next)));
        let (along, right) = road.locate(player.position);
        let surface = road.surface(along, right);
        let slope = [surface.slope.0, 0.0, surface.slope.1];
        let uphill = Frame::new([0.0; 3], road.heading(along)).turn_out(slope);
        let sunk = surface.height - player.position[1];
        let rising = uphill[0] * player.velocity[0] + uphill[2] * player.velocity[2];
        player.is_grounded = sunk > -SAG;
        let spring = 1.0 + sunk / SAG + DAMPING * (rising - player.velocity[1]);
        let load = if player.is_grounded { spring.clamp(0.0, 5.0) } else { 0.0 };

        let frame = Frame::new(player.position, player.heading);
        let [speed, _, slide] = frame.turn_in(player.velocity);
        let [nose, _, side] = frame.turn_in(uphill);
        let pull = match input.throttle {
            throttle if throttle >= 0.0 => throttle * ENGINE * (1.0 - speed / TOP_SPEED),
            throttle => throttle * BRAKES * (speed / 2.0 + 1.0).clamp(0.0, 1.0),
        };
        let [forward, sideways] =
            limited([pull, -RESPONSE * slide], FRICTION * GRAVITY * load.min(1.5));
        let held = GRAVITY * load.min(1.5);
        let push =
            frame.turn_out([forward - held * nose, GRAVITY * (load - 1.0), sideways - held * side]);
        player.velocity = add(player.velocity, scaled(push, TICK));
        if sunk > SAG {
            player.velocity[1] = player.velocity[1].max(rising + (sunk - SAG) * RESPONSE);
        }
        player.position = add(player.position, scaled(player.velocity, TICK));
        let turn = TURN * input.steer * (speed / 8.0).clamp(-1.0, 1.0);
        let grip = RESPONSE * TICK * load.min(1.0);
        player.spin += (turn - player.spin) * grip;
        player.heading = wrapped(player.heading + player.spin * TICK);
        player.pitch += (libm::atanf(nose) - player.pitch) * grip;
        player.roll += (libm::atanf(-side) - player.roll) * grip;
        rider.support[0] = load;

        if along >= road.0.size && rider.next < course.pieces.len() {
            rider.touch(rider.next);
            rider.next += 1;
        }
        (right.abs() > HALF_WIDTH + VERGE || along < -STEP).then_some(Mishap::Fell)
    }
}

pub fn observe(course: &Course, rider: &Rider, sight: usize, seen: &mut Vec<f32>) {
    let (player, mut index) = (&rider.player, rider.next);
    let frame = Frame::new(player.position, player.heading);
    let mut road = Road(course.piece(index));
    let (mut along, right) = road.locate(player.position);
    let surface = road.surface(along, right);
    seen.extend([right, wrapped(road.heading(along) - player.heading)]);
    seen.extend([surface.slope.1, player.position[1] - surface.height]);
    seen.extend(frame.turn_in(player.velocity));
    seen.extend([player.spin, player.pitch, player.roll, rider.support[0]]);
    seen.extend([rider.input.throttle, rider.input.steer]);

    // The road's middle, as forward and right of the car. Each ray ends where it is half a road from that.
    let (mut last, mut hits) = ((0.0, -right), [None; RAYS.len()]);
    for _ in 0..sight {
        along += STEP;
        if along > road.0.size && index + 1 < course.pieces.len() {
            (along, index) = (along - road.0.size, index + 1);
            road = Road(course.piece(index));
        }
        let [forward, up, right] = frame.local(road.point(along, 0.0));
        seen.extend([right, up, wrapped(road.heading(along) - player.heading)]);
        for (hit, tangent) in hits.iter_mut().zip(RAYS).filter(|(hit, _)| hit.is_none()) {
            let [before, now] =
                [last, (forward, right)].map(|(forward, right)| (tangent * forward - right).abs());
            let share = (HALF_WIDTH - before).max(0.0) / (now - before).max(1e-3);
            *hit = (now > HALF_WIDTH).then_some(last.0 + (forward - last.0) * share.min(1.0));
        }
        last = (forward, right);
    }
    seen.extend(hits.map(|hit| hit.unwrap_or(last.0)));
}
