//! The bike as rigid bodies: a frame with its rider, and two wheels on soft springs.

use std::collections::VecDeque;

use rapier2d::prelude::*;

use super::platform;
use crate::track::course::{Course, Physics, TICK};
use crate::track::piece::{Piece, Shape};
use crate::track::player::{Mishap, Rider};

const GRAVITY: f32 = 15.0;
const WHEEL_RADIUS: f32 = 0.45;
/// The bike is twice as heavy as its rider.
const WHEEL_MASS: f32 = 0.3;
const FRAME_MASS: f32 = 1.4;
const RIDER_MASS: f32 = 1.0;
/// How far the rider's weight moves from the middle, and the jolt of moving it.
const STANCE: f32 = 0.4;
const JOLT: f32 = 1.5;
/// Each spring's length with no load, stiffness and damping.
const SPRING: (f32, f32, f32) = (0.5, 115.0, 9.0);
const ENGINE_TORQUE: f32 = 14.0;
const BRAKE_TORQUE: f32 = 9.0;
/// Forward, and in reverse.
const TOP_SPEED: (f32, f32) = (13.0, 5.0);
const LEAN_TORQUE: f32 = 16.0;
/// Leaning spins it no faster than this.
const TOP_SPIN: f32 = 5.0;
const HEAD: (Vector, f32) = (Vector::new(0.1, 1.25), 0.25);
/// How far under the platforms around it the bike has fallen.
const DROP: f32 = 3.0;

pub struct Bike {
    world: PhysicsWorld,
    frame: RigidBodyHandle,
    head: ColliderHandle,
    /// The rear, then the front.
    wheels: [(RigidBodyHandle, ColliderHandle, ImpulseJointHandle); 2],
    /// Only platforms near the bike are in the world. A collider's user data is its piece's number.
    platforms: VecDeque<ColliderHandle>,
    next_platform: usize,
}

fn mass(leans_forward: bool) -> MassProperties {
    let (total, stance) = (FRAME_MASS + RIDER_MASS, if leans_forward { STANCE } else { -STANCE });
    MassProperties::new(Vector::new(stance, 0.4) * RIDER_MASS / total, total, 1.3)
}

fn flat([x, y, _]: [f32; 3]) -> Vector {
    Vector::new(x, y)
}

fn colliders(piece: &Piece) -> Vec<ColliderBuilder> {
    if piece.shape == Shape::Circle {
        return vec![ColliderBuilder::ball(piece.size / 2.0).translation(flat(piece.frame.origin))];
    }
    let corners: Vec<Vector> =
        platform::outline(piece).into_iter().map(|it| flat(it) - flat(piece.start)).collect();
    let last = corners.len() - 1;
    let part = |at: usize| {
        ColliderBuilder::convex_hull(&[at, at + 1, last - at - 1, last - at].map(|it| corners[it]))
    };
    (0..last / 2).filter_map(part).map(|part| part.translation(flat(piece.start))).collect()
}

impl Bike {
    pub fn new(rider: &Rider) -> Self {
        let (player, mut world) = (&rider.player, PhysicsWorld::new());
        world.gravity = Vector::new(0.0, -GRAVITY);
        let settings = &mut world.integration_parameters;
        // Contacts are foreseen by as much as the bike can move in a step, which is cheaper than sweeping.
        (settings.dt, settings.normalized_prediction_distance, settings.max_ccd_substeps) =
            (TICK, 0.5, 0);
        // A rolling wheel's contact is somewhere else at each step.
        settings.contact_recycling = false;

        let body = |place: [f32; 3], angle: f32, spin: f32| {
            let body =
                RigidBodyBuilder::dynamic().translation(flat(place)).rotation(angle).angvel(spin);
            body.linvel(flat(player.velocity)).can_sleep(false).allow_fast_rotation(true)
        };
        let own =
            InteractionGroups::all().with_memberships(Group::GROUP_2).with_filter(Group::GROUP_1);
        let part = |shape: ColliderBuilder| shape.collision_groups(own).density(0.0);
        let frame = body(player.position, player.pitch, player.spin)
            .additional_mass_properties(mass(player.leans_forward));
        let (frame, _) =
            world.insert(frame, part(ColliderBuilder::capsule_x(0.5, 0.2)).friction(0.1));
        let head = world
            .insert_collider(part(ColliderBuilder::ball(HEAD.1)).translation(HEAD.0), Some(frame));
        let wheels = [0, 1].map(|side| {
            let tyre = part(ColliderBuilder::ball(WHEEL_RADIUS)).friction(1.5);
            let tyre = tyre.mass_properties(MassProperties::new(Vector::ZERO, WHEEL_MASS, 0.06));
            let place = player.wheels[side];
            let (wheel, tyre) =
                world.insert(body(place, place[2], -player.velocity[0] / WHEEL_RADIUS), tyre);
            let spring = PinSlotJointBuilder::new(-Vector::Y)
                .local_anchor1(Vector::new(2.0 * side as f32 - 1.0, 0.0))
                .limits([0.0, SPRING.0])
                .motor_model(MotorModel::ForceBased)
                .motor_position(SPRING.0, SPRING.1, SPRING.2);
            (wheel, tyre, world.insert_impulse_joint(frame, wheel, spring))
        });
        let next_platform = rider.next.saturating_sub(3);
        Self { world, frame, head, wheels, platforms: VecDeque::new(), next_platform }
    }

