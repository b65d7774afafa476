//! Metrics of where tiles lie, whatever is between them.

use super::{Meter, require};
use crate::board::Board;
use crate::metric::{Gap, Reading};
use crate::tiles::TileSet;

impl Meter {
    /// The mean column or row, from 0 at the first to 1 at the last.
    pub(super) fn position(&mut self, board: &Board, tiles: TileSet, is_vertical: bool) -> Reading {
        require(board, [(tiles, 1, usize::MAX)])?;
        let (size, count) = (board.size(), board.count(tiles));
        let along = |(x, y)| if is_vertical { y } else { x };
        board.select(tiles, &mut self.counted);
        self.work += count as u64;
        let places = self.layout.cells(&self.counted).map(|cell| along(size.position(cell)) as u64);
        let last = along((size.width, size.height)) - 1;
        Ok(places.sum::<u64>() as f64 / (count * last.max(1)) as f64)
    }

    /// The straight line from the one `from` cell to the nearest `to`, rounded down, and its two ends.
    pub(super) fn distance(
        &mut self,
        board: &Board,
        from: TileSet,
        to: TileSet,
    ) -> Result<(usize, [usize; 2]), Gap> {
        require(board, [(from, 1, 1), (to, 1, usize::MAX)])?;
        let (size, start) = (board.size(), board.nth(from, 0).ok_or(Gap::Unreachable)?);
        let squared = |cell| {
            let (one, other) = (size.position(start), size.position(cell));
            one.0.abs_diff(other.0).pow(2) + one.1.abs_diff(other.1).pow(2)
        };
        board.select(to, &mut self.other);
        self.work += board.count(to) as u64;
        let nearest = self.layout.cells(&self.other).min_by_key(|&cell| squared(cell));
        nearest.map(|end| (squared(end).isqrt(), [start, end])).ok_or(Gap::Unreachable)
    }
}
