//! What a measurement can say.

use crate::{board::Board, tiles::TileSet};

pub type Reading = Result<f64, Gap>;

/// Why a metric has no value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Gap {
    /// There are `found` of `tiles`, and there must be from `least` to `most`. `edits` is how many
    /// cells must change to put this and the metric's other counts right.
    WrongCount {
        tiles: TileSet,
        found: u32,
        least: u32,
        most: u32,
        edits: u32,
    },
    Unreachable,
    /// It has been played or solved, and cannot be won. The text is the reason that users are shown.
    Unsolvable(&'static str),
    OverBudget,
    /// The host gave no finite number, or there is no host.
    Unanswered,
    /// It is costly, and is put off while another goal is missed. Only a candidate has this.
    Deferred,
}

pub fn fraction(part: usize, whole: usize, of_nothing: f64) -> f64 {
    if whole == 0 { of_nothing } else { part as f64 / whole as f64 }
}

/// Checks that each set of tiles appears from `least` to `most` times.
pub fn require(
    board: &Board,
    counts: impl IntoIterator<Item = (TileSet, usize, usize)>,
) -> Result<(), Gap> {
    let (mut first, mut edits) = (None, 0);
    for (tiles, least, most) in counts {
        let found = board.count(tiles);
        let wrong = found.abs_diff(found.clamp(least, most));
        if wrong > 0 {
            first.get_or_insert((tiles, found as u32, least as u32, most as u32));
            edits += wrong as u32;
        }
    }
    first.map_or(Ok(()), |(tiles, found, least, most)| {
        Err(Gap::WrongCount { tiles, found, least, most, edits })
    })
}
