//! One agent's decisions that have not yet been learnt from.

use nn::inputs::Inputs;
use serde::{Deserialize, Serialize};

use crate::environment::{Outcome, Spaces};
use crate::experience::{Step, Trajectory};

#[derive(Clone, Serialize, Deserialize)]
pub struct Pending {
    trajectory: Trajectory,
    /// Rows before this can take no more credit.
    closed: usize,
    /// The decisions among the rest.
    open: usize,
}

impl Pending {
    pub fn new(spaces: &Spaces) -> Self {
        Self { trajectory: Trajectory::with_capacity(spaces, 0), closed: 0, open: 0 }
    }

    /// Opens a decision, which the caller must record in what is returned.
    pub fn begin_decision(&mut self) -> &mut Trajectory {
        self.open += 1;
        &mut self.trajectory
    }

    /// The open decision with that ticket, or for 0 the latest of an episode under way.
    pub fn find(&mut self, ticket: u64) -> Option<&mut Step> {
        let mut open = self.trajectory.steps[self.closed..].iter_mut();
        match ticket {
            0 => open.next_back().filter(|step| step.outcome == Some(Outcome::Continues)),
            _ => open.rfind(|step| step.ticket == ticket && step.outcome.is_some()),
        }
    }

    /// Ends the episode under way.
    pub fn finish(&mut self, outcome: Outcome, last_look: Option<(&Inputs, usize)>) {
        let Some(last) = self.find(0) else { return };
        last.outcome = Some(outcome);
        if outcome == Outcome::Interrupted {
            self.trajectory.record_last_look(last_look);
        }
    }

    /// Closes all but the last `keep` decisions, and returns how many that was.
    pub fn close(&mut self, keep: usize) -> usize {
        let closing = self.open.saturating_sub(keep);
        for _ in 0..closing {
            let later = self.trajectory.steps[self.closed + 1..].iter();
            self.closed += 1 + later.take_while(|step| step.outcome.is_none()).count();
        }
        self.open -= closing;
        closing
    }

    /// Removes the closed rows, for a learner.
    pub fn cut(&mut self, spaces: &Spaces) -> Option<Trajectory> {
        let (closed, length) = (std::mem::take(&mut self.closed), self.trajectory.steps.len());
        let last = *self.trajectory.steps[..closed].last()?;
        // The few open rows are copied, so that the many closed ones need not be.
        let mut rest = Trajectory::with_capacity(spaces, if closed < length { length } else { 0 });
        (closed..length).for_each(|row| rest.set(row - closed, &self.trajectory, row));
        let mut cut = std::mem::replace(&mut self.trajectory, rest);
        // An episode that goes on is valued by the observation of its next decision.
        cut.truncate(closed + usize::from(last.outcome == Some(Outcome::Continues)));
        cut.steps[closed..].iter_mut().for_each(|step| step.outcome = None);
        Some(cut)
    }

    /// The episode of the oldest open decision.
    pub fn oldest_open(&self) -> Option<u64> {
        self.trajectory.steps.get(self.closed).map(|step| step.episode)
    }
}
