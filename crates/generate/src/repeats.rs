//! Passing over levels that have come already.

use std::collections::HashSet;

use level::grid::Level;

/// After this many repeats in a row, a generator is taken to have no more levels.
const MOST_IN_A_ROW: usize = 1000;

pub struct Repeats {
    pub known: HashSet<Level>,
    in_a_row: usize,
}

impl Repeats {
    pub fn of(known: &[Level]) -> Self {
        Self { known: known.iter().cloned().collect(), in_a_row: 0 }
    }

    /// Takes note of a level. `None` once no more new ones are to be expected.
    pub fn is_new(&mut self, level: &Level) -> Option<bool> {
        let is_new = self.known.insert(level.clone());
        self.in_a_row = if is_new { 0 } else { self.in_a_row + 1 };
        (self.in_a_row < MOST_IN_A_ROW).then_some(is_new)
    }
}
