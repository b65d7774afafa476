//! A track as far as it has been laid, and the rules by which each game lays and rides one.

use std::ops::RangeInclusive;

use base::{error::Result, random::Random};
use serde::{Deserialize, Serialize};

use super::piece::{Piece, Segment, Shape, Site};
use super::player::{Mishap, Player, PlayerInput, Rider};
use super::space::Point;

/// The seconds in one step of the physics.
pub const TICK: f32 = 1.0 / 30.0;
/// A solver decides every 100 ms.
pub const TICKS_PER_DECISION: u32 = 3;
/// Bounds the time that a site can take.
const MOST_PIECES: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum State {
    Open,
    Complete,
    /// It has used up its pieces short of its goal.
    Lost,
    /// Its last piece runs into an obstacle, or into the track.
    Blocked,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(into = "SavedCourse", try_from = "SavedCourse")]
pub struct Course {
    pub game: &'static dyn TrackRules,
    pub pieces: Vec<Piece>,
    /// How many of the pieces every track starts with.
    pub opening: usize,
    pub site: Site,
    /// The goals that have been reached.
    pub reached: usize,
    pub state: State,
}

impl Course {
    pub fn new(game: &'static dyn TrackRules, site: Site) -> Self {
        let pieces = game.opening();
        Self { game, opening: pieces.len(), pieces, site, reached: 0, state: State::Open }
    }

    pub fn last(&self) -> &Piece {
        self.piece(usize::MAX)
    }

    /// Past the end, the last.
    pub fn piece(&self, index: usize) -> &Piece {
        &self.pieces[index.min(self.pieces.len() - 1)]
    }

    /// Those that follow the opening.
    pub fn laid(&self) -> &[Piece] {
        &self.pieces[self.opening..]
    }

    /// The pieces from `behind` before `index` to `ahead` after it, with their numbers.
    pub fn around(
        &self,
        index: usize,
        behind: usize,
        ahead: usize,
    ) -> impl Iterator<Item = (usize, &Piece)> + Clone {
        (index.saturating_sub(behind)..self.pieces.len().min(index + ahead + 1))
            .map(|at| (at, &self.pieces[at]))
    }

    /// The present goal for 0, the one after for 1, and so on; past the last, the last.
    pub fn goal(&self, later: usize) -> Point {
        let goals = &self.site.goals;
        goals.get(self.reached + later).or(goals.last()).copied().unwrap_or_default()
    }

    /// The pieces after which it has lost its way, or with no goal is whole. A long leg counts as several.
    fn allowance(&self) -> usize {
        let (spec, goals) = (self.game.spec(), self.site.goals.iter().copied());
        let legs =
            std::iter::once(self.pieces[self.opening - 1].end).chain(goals.clone()).zip(goals);
        let lengths = legs
            .map(|(from, to)| (self.game.remoteness(from, to) / spec.longest_leg).ceil().max(1.0));
        (spec.most_pieces * lengths.sum::<f32>().max(1.0) as usize).min(MOST_PIECES)
    }

    pub fn lay(&mut self, segment: Segment) {
        let (game, piece) = (self.game, self.game.place(self.last(), segment));
        let is_blocked = game.spec().can_be_blocked && game.is_in_the_way(self, &piece);
        let goal = self.site.goals.get(self.reached);
        self.reached += usize::from(goal.is_some_and(|&goal| game.reaches(&piece, goal)));
        self.pieces.push(piece);
        let goals = self.site.goals.len();
        self.state = match self.laid().len() >= self.allowance() {
            _ if is_blocked => State::Blocked,
            _ if goals > 0 && self.reached == goals => State::Complete,
            true if goals == 0 => State::Complete,
            true => State::Lost,
            false => State::Open,
        };
    }
}

/// A course as a checkpoint holds it: its game's name, and what is needed to lay it again.
#[derive(Serialize, Deserialize)]
pub struct SavedCourse(pub String, pub Site, pub Vec<Segment>);

impl From<Course> for SavedCourse {
    fn from(course: Course) -> Self {
        let segments = course.laid().iter().map(|piece| piece.segment).collect();
        Self(course.game.spec().name.to_owned(), course.site, segments)
    }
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

/// Includes a game's built-in models. The paths start from the game's own folder.
macro_rules! models {
    ($name:literal) => {
        [
            include_bytes!(concat!("../../../../../models/tracks/", $name, ".onnx")),
            include_bytes!(concat!("../../../../../models/tracks/", $name, ".solver.onnx")),
        ]
    };
}
pub(super) use models;
