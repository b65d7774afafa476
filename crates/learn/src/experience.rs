//! Decisions that were made, and what came of them.

use super::game::{Outcome, Spaces};
use base::simd::prefetch;
use nn::inputs::Inputs;

#[derive(Clone, Copy)]
pub struct Decision {
    /// The critic's estimate before the action.
    pub value: f32,
    pub reward: f32,
    pub outcome: Outcome,
    /// The critic's estimate after it. It is not used if the episode ended.
    pub next_value: f32,
    pub advantage: f32,
}

impl Decision {
    pub const BLANK: Self = Self {
        value: 0.0,
        reward: 0.0,
        outcome: Outcome::Continues,
        next_value: 0.0,
        advantage: 0.0,
    };

    /// What the critic should have said.
    pub fn target(&self) -> f32 {
        self.value + self.advantage
    }
}

/// Row `i` of each field belongs to the same decision.
pub struct Experience {
    pub observations: Inputs,
    pub decisions: Vec<Decision>,
    /// How much each decision counts for the policy. Empty if all count in full.
    pub weights: Vec<f32>,
    allowed: Vec<bool>,
    /// As `ActionSpace::draw` wrote them.
    draws: Vec<f32>,
    logits: usize,
    draw_length: usize,
}

impl Experience {
    pub fn new(spaces: &Spaces, rows: usize) -> Self {
        Self {
            observations: Inputs::new(spaces.observation, rows),
            decisions: vec![Decision::BLANK; rows],
            weights: Vec::new(),
            allowed: vec![true; rows * spaces.actions.logits()],
            draws: vec![0.0; rows * spaces.actions.draw_length()],
            logits: spaces.actions.logits(),
            draw_length: spaces.actions.draw_length(),
        }
    }

    pub fn allowed(&self, row: usize) -> &[bool] {
        &self.allowed[row * self.logits..][..self.logits]
    }

    pub fn draw(&self, row: usize) -> &[f32] {
        &self.draws[row * self.draw_length..][..self.draw_length]
    }

    pub fn prefetch(&self, row: usize) {
        self.observations.prefetch(row);
        prefetch(self.allowed(row));
        prefetch(self.draw(row));
        prefetch(&self.decisions[row..=row]);
    }

    /// A row's mask and draw.
    pub fn action_mut(&mut self, row: usize) -> (&mut [bool], &mut [f32]) {
        (
            &mut self.allowed[row * self.logits..][..self.logits],
            &mut self.draws[row * self.draw_length..][..self.draw_length],
        )
    }

    pub fn observe(&mut self, row: usize, game: &mut impl super::game::Game) {
        let allowed = &mut self.allowed[row * self.logits..][..self.logits];
        self.observations.write(row, |writer| game.observe(writer, allowed));
    }
}

/// Generalised advantage estimation over one agent's decisions, given last one first.
pub fn estimate_advantages<'a>(
    backwards: impl Iterator<Item = &'a mut Decision>,
    discount: f32,
    lambda: f32,
) {
    let mut later = 0.0;
    for decision in backwards {
        let future = match decision.outcome {
            Outcome::Continues => decision.next_value + lambda * later,
            Outcome::Interrupted => decision.next_value,
            Outcome::Ended => 0.0,
        };
        decision.advantage = decision.reward + discount * future - decision.value;
        later = decision.advantage;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use Outcome::*;

    #[test]
    fn advantages_stop_at_endings_and_look_past_time_limits() {
        let step = |outcome| Decision {
            value: 1.0,
            reward: 2.0,
            next_value: 4.0,
            outcome,
            ..Decision::BLANK
        };
        let mut decisions = [Continues, Ended, Continues, Interrupted, Continues].map(step);
        estimate_advantages(decisions.iter_mut().rev(), 0.5, 0.5);
        // A step's own surprise is 2 + 0.5 * 4 - 1 = 3, or 1 at an ending; a quarter carries back.
        assert_eq!(decisions.map(|it| it.advantage), [3.25, 1.0, 3.75, 3.0, 3.0]);
    }
}
