//! Gisslén's racing game: a banked, hilly road through waypoints and round obstacles.

mod car;
mod road;

use base::{error::Result, random::Random};

use super::course::{Course, Physics, Spec, TrackRules, models};
use super::piece::{Piece, Segment, Shape, Site};
use super::player::{Player, PlayerInput, Rider};
use super::space::{Frame, Point, eased, ground_distance, length, wrapped};
use road::{HALF_WIDTH, Road};

const WAYPOINTS: usize = 3;
/// How near a segment must end to a waypoint, seen from above.
const REACH: f32 = 25.0;
/// The height at which one road may cross another.
const CLEARANCE: f32 = 15.0;
/// The generator's rays, in degrees, and their length.
const RAYS: [f32; 11] = [-65.0, -42.0, -27.0, -16.0, -7.0, 0.0, 7.0, 16.0, 27.0, 42.0, 65.0];
const RAY_LENGTH: f32 = 90.0;
/// The earlier segments that a new one is kept away from.
const REMEMBERED: usize = 48;

static SPEC: Spec = Spec {
    name: "racing",
    shapes: &[Shape::Road],
    measures: &[("length", 10.0..=200.0), ("curve", -90.0..=90.0), ("height", -20.0..=20.0)],
    auxiliary: &[("difficulty", 0.5), ("air_time", 0.5)],
    site_control: Some(("obstacles", 9.0)),
    generator: (&[], 3),
    solver: (&[], 2),
    ahead: 3,
    most_pieces: 10,
    longest_leg: 8.0,
    can_be_blocked: true,
    has_slow_physics: false,
    models: models!("racing"),
};

#[derive(Debug)]
pub struct Racing;

pub fn stretch(length: f32, curve: f32, height: f32) -> Segment {
    Segment { shape: Shape::Road, values: [length, curve, height, 0.0] }
}

/// A segment's values, each from about -1 to 1.
fn normalised(piece: &Piece) -> [f32; 3] {
    let [length, curve, height, _] = piece.segment.values;
    [(length - 25.0) / 5.0, curve / 30.0, height / 5.0]
}

/// The circles that the middle of a road which leaves `from` must stay out of.
fn hazards(course: &Course, from: Point) -> impl Iterator<Item = (Point, f32)> {
    let obstacles =
        course.site.obstacles.iter().map(|&[x, z, radius]| ([x, 0.0, z], radius + HALF_WIDTH));
    let earlier = course.pieces.iter().rev().skip(3).take(REMEMBERED);
    let level = earlier.filter(move |piece| (piece.end[1] - from[1]).abs() < CLEARANCE);
    obstacles.chain(level.map(|piece| (piece.end, piece.size / 2.0 + HALF_WIDTH)))
}