    fn follow(&mut self, course: &Course, next: usize) {
        while self.next_platform < course.pieces.len().min(next + 3) {
            for collider in colliders(&course.pieces[self.next_platform]) {
                let collider = collider.friction(1.5).user_data(self.next_platform as u128);
                self.platforms.push_back(self.world.insert_collider(collider, None));
            }
            self.next_platform += 1;
        }
        while let Some(old) =
            self.platforms.pop_front_if(|it| self.world.colliders[*it].user_data + 8 < next as u128)
        {
            self.world.remove_collider(old);
        }
    }

    fn control(&mut self, rider: &mut Rider) {
        let player = &mut rider.player;
        let [gas, lean] = [rider.input.throttle, rider.input.steer].map(f32::round);
        let frame = &mut self.world.bodies[self.frame];
        if lean != 0.0 && (lean > 0.0) != player.leans_forward {
            player.leans_forward = lean > 0.0;
            frame.set_additional_mass_properties(mass(player.leans_forward), true);
            frame.apply_torque_impulse(-lean * JOLT, true);
        }
        if -lean * frame.angvel() < TOP_SPIN {
            frame.apply_torque_impulse(-lean * LEAN_TORQUE * TICK, true);
        }
        // Each wheel's speed, and the torque that may be spent on reaching it.
        let (free, braking) = ((0.0, 0.0), (0.0, BRAKE_TORQUE));
        let motors = match gas {
            1.0 => [(TOP_SPEED.0, ENGINE_TORQUE), free],
            -1.0 if rider.support[0] > 0.0 && player.velocity[0] < 1.0 => {
                [(-TOP_SPEED.1, BRAKE_TORQUE), free]
            }
            -1.0 => [braking; 2],
            _ => [free; 2],
        };
        for ((.., joint), (speed, torque)) in self.wheels.into_iter().zip(motors) {
            if let Some(joint) = self.world.impulse_joints.get_mut(joint, false) {
                joint.data.set_motor_velocity(JointAxis::AngX, -speed / WHEEL_RADIUS, 1000.0);
                joint.data.set_motor_max_force(JointAxis::AngX, torque);
            }
        }
    }

    /// The pieces that push on a part of the bike.
    fn pressing(&self, part: ColliderHandle) -> impl Iterator<Item = usize> {
        let pairs =
            self.world.contact_pairs_with(part).filter(|pair| pair.total_impulse_magnitude() > 0.0);
        pairs
            .map(move |pair| if pair.collider1 == part { pair.collider2 } else { pair.collider1 })
            .map(|other| self.world.colliders[other].user_data as usize)
    }
}

impl Physics for Bike {
    fn tick(&mut self, course: &Course, rider: &mut Rider) -> Option<Mishap> {
        self.follow(course, rider.next);
        self.control(rider);
        self.world.step();

        for (side, &(wheel, tyre, _)) in self.wheels.iter().enumerate() {
            let wheel = &self.world.bodies[wheel];
            rider.player.wheels[side] =
                [wheel.translation().x, wheel.translation().y, angle(wheel)];
            rider.support[side] =
                self.pressing(tyre).map(|piece| rider.touch(piece)).count().min(1) as f32;
        }
        let (frame, player) = (&self.world.bodies[self.frame], &mut rider.player);
        let (Vector { x, y }, speed) = (frame.translation(), frame.linvel());
        (player.position, player.velocity) = ([x, y, 0.0], [speed.x, speed.y, 0.0]);
        (player.pitch, player.spin, player.is_grounded) =
            (angle(frame), frame.angvel(), rider.support != [0.0; 2]);

        // Falling by underneath a head is not passing it, unless the bike lands further on.
        let has_landed_beyond = (1..3).any(|later| rider.has_touched(rider.next + later));
        match course.pieces.get(rider.next).map(|piece| piece.end) {
            Some(head) if x >= head[0] && (y > head[1] - 1.0 || has_landed_beyond) => {
                rider.next += 1
            }
            _ if rider.next > 0 && x < course.piece(rider.next - 1).end[0] => rider.next -= 1,
            _ => {}
        }
        let near = course.around(rider.next, 1, 1);
        let lowest = near.map(|(_, it)| it.start[1].min(it.end[1])).fold(f32::MAX, f32::min);
        let crash = self.pressing(self.head).next().map(|_| Mishap::Crashed);
        crash.or((y < lowest - DROP).then_some(Mishap::Fell))
    }
}

fn angle(body: &RigidBody) -> f32 {
    libm::atan2f(body.rotation().sin(), body.rotation().cos())
}
