//! What each game with a track must say of itself.

use std::ops::RangeInclusive;

use super::course::{Course, Piece, Segment, Shape, Site};
use super::motorbike::Motorbike;
use super::platformer::Platformer;
use super::player::{Mishap, Player, PlayerInput, Rider};
use super::racing::Racing;
use super::space::Point;
use base::error::{Error, Result, find};
use base::random::Random;

/// The seconds in one step of the physics.
pub const TICK: f32 = 1.0 / 30.0;
/// A solver decides every 100 ms.
pub const TICKS_PER_DECISION: u32 = 3;

const GAMES: [&dyn TrackRules; 3] = [&Motorbike, &Platformer, &Racing];

/// The games that `TrackGenerator::builtin` accepts.
pub fn track_names() -> impl Iterator<Item = &'static str> + Clone {
    GAMES.iter().map(|game| game.spec().name)
}

pub fn named(name: &str) -> Result<&'static dyn TrackRules> {
    Ok(GAMES[find("game", name, track_names()).map_err(Error::argument)?])
}

pub fn of_shape(shape: Shape) -> &'static dyn TrackRules {
    GAMES.into_iter().find(|game| game.spec().shapes.contains(&shape)).unwrap_or(GAMES[0])
}

/// The sizes of a role's discrete branches, and the number of its continuous actions.
pub type Actions = (&'static [usize], usize);

pub struct Spec {
    pub name: &'static str,
    pub shapes: &'static [Shape],
    /// The keys of a segment's values, and what a file may give for each.
    pub measures: &'static [(&'static str, RangeInclusive<f64>)],
    /// The generator's auxiliary inputs, each with the value from 0 to 1 that it has if unset.
    pub auxiliary: &'static [(&'static str, f32)],
    /// A control of the site, and its greatest value. It is 0 if unset.
    pub site_control: Option<(&'static str, f32)>,
    pub generator: Actions,
    pub solver: Actions,
    /// The pieces that lie ready for the player, with the one that it is passing. No solver sees more.
    pub ahead: usize,
    /// For each goal; a track with no goal has exactly this many.
    pub most_pieces: usize,
    /// The [`TrackRules::remoteness`] that those pieces are for; no random goal is further.
    pub longest_leg: f32,
    /// Whether a piece that is in the way ends the track, or only costs the generator a little.
    pub can_be_blocked: bool,
    /// Whether a tick takes long enough to be worth spreading over threads.
    pub has_slow_physics: bool,
    /// The built-in generator and solver.
    pub models: [&'static [u8]; 2],
}

pub trait TrackRules: Sync + std::fmt::Debug {
    fn spec(&self) -> &'static Spec;

    /// The pieces that every track starts with. The player is about to pass the second.
    fn opening(&self) -> Vec<Piece>;

    /// Random goals and obstacles beyond a piece. `control` is the value of [`Spec::site_control`].
    fn site(&self, _from: &Piece, _control: f32, _random: &mut Random) -> Site {
        Site::default()
    }

    /// What a generator's action stands for.
    fn segment(&self, discrete: &[u32], continuous: &[f32]) -> Segment;

    /// The baseline generator.
    fn by_rule(&self, course: &Course, random: &mut Random) -> Segment;

    fn place(&self, last: &Piece, segment: Segment) -> Piece;

    /// Whether a piece that is about to be laid meets an obstacle or the earlier track.
    fn is_in_the_way(&self, _course: &Course, _piece: &Piece) -> bool {
        false
    }

    fn reaches(&self, _piece: &Piece, _goal: Point) -> bool {
        false
    }

    /// Roughly the pieces that it takes to get from a point to a goal.
    fn remoteness(&self, _from: Point, _goal: Point) -> f32 {
        0.0
    }

    /// The step from one touched piece to the next, for the variety reward.
    fn transition(&self, from: &Piece, to: &Piece) -> Vec<f32>;

    /// The corners of a block's top; a road's left and right edge in turn; or a platform's polygon.
    fn outline(&self, piece: &Piece) -> Vec<Point>;

    /// Appends what the generator sees.
    fn observe_course(
        &self,
        course: &Course,
        player: &Player,
        random: &mut Random,
        seen: &mut Vec<f32>,
    );

    /// Appends what a solver sees, which grows with its `sight`.
    fn observe_ride(&self, course: &Course, rider: &Rider, sight: usize, seen: &mut Vec<f32>);

    /// What a solver's action stands for.
    fn input(&self, discrete: &[u32], continuous: &[f32]) -> PlayerInput;

    /// The solver's reward for a move.
    fn progress(&self, course: &Course, before: &Rider, after: &Rider) -> f32;

    /// A rider who has a fair start at the piece `next`.
    fn spawn(&self, course: &Course, next: usize) -> Rider;

    /// A rider who is spared a piece.
    fn spawn_past(&self, course: &Course, piece: usize) -> Rider {
        self.spawn(course, piece + 1)
    }

    fn physics(&self, course: &Course, rider: &Rider) -> Result<Box<dyn Physics>>;
}

/// Moves one rider. Another is made whenever the rider is put somewhere else.
pub trait Physics: Send {
    /// One [`TICK`], with `rider.input`.
    fn tick(&mut self, course: &Course, rider: &mut Rider) -> Option<Mishap>;
}

/// Includes a game's built-in models.
macro_rules! models {
    ($name:literal) => {
        [
            include_bytes!(concat!(
                env!("CARGO_MANIFEST_DIR"),
                "/../../models/tracks/",
                $name,
                ".onnx"
            )),
            include_bytes!(concat!(
                env!("CARGO_MANIFEST_DIR"),
                "/../../models/tracks/",
                $name,
                ".solver.onnx"
            )),
        ]
    };
}
pub(super) use models;
