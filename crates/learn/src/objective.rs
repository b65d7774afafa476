//! PPO's clipped objective or REINFORCE's plain one, and its slope in a policy's outputs.

use nn::actions::{ActionSpace, LOG_SPREADS, MAX_BRANCHES};
use nn::categorical::softmax;

use crate::{experience::Trajectory, fit::Tally};

/// The entropy of a normal distribution of spread 1.
const UNIT_ENTROPY: f32 = 1.418_938_5;

/// The loss `-weight * (min(ratio * A, clamp(ratio) * A) + entropy * H)`, where `A` is the
/// advantage less `mean`, over `spread`. With no clip, the first term's slope is that of `A` times the
/// log-likelihood, weighted by the ratio up to 1.
pub struct Objective<'a> {
    pub actions: &'a ActionSpace,
    pub clip: Option<f32>,
    pub entropy: f32,
    pub weight: f32,
    pub mean: f32,
    pub spread: f32,
}

impl Objective<'_> {
    /// Writes the loss's slope in each output, and tallies entropy, divergence and clipping.
    pub fn slopes(
        &self,
        source: &Trajectory,
        row: usize,
        outputs: &[f32],
        slopes: &mut [f32],
        tally: &mut Tally,
    ) {
        let (allowed, continuous) = (source.allowed(row), self.actions.continuous);
        let (choices, rest) = source.draw(row).split_at(self.actions.branches.len());
        let (values, old_chances) = rest.split_at(continuous);
        // Each branch's log-sum-exp and entropy.
        let (mut branches, mut ratio) = ([(0.0, 0.0); MAX_BRANCHES], 1.0);
        for (branch, span) in self.actions.spans().enumerate() {
            let (logits, chances) = (&outputs[span.clone()], &mut slopes[span.clone()]);
            let (largest, total) = softmax(logits, &allowed[span], chances);
            let offset = largest + libm::logf(total);
            let entropy: f32 =
                chances.iter().zip(logits).map(|(chance, logit)| chance * (offset - logit)).sum();
            branches[branch] = (offset, entropy);
            ratio *= chances[choices[branch] as usize] / old_chances[branch];
            tally[0] += entropy;
        }
        let (means, log_spreads) = outputs[allowed.len()..].split_at(continuous);
        let (mean_slopes, spread_slopes) = slopes[allowed.len()..].split_at_mut(continuous);
        let mut log_ratio = -old_chances[choices.len()];
        for index in 0..continuous {
            let log_spread = log_spreads[index].clamp(LOG_SPREADS.0, LOG_SPREADS.1);
            let sharpness = libm::expf(-log_spread);
            let noise = (values[index] - means[index]) * sharpness;
            log_ratio -= 0.5 * noise * noise + log_spread;
            (mean_slopes[index], spread_slopes[index]) = (noise * sharpness, noise * noise - 1.0);
            tally[0] += UNIT_ENTROPY + log_spread;
        }
        if continuous > 0 {
            ratio *= libm::expf(log_ratio.min(10.0));
        }

        let advantage = (source.steps[row].advantage - self.mean) / self.spread;
        let is_clipped = self.clip.is_some_and(|clip| {
            if advantage > 0.0 { ratio > 1.0 + clip } else { ratio < 1.0 - clip }
        });
        // A long episode's first decisions are an older policy's. At full weight they collapse this one.
        let weight = if self.clip.is_some() { ratio } else { ratio.min(1.0) };
        let weight = weight * source.steps[row].weight;
        let pull = if is_clipped { 0.0 } else { weight * advantage };
        let continuous_slopes = mean_slopes.iter_mut().zip(spread_slopes);
        for ((mean, spread), &log_spread) in continuous_slopes.zip(log_spreads) {
            *mean *= -self.weight * pull;
            *spread = -self.weight * (pull * *spread + self.entropy);
            // At a bound, only the way back is open.
            if log_spread >= LOG_SPREADS.1 && *spread < 0.0
                || log_spread <= LOG_SPREADS.0 && *spread > 0.0
            {
                *spread = 0.0;
            }
        }
        for ((span, (offset, entropy)), &choice) in self.actions.spans().zip(branches).zip(choices)
        {
            for (slope, logit) in slopes[span.clone()].iter_mut().zip(&outputs[span.clone()]) {
                *slope *= self.weight * (pull + self.entropy * (logit - offset + entropy));
            }
            slopes[span.start + choice as usize] -= self.weight * pull;
        }
        // The second-order term of `ratio - 1 - ln(ratio)`.
        tally[1] += 0.5 * (ratio - 1.0) * (ratio - 1.0);
        tally[2] += f32::from(is_clipped);
    }
}
