//! PPO's clipped objective or REINFORCE's plain one, and its slope in a policy's outputs.

use super::experience::Experience;
use super::fit::Tally;
use nn::actions::{ActionSpace, LOG_SPREADS, MAX_BRANCHES};
use nn::categorical::softmax;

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
        source: &Experience,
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

        let advantage = (source.decisions[row].advantage - self.mean) / self.spread;
        let is_clipped = self.clip.is_some_and(|clip| {
            if advantage > 0.0 { ratio > 1.0 + clip } else { ratio < 1.0 - clip }
        });
        // A long episode's first decisions are an older policy's. At full weight they collapse this one.
        let weight = if self.clip.is_some() { ratio } else { ratio.min(1.0) };
        let weight = weight * source.weights.get(row).unwrap_or(&1.0);
        let pull = if is_clipped { 0.0 } else { weight * advantage };
        for ((mean, spread), &log_spread) in
            mean_slopes.iter_mut().zip(spread_slopes).zip(log_spreads)
        {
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::game::Spaces;
    use base::random::Random;
    use nn::inputs::InputShape;

    const ALLOWED: [bool; 6] = [true, false, true, true, true, true];

    /// An action's likelihood and the policy's entropy, in double precision and by other code, for
    /// branches of 4 and 2 and two values.
    fn likelihood_and_entropy(outputs: &[f64], draw: &[f32]) -> (f64, f64) {
        let (mut likelihood, mut entropy) = (1.0, 0.0);
        for (span, choice) in [(0..4, draw[0]), (4..6, draw[1])] {
            let weights = span.clone().filter(|&it| ALLOWED[it]).map(|it| outputs[it].exp());
            let total: f64 = weights.clone().sum();
            entropy -= weights.map(|it| it / total * (it / total).ln()).sum::<f64>();
            likelihood *= outputs[span.start + choice as usize].exp() / total;
        }
        for index in 0..2 {
            let (miss, spread) =
                (f64::from(draw[2 + index]) - outputs[6 + index], outputs[8 + index].exp());
            likelihood *= (-0.5 * (miss / spread).powi(2)).exp() / spread;
            entropy += spread.ln();
        }
        (likelihood, entropy)
    }

    #[test]
    fn slopes_match_finite_differences_clipped_or_not() {
        let actions = ActionSpace { branches: vec![4, 2], continuous: 2 };
        let objective = Objective {
            actions: &actions,
            clip: Some(0.2),
            entropy: 0.3,
            weight: 0.5,
            mean: 0.1,
            spread: 0.7,
        };
        let mut source =
            Experience::new(&Spaces::new(InputShape::of_numbers(1), actions.clone()), 1);
        let (mut random, mut tally) = (Random::new(2), Tally::default());
        for _ in 0..200 {
            let old: [f32; 10] = std::array::from_fn(|_| random.unit() - 0.5);
            let outputs = old.map(|output| output + 0.6 * (random.unit() - 0.5));
            let (allowed, draw) = source.action_mut(0);
            allowed.copy_from_slice(&ALLOWED);
            actions.draw(&old, &ALLOWED, Some(&mut random), &mut [0.0; 6], draw);
            source.decisions[0].advantage = 2.0 * random.unit() - 1.0;
            let mut slopes = [0.0; 10];
            objective.slopes(&source, 0, &outputs, &mut slopes, &mut tally);

            let old_likelihood = likelihood_and_entropy(&old.map(f64::from), source.draw(0)).0;
            let advantage = (f64::from(source.decisions[0].advantage) - 0.1) / 0.7;
            for (index, slope) in slopes.into_iter().enumerate() {
                let loss_with = |change: f64| {
                    let mut outputs = outputs.map(f64::from);
                    outputs[index] += change;
                    let (likelihood, entropy) = likelihood_and_entropy(&outputs, source.draw(0));
                    let ratio = likelihood / old_likelihood;
                    -0.5 * ((ratio * advantage).min(ratio.clamp(0.8, 1.2) * advantage)
                        + 0.3 * entropy)
                };
                let estimate = (loss_with(1e-6) - loss_with(-1e-6)) / 2e-6;
                assert!(
                    (estimate - f64::from(slope)).abs() < 1e-4,
                    "{index}: {slope} but {estimate}"
                );
            }
        }
        assert!((20.0..180.0).contains(&tally[2]), "both cases must occur: {tally:?}");
    }
}
