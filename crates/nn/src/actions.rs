//! Actions of several discrete branches and continuous values, drawn from a network's outputs.
//!
//! The outputs are each branch's logits, then each value's mean, then the logarithm of each value's
//! spread. A *draw* is each branch's choice, each value before clamping, each choice's probability,
//! and last the values' joint log density, less its constant.

use base::random::Random;
use serde::{Deserialize, Serialize};

use crate::categorical::{likeliest, sample, softmax};

pub const MAX_BRANCHES: usize = 32;
/// The least and the greatest logarithm of a spread.
pub const LOG_SPREADS: (f32, f32) = (-5.0, 1.0);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ActionSpace {
    pub branches: Vec<usize>,
    pub continuous: usize,
}

impl ActionSpace {
    pub fn one_of(choices: usize) -> Self {
        Self { branches: vec![choices], continuous: 0 }
    }

    pub fn logits(&self) -> usize {
        self.branches.iter().sum()
    }

    pub fn outputs(&self) -> usize {
        self.logits() + 2 * self.continuous
    }

    pub fn draw_length(&self) -> usize {
        2 * self.branches.len() + self.continuous + 1
    }

    /// Where each branch's logits lie.
    pub fn spans(&self) -> impl Iterator<Item = std::ops::Range<usize>> {
        self.branches.iter().scan(0, |end, size| {
            *end += size;
            Some(*end - size..*end)
        })
    }

    /// Samples, or with no `random` takes the likeliest action. `chances` is room for the logits.
    pub fn draw(
        &self,
        outputs: &[f32],
        allowed: &[bool],
        mut random: Option<&mut Random>,
        chances: &mut [f32],
        draw: &mut [f32],
    ) {
        let (branches, continuous) = (self.branches.len(), self.continuous);
        for (branch, span) in self.spans().enumerate() {
            let chances = &mut chances[span.clone()];
            softmax(&outputs[span.clone()], &allowed[span], chances);
            let choice =
                random.as_deref_mut().map_or_else(|| likeliest(chances), |it| sample(chances, it));
            (draw[branch], draw[branches + continuous + branch]) = (choice as f32, chances[choice]);
        }
        let (means, log_spreads) = outputs[allowed.len()..].split_at(continuous);
        let mut log_density = 0.0;
        for ((value, mean), log_spread) in draw[branches..].iter_mut().zip(means).zip(log_spreads) {
            let log_spread = log_spread.clamp(LOG_SPREADS.0, LOG_SPREADS.1);
            let noise = random.as_deref_mut().map_or(0.0, normal);
            *value = mean + noise * libm::expf(log_spread);
            log_density -= 0.5 * noise * noise + log_spread;
        }
        draw[2 * branches + continuous] = log_density;
    }

    /// Gives a draw the likelihoods that other `outputs` have for its action, and returns how many
    /// times as likely they make it. `chances` is room for the logits.
    pub fn rescore(
        &self,
        outputs: &[f32],
        allowed: &[bool],
        chances: &mut [f32],
        draw: &mut [f32],
    ) -> f32 {
        let (action, likelihoods) = draw.split_at_mut(self.branches.len() + self.continuous);
        let (choices, values) = action.split_at(self.branches.len());
        let mut ratio = 1.0;
        for ((span, &choice), old) in self.spans().zip(choices).zip(&mut *likelihoods) {
            let chances = &mut chances[span.clone()];
            softmax(&outputs[span.clone()], &allowed[span], chances);
            // Learners divide by it.
            let chance = chances[choice as usize].max(1e-12);
            ratio *= chance / std::mem::replace(old, chance);
        }
        let (means, log_spreads) = outputs[allowed.len()..].split_at(self.continuous);
        let mut log_density = 0.0;
        for ((value, mean), log_spread) in values.iter().zip(means).zip(log_spreads) {
            let log_spread = log_spread.clamp(LOG_SPREADS.0, LOG_SPREADS.1);
            let noise = (value - mean) * libm::expf(-log_spread);
            log_density -= 0.5 * noise * noise + log_spread;
        }
        let old = std::mem::replace(&mut likelihoods[choices.len()], log_density);
        ratio * libm::expf((log_density - old).min(10.0))
    }

    /// Appends a draw's action as a host takes it, with values from -1 to 1.
    pub fn deliver(&self, draw: &[f32], discrete: &mut Vec<u32>, continuous: &mut Vec<f32>) {
        let (choices, rest) = draw.split_at(self.branches.len());
        discrete.extend(choices.iter().map(|&choice| choice as u32));
        let bounded = |value: &f32| if value.is_nan() { 0.0 } else { value.clamp(-1.0, 1.0) };
        continuous.extend(rest[..self.continuous].iter().map(bounded));
    }
}

/// A standard normal number, by the Box-Muller transform.
pub fn normal(random: &mut Random) -> f32 {
    let radius = (-2.0 * libm::logf(1.0 - random.unit())).sqrt();
    radius * libm::cosf(std::f32::consts::TAU * random.unit())
}