impl TrackRules for Racing {
    fn spec(&self) -> &'static Spec {
        &SPEC
    }

    fn opening(&self) -> Vec<Piece> {
        let segment = stretch(25.0, 0.0, 0.0);
        let first = Piece::first(segment, [-25.0, 0.0, 0.0], [0.0; 3], 25.0);
        vec![first, self.place(&first, segment)]
    }

    fn site(&self, from: &Piece, obstacles: f32, random: &mut Random) -> Site {
        let (mut site, mut point, mut heading) = (Site::default(), from.end, from.angle);
        for leg in 0..WAYPOINTS {
            heading += random.between(-0.8, 0.8);
            let (way, far) = (Frame::new(point, heading), random.between(150.0, 190.0));
            point = way.world([far, random.between(-8.0, 8.0), 0.0]);
            site.goals.push(point);
            for _ in (leg..obstacles.round() as usize).step_by(WAYPOINTS) {
                let [x, _, z] =
                    way.world([random.between(70.0, far - 55.0), 0.0, random.between(-35.0, 35.0)]);
                site.obstacles.push([x, z, random.between(5.0, 12.0)]);
            }
        }
        site
    }

    fn segment(&self, _: &[u32], action: &[f32]) -> Segment {
        stretch(25.0 + 5.0 * action[0], 30.0 * action[1], 5.0 * eased(action[2], 0.6))
    }

    fn by_rule(&self, course: &Course, random: &mut Random) -> Segment {
        let (last, goal) = (course.last(), course.goal(0));
        let bearing = Frame::new(last.end, last.angle).bearing(goal).to_degrees();
        let curve = (0.6 * bearing + random.between(-20.0, 20.0)).clamp(-30.0, 30.0);
        let height = (0.1 * (goal[1] - last.end[1]) + random.between(-3.0, 3.0)).clamp(-5.0, 5.0);
        stretch(random.between(20.0, 30.0), curve, height)
    }

    fn place(&self, last: &Piece, segment: Segment) -> Piece {
        let [size, curve, ..] = segment.values;
        let (frame, entry) = (Frame::new(last.end, last.angle), Road(last).exit());
        let angle = wrapped(last.angle + curve.to_radians());
        let piece = Piece { start: last.end, angle, size, segment, frame, entry, ..*last };
        Piece { end: Road(&piece).point(size, 0.0), ..piece }
    }

    fn is_in_the_way(&self, course: &Course, piece: &Piece) -> bool {
        let points = [0.25, 0.5, 0.75, 1.0].map(|share| Road(piece).point(share * piece.size, 0.0));
        hazards(course, piece.start).any(|(centre, radius)| {
            points.iter().any(|&point| ground_distance(point, centre) < radius)
        })
    }

    fn reaches(&self, piece: &Piece, goal: Point) -> bool {
        ground_distance(piece.end, goal) <= REACH
    }

    fn remoteness(&self, from: Point, goal: Point) -> f32 {
        length(ground_distance(from, goal), from[1] - goal[1]) / 25.0
    }

    fn transition(&self, from: &Piece, to: &Piece) -> Vec<f32> {
        normalised(to).into_iter().chain([normalised(from)[2]]).map(|value| 2.0 * value).collect()
    }

    fn outline(&self, piece: &Piece) -> Vec<Point> {
        let edges = |step: u8| {
            [-HALF_WIDTH, HALF_WIDTH]
                .map(|right| Road(piece).point(piece.size * f32::from(step) / 12.0, right))
        };
        (0..=12).flat_map(edges).collect()
    }

    fn observe_course(
        &self,
        course: &Course,
        player: &Player,
        _: &mut Random,
        seen: &mut Vec<f32>,
    ) {
        let last = course.last();
        let frame = Frame::new(last.end, last.angle);
        for goal in [course.goal(0), course.goal(1)] {
            let [forward, up, right] = frame.local(goal);
            let away = length(forward, right).max(0.1);
            seen.extend([frame.bearing(goal), forward / away, away.min(250.0)]);
            seen.extend([up.clamp(-30.0, 30.0), right.clamp(-60.0, 60.0)]);
        }
        seen.extend(normalised(last));
        seen.extend([last.entry.0, length(player.velocity[0], player.velocity[2]).min(40.0)]);
        let near: Vec<_> = hazards(course, last.end)
            .filter(|&(centre, radius)| ground_distance(centre, last.end) < RAY_LENGTH + radius)
            .collect();
        for angle in RAYS {
            let ray = Frame::new(last.end, last.angle + angle.to_radians());
            let hit = |&(centre, radius): &(Point, f32)| {
                let [along, _, aside] = ray.local(centre);
                (along > 0.0 && aside.abs() < radius)
                    .then(|| along - (radius * radius - aside * aside).sqrt())
            };
            seen.push(near.iter().filter_map(hit).fold(RAY_LENGTH, f32::min));
        }
    }

    fn observe_ride(&self, course: &Course, rider: &Rider, sight: usize, seen: &mut Vec<f32>) {
        car::observe(course, rider, sight, seen);
    }

    fn input(&self, _: &[u32], continuous: &[f32]) -> PlayerInput {
        PlayerInput { throttle: continuous[0], steer: continuous[1], jump: false }
    }

    fn progress(&self, course: &Course, before: &Rider, after: &Rider) -> f32 {
        let along = |rider: &Rider| Road(course.piece(before.next)).locate(rider.player.position).0;
        (along(after) - along(before)) / 25.0
    }

    fn spawn(&self, course: &Course, next: usize) -> Rider {
        let piece = course.piece(next);
        let velocity = piece.frame.turn_out([10.0, 10.0 * piece.entry.0, 0.0]);
        let heading = piece.angle - piece.segment.values[1].to_radians();
        let player = Player { position: piece.start, velocity, heading, ..Player::default() };
        Rider::new(Player { is_grounded: true, ..player }, next)
    }

    fn physics(&self, _: &Course, _: &Rider) -> Result<Box<dyn Physics>> {
        Ok(Box::new(car::Car))
    }
}
