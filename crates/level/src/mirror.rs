//! The ways to mirror a level.

use crate::grid::Size;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mirror {
    LeftRight,
    TopBottom,
    HalfTurn,
}

impl Mirror {
    pub fn of(self, cell: usize, size: Size) -> usize {
        let (x, y) = size.position(cell);
        match self {
            Self::LeftRight => y * size.width + (size.width - 1 - x),
            Self::TopBottom => (size.height - 1 - y) * size.width + x,
            Self::HalfTurn => size.cells() - 1 - cell,
        }
    }
}

/// What a mirror shows in place of `tile`.
pub fn image_of(tile: u8, swaps: &[[u8; 2]]) -> u8 {
    swaps.iter().find(|pair| pair.contains(&tile)).map_or(tile, |&[one, other]| one ^ other ^ tile)
}
