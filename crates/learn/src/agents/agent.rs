//! One agent's state.

use super::rules::AgentRules;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ending {
    Ended,
    Interrupted,
}

/// An agent's latest episode, and its latest decision.
#[derive(Debug, Default)]
pub struct AgentState {
    /// The role that it plays.
    pub role: usize,
    /// The steps of the episode.
    pub steps: u64,
    /// The decisions of the episode.
    pub decisions: u64,
    /// The total reward of the episode.
    pub episode_return: f64,
    /// Whether the learner has the episode.
    pub is_training: bool,
    /// Whether it has asked for a decision that has not yet come.
    pub is_requested: bool,
    /// Whether a decision is being made. It stays due through a step that is abandoned.
    pub is_due: bool,
    /// Names the decision, for crediting it later.
    pub ticket: u64,
    /// The choice in each branch. It is empty in human mode, where the host keeps the action.
    pub discrete: Vec<u32>,
    /// The continuous actions; likewise empty in human mode.
    pub continuous: Vec<f32>,
    /// The auxiliary inputs: those drawn in training, or else those given, or zeros.
    pub auxiliary: Vec<f32>,
    /// Whether the learner asks for a ghost to be sent over this decision's piece.
    pub wants_ghost: bool,
    /// What a recurrent policy remembers; empty before its first decision.
    pub memory: Vec<f32>,

    pub(super) period: u64,
    pub(super) limit: u64,
    pub(super) is_paused: bool,
    pub(super) given_auxiliary: Vec<f32>,
    pub(super) observations: Vec<f32>,
    /// Empty if all choices are allowed.
    pub(super) allowed: Vec<bool>,
    /// The loop's step in which the episode under way began.
    pub(super) began_at: Option<u64>,
    pub(super) steps_since_decision: u64,
    pub(super) has_observed: bool,
    /// An ending that has yet to take effect.
    pub(super) ending: Option<Ending>,
    /// An episode is over, and the host has not been told.
    pub(super) has_ended: bool,
    /// Tickets up to this are from earlier episodes.
    pub(super) past_tickets: u64,
    /// Tickets up to this are from before it joined or the mode changed, and teach nothing.
    pub(super) void_tickets: u64,
}

impl AgentState {
    pub(super) fn has_decided(&self) -> bool {
        self.began_at.is_some() && self.decisions > 0
    }

    pub(super) fn has_new_action(&self) -> bool {
        self.has_decided() && self.steps_since_decision == 0
    }

    pub(super) fn is_ready(&self) -> bool {
        self.is_due && self.has_observed
    }

    pub(super) fn wants_decision(&self, rules: AgentRules, step: u64) -> bool {
        let is_period_over = match rules.has(AgentRules::SHARED_CLOCK) {
            true => (step - 1).is_multiple_of(self.period),
            false => self.steps_since_decision >= self.period,
        };
        let is_timed = self.period > 0 && (self.decisions == 0 || is_period_over);
        self.is_requested || self.is_due || is_timed
    }

    pub(super) fn is_at_limit(&self, rules: AgentRules) -> bool {
        let used = if rules.has(AgentRules::LIMIT_DECISIONS) { self.decisions } else { self.steps };
        self.began_at.is_some() && (1..=used).contains(&self.limit)
    }

    pub(super) fn use_given_auxiliary(&mut self) {
        self.auxiliary.fill(0.0);
        self.auxiliary[..self.given_auxiliary.len()].copy_from_slice(&self.given_auxiliary);
    }

    pub(super) fn close_episode(&mut self) {
        (self.began_at, self.ending) = (None, None);
        (self.is_training, self.is_due, self.has_observed) = (false, false, false);
        self.memory.clear();
    }
}
