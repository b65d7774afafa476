//! A track as far as it has been laid, and the ground that it crosses.

use serde::{Deserialize, Serialize};

use super::game::{self, TrackRules};
use super::space::{Frame, Point};

/// Bounds the time that a site can take.
const MOST_PIECES: usize = 1000;

/// What a [`Piece`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Shape {
    /// The platformer's square block.
    Block,
    /// A stretch of the racing game's road.
    Road,
    /// The motorbike's plank.
    Rectangle,
    /// The motorbike's ball.
    Circle,
    /// The motorbike's box.
    Square,
    /// The motorbike's ramp, which bends upward by 45 degrees.
    Ramp,
}

impl Shape {
    /// Its name in a track's file.
    pub fn name(self) -> &'static str {
        ["block", "road", "rectangle", "circle", "square", "ramp"][self as usize]
    }
}

/// How a piece follows from the one before it: what a generator chooses, and a file holds.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Segment {
    pub shape: Shape,
    /// One for each of the game's `measures`.
    pub values: [f32; 4],
}

/// One piece of a track, in its place. `y` is up; the motorbike's pieces have a `z` of 0.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Piece {
    /// What it is.
    pub shape: Shape,
    /// Where the way over it begins. For a block, the middle of the block before.
    pub start: [f32; 3],
    /// Where that way ends. For a block, the middle of its top.
    pub end: [f32; 3],
    /// In radians: its heading at the end, from `x` towards `z`; for the motorbike, its slope at the start.
    pub angle: f32,
    /// Its side, length or diameter.
    pub size: f32,
    pub(super) segment: Segment,
    /// A block's or a circle's middle, or where a road begins.
    pub(super) frame: Frame,
    /// A road's slope and bank where it begins.
    pub(super) entry: (f32, f32),
}

impl Piece {
    /// One that follows no other. It is level, and heads along `x`.
    pub(super) fn first(segment: Segment, start: Point, end: Point, size: f32) -> Self {
        let (shape, frame) = (segment.shape, Frame::new(start, 0.0));
        Self { shape, start, end, angle: 0.0, size, segment, frame, entry: (0.0, 0.0) }
    }

    /// Points to make its mesh from: the four corners of a block's top; a road's left and right edge in
    /// turn, from its start; or the polygon of a motorbike's platform, clockwise.
    pub fn outline(&self) -> Vec<Point> {
        game::of_shape(self.shape).outline(self)
    }
}

/// Where a track must go, and what it must go round.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Site {
    pub goals: Vec<Point>,
    /// The `x`, `z` and radius of each.
    pub obstacles: Vec<[f32; 3]>,
}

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
        self.site
            .goals
            .get(self.reached + later)
            .or(self.site.goals.last())
            .copied()
            .unwrap_or_default()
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
struct SavedCourse(String, Site, Vec<Segment>);

impl From<Course> for SavedCourse {
    fn from(course: Course) -> Self {
        let segments = course.laid().iter().map(|piece| piece.segment).collect();
        Self(course.game.spec().name.to_owned(), course.site, segments)
    }
}

impl TryFrom<SavedCourse> for Course {
    type Error = base::error::Error;

    fn try_from(SavedCourse(game, site, segments): SavedCourse) -> Result<Self, Self::Error> {
        let mut course = Self::new(game::named(&game)?, site);
        segments.into_iter().for_each(|segment| course.lay(segment));
        Ok(course)
    }
}
