//! What a designer asks of a level beyond its problem's goals.

use std::sync::Arc;

use crate::{goal::Goal, grid::Level};

/// A metric that training teaches the policy to aim, over a range of values.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Control {
    pub metric: usize,
    pub min: f64,
    pub max: f64,
}

/// A metric's place, and the value that is asked of it.
pub type Request = (usize, f64);

#[derive(Clone, Debug, Default)]
pub struct Constraints {
    pub requests: Vec<Request>,
    /// Controls that give their own range, where a request has a tolerance.
    pub exact: Vec<Goal>,
    /// Cells that are not [`Level::FREE`] must hold their tile.
    pub pins: Option<Arc<Level>>,
    /// The level to change as little as possible.
    pub start: Option<Arc<Level>>,
}

impl Constraints {
    pub fn needs_measuring(&self) -> bool {
        self.pins.is_some() || !self.requests.is_empty()
    }

    #[inline]
    pub fn pin(&self, cell: usize) -> Option<u8> {
        self.pins.as_ref().map(|pins| pins.tiles[cell]).filter(|&tile| tile != Level::FREE)
    }
}
