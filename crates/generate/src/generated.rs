//! A level as it is handed over.

use level::{candidate::History, grid::Level};

/// A level, and the edits that made it if they were asked for.
pub type Made = (Generated, Option<History>);

/// What made a level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Origin {
    /// The network alone.
    Policy,
    /// The network, then search.
    Repair,
    /// Search alone.
    Search,
    /// Chance alone, as in `Generator::random`.
    Random,
    /// The dungeon's own algorithm.
    Maze,
}

/// A level, and how it came about.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Generated {
    /// The seed that gives this level.
    pub seed: u64,
    /// A level that meets every goal, or else the nearest that was found.
    pub level: Level,
    /// The places, in `Evaluation::goals`, of the goals that it misses.
    pub missed_goals: Vec<usize>,
    /// The places, in `Evaluation::metrics`, of the controls that it
    /// misses.
    pub missed_controls: Vec<usize>,
    /// The attempts that the policy made.
    pub attempts: u32,
    /// What made it.
    pub origin: Origin,
}

impl Generated {
    /// For a level that is known to meet every goal and control.
    #[doc(hidden)]
    #[inline]
    pub fn valid(seed: u64, level: Level, origin: Origin) -> Self {
        let (missed_goals, missed_controls) = (Vec::new(), Vec::new());
        Self { seed, level, missed_goals, missed_controls, attempts: 0, origin }
    }

    /// Whether the level meets every goal, and every control that was set.
    pub fn is_valid(&self) -> bool {
        self.missed_goals.is_empty() && self.missed_controls.is_empty()
    }
}
