//! The best level seen so far for one seed.

use super::{Generated, Origin};
use crate::level::draft::{Draft, History};
use crate::level::grid::Level;
use crate::level::problem::Problem;

pub struct Nearest {
    best: Generated,
    penalty: f64,
    history: Option<History>,
}

impl Nearest {
    pub fn new(seed: u64, problem: &Problem) -> Self {
        let level = Level { size: problem.size, tiles: Vec::new() };
        let best = Generated {
            seed,
            level,
            missed_goals: Vec::new(),
            attempts: 0,
            origin: Origin::Search,
        };
        Self { best, penalty: f64::INFINITY, history: None }
    }

    /// Keeps a measured draft if it is the best yet.
    pub fn consider(&mut self, draft: &Draft, origin: Origin) {
        if draft.penalty() >= self.penalty {
            return;
        }
        (self.penalty, self.best.origin) = (draft.penalty(), origin);
        self.best.level.tiles.clone_from(&draft.board().level().tiles);
        self.best.missed_goals.clear();
        self.best.missed_goals.extend(draft.missed_goals());
        self.history.clone_from(&draft.history);
    }

    pub fn is_valid(&self) -> bool {
        self.penalty == 0.0
    }

    /// Puts the best level back in the draft, measured. Returns whether there was one.
    pub fn recall(&self, draft: &mut Draft) -> bool {
        if self.penalty.is_finite() {
            draft.load(&self.best.level.tiles);
            draft.history.clone_from(&self.history);
            draft.measure();
        }
        self.penalty.is_finite()
    }

    pub fn finish(self, attempts: u32) -> (Generated, Option<History>) {
        (Generated { attempts, ..self.best }, self.history)
    }
}
