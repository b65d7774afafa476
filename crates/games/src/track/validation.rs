//! Tracks that no solver trains on. Each keeps to one theme, as a designer's might, and stays within
//! the generator's ranges. They follow from their numbers alone.

use base::{error::Result, random::Random};

use super::file::Track;
use super::game;
use super::piece::{Segment, Site};
use super::platformer::block;
use super::racing::stretch;

const THEMES: usize = 5;

/// `side` is 1 or -1, and changes with each segment.
fn jump(theme: usize, side: f32, random: &mut Random) -> Segment {
    let mut any = |least, most| random.between(least, most);
    match theme {
        // Long jumps, a staircase, a zigzag, a spiral, and ups and downs.
        0 => block(any(9.0, 10.0), any(-15.0, 15.0), any(4.0, 4.6), any(-0.5, 0.5)),
        1 => block(any(7.5, 9.5), any(-30.0, 30.0), any(4.0, 5.0), any(1.4, 2.0)),
        2 => block(any(8.0, 10.0), side * any(70.0, 110.0), any(4.0, 5.0), any(-1.0, 1.0)),
        3 => block(any(7.0, 9.5), any(50.0, 75.0), any(4.0, 5.0), any(1.0, 2.0)),
        _ => block(any(8.0, 10.0), any(-50.0, 50.0), any(4.0, 6.0), side * any(1.5, 2.0)),
    }
}

fn bend(theme: usize, index: usize, side: f32, random: &mut Random) -> Segment {
    let mut any = |least, most| random.between(least, most);
    let slow_side = if (index / 4).is_multiple_of(2) { 1.0 } else { -1.0 };
    match theme {
        // A slalom, long bends, humps, straights that end in corners, and a mountain pass.
        0 => stretch(any(20.0, 26.0), side * any(20.0, 30.0), any(-1.0, 1.0)),
        1 => stretch(any(20.0, 26.0), slow_side * any(20.0, 30.0), any(-1.0, 1.0)),
        2 => stretch(any(24.0, 30.0), any(-10.0, 10.0), side * any(1.0, 3.0)),
        3 if index % 6 < 4 => stretch(30.0, any(-3.0, 3.0), any(-1.0, 0.0)),
        3 => stretch(any(20.0, 24.0), slow_side * any(24.0, 30.0), 0.0),
        _ => stretch(any(20.0, 30.0), any(-25.0, 25.0), slow_side * any(2.0, 5.0)),
    }
}

/// For `platformer` or `racing`.
pub fn tracks(name: &str, count: usize) -> Result<Vec<Track>> {
    let game = game::named(name)?;
    let track = |number: usize| {
        let (theme, mut random) = (number % THEMES, Random::new(u64::MAX / 5 + number as u64));
        let segment = |index: usize| {
            let side = if (index + number / THEMES).is_multiple_of(2) { 1.0 } else { -1.0 };
            if name == "racing" {
                bend(theme, index, side, &mut random)
            } else {
                jump(theme, side, &mut random)
            }
        };
        Track::of(game, Site::default(), (0..if name == "racing" { 20 } else { 12 }).map(segment))
    };
    Ok((0..count).map(track).collect())
}
