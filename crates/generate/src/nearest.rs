//! The best level seen so far for one seed.

use super::{Generated, Origin};
use level::draft::{Draft, History};
use level::grid::Level;

pub struct Nearest {
    tiles: Vec<u8>,
    origin: Origin,
    penalty: f64,
    history: Option<History>,
}

impl Nearest {
    pub fn new() -> Self {
        Self { tiles: Vec::new(), origin: Origin::Search, penalty: f64::INFINITY, history: None }
    }

    /// Keeps a measured draft if it is the best yet.
    pub fn consider(&mut self, draft: &Draft, origin: Origin) {
        if draft.penalty() < self.penalty {
            self.keep(draft, origin);
        }
    }

    pub fn keep(&mut self, draft: &Draft, origin: Origin) {
        (self.penalty, self.origin) = (draft.penalty(), origin);
        self.tiles.clone_from(&draft.board().level().tiles);
        self.history.clone_from(&draft.history);
    }

    pub fn is_valid(&self) -> bool {
        self.penalty == 0.0
    }

    /// Puts the best level back in the draft, measured. Returns whether there was one.
    pub fn recall(&self, draft: &mut Draft) -> bool {
        if self.penalty.is_finite() {
            if draft.board().level().tiles != self.tiles {
                draft.load(&self.tiles);
            }
            draft.history.clone_from(&self.history);
            draft.measure();
        }
        self.penalty.is_finite()
    }

    pub fn finish(
        self,
        draft: &mut Draft,
        seed: u64,
        attempts: u32,
    ) -> (Generated, Option<History>) {
        self.recall(draft);
        draft.measure_deferred();
        let (problem, readings) = (&draft.problem, draft.readings());
        let (goals, requests) = (&problem.rules.goals, problem.brief.requests.iter());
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
