//! Runs a role's model for one agent of a built-in game, on one thread, without allocating.

use base::random::Random;
use nn::actions::ActionSpace;

use super::own::Runner;
use crate::contents::Model;

pub struct Actor {
    runner: Runner,
    actions: ActionSpace,
    is_greedy: bool,
    seen: Vec<f32>,
    scratch: Vec<f32>,
    allowed: Vec<bool>,
    chosen: (Vec<u32>, Vec<f32>),
}

impl Actor {
    /// The model's outputs must be those of `actions`.
    pub fn new(model: &Model, actions: ActionSpace) -> Self {
        Self {
            runner: Runner::new(model.clone()),
            is_greedy: model.is_greedy(),
            seen: Vec::new(),
            scratch: vec![0.0; actions.outputs() + actions.logits() + actions.draw_length()],
            allowed: vec![true; actions.logits()],
            chosen: Default::default(),
            actions,
        }
    }

    /// Draws an action for what `observe` appends.
    pub fn decide(
        &mut self,
        random: &mut Random,
        observe: impl FnOnce(&mut Vec<f32>, &mut Random),
    ) -> (&[u32], &[f32]) {
        let (discrete, continuous) = &mut self.chosen;
        self.seen.clear();
        observe(&mut self.seen, random);
        let (outputs, rest) = self.scratch.split_at_mut(self.actions.outputs());
        let (chances, draw) = rest.split_at_mut(self.actions.logits());
        self.runner.run(&self.seen, outputs);
        let random = (!self.is_greedy).then_some(random);
        self.actions.draw(outputs, &self.allowed, random, chances, draw);
        discrete.clear();
        continuous.clear();
        self.actions.deliver(draw, discrete, continuous);
        (discrete, continuous)
    }
}
