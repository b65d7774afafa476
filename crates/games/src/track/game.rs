//! The list of the games that have tracks, and what must look a game up in it.

use base::error::{Error, Result, find};

use super::course::{Course, SavedCourse, TrackRules};
use super::motorbike::Motorbike;
use super::piece::Piece;
use super::platformer::Platformer;
use super::racing::Racing;
use super::space::Point;

const GAMES: [&dyn TrackRules; 3] = [&Motorbike, &Platformer, &Racing];

/// The games that `TrackGenerator::builtin` accepts.
pub fn track_names() -> impl Iterator<Item = &'static str> + Clone {
    GAMES.iter().map(|game| game.spec().name)
}

pub fn named(name: &str) -> Result<&'static dyn TrackRules> {
    Ok(GAMES[find("game", name, track_names()).map_err(Error::argument)?])
}

impl Piece {
    /// Points to make its mesh from: the four corners of a block's top; a road's left and right edge in
    /// turn, from its start; or the polygon of a motorbike's platform, clockwise.
    pub fn outline(&self) -> Vec<Point> {
        let game = GAMES.into_iter().find(|game| game.spec().shapes.contains(&self.shape));
        game.unwrap_or(GAMES[0]).outline(self)
    }
}

impl TryFrom<SavedCourse> for Course {
    type Error = Error;

    fn try_from(SavedCourse(game, site, segments): SavedCourse) -> Result<Self> {
        let mut course = Self::new(named(&game)?, site);
        segments.into_iter().for_each(|segment| course.lay(segment));
        Ok(course)
    }
}
