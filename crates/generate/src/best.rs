//! The best level seen so far for one seed.

use super::{Generated, Origin};
use level::candidate::{Candidate, History};
use level::grid::Level;

pub struct Best {
    tiles: Vec<u8>,
    origin: Origin,
    penalty: f64,
    history: Option<History>,
}

impl Best {
    pub fn new() -> Self {
        Self { tiles: Vec::new(), origin: Origin::Search, penalty: f64::INFINITY, history: None }
    }

    /// Keeps a measured candidate if it is the best yet.
    pub fn consider(&mut self, candidate: &Candidate, origin: Origin) {
        if candidate.penalty() < self.penalty {
            self.keep(candidate, origin);
        }
    }

    pub fn keep(&mut self, candidate: &Candidate, origin: Origin) {
        (self.penalty, self.origin) = (candidate.penalty(), origin);
        self.tiles.clone_from(&candidate.board().level().tiles);
        self.history.clone_from(&candidate.history);
    }

    pub fn is_valid(&self) -> bool {
        self.penalty == 0.0
    }

    /// Puts the best level back in the candidate, measured. Returns whether there was one.
    pub fn recall(&self, candidate: &mut Candidate) -> bool {
        if self.penalty.is_finite() {
            if candidate.board().level().tiles != self.tiles {
                candidate.load(&self.tiles);
            }
            candidate.history.clone_from(&self.history);
            candidate.measure();
        }
        self.penalty.is_finite()
    }

    pub fn finish(
        self,
        candidate: &mut Candidate,
        seed: u64,
        attempts: u32,
    ) -> (Generated, Option<History>) {
        self.recall(candidate);
        candidate.measure_deferred();
        let (problem, readings) = (&candidate.problem, candidate.readings());
        let (goals, requests) = (&problem.rules.goals, problem.constraints.requests.iter());
        let made = Generated {
            seed,
            level: Level { size: problem.size, tiles: self.tiles },
            missed_goals: (0..goals.len()).filter(|&goal| !goals[goal].is_met(readings)).collect(),
            missed_controls: requests
                .filter(|&&it| !problem.rules.band(it).is_met(readings))
                .map(|it| it.0)
                .collect(),
            attempts,
            origin: self.origin,
        };
        (made, self.history)
    }
}
