//! A choice among actions, some of which may be masked.

use std::hint::select_unpredictable;

use base::random::Random;

/// Writes each action's probability, zero if masked. Returns the largest allowed logit and the sum
/// that the probabilities were divided by, from which logarithms follow.
pub fn softmax(logits: &[f32], allowed: &[bool], probabilities: &mut [f32]) -> (f32, f32) {
    let choices = || logits.iter().zip(allowed);
    // Masks and logits follow no pattern, so a branch on them would often be mispredicted.
    let masked = choices().map(|(&it, &allowed)| select_unpredictable(allowed, it, f32::MIN));
    let largest = masked.fold(f32::MIN, |best, it| if it > best { it } else { best });
    for (probability, (&logit, &allowed)) in probabilities.iter_mut().zip(choices()) {
        *probability = exp(logit - largest) * f32::from(allowed);
    }
    let total: f32 = probabilities.iter().sum();
    probabilities.iter_mut().for_each(|probability| *probability /= total);
    (largest, total)
}

/// Draws an action from what [`softmax`] wrote.
pub fn sample(probabilities: &[f32], random: &mut Random) -> usize {
    random.weighted(probabilities.iter().copied()).unwrap_or(0)
}

/// The first of the likeliest actions.
pub fn likeliest(probabilities: &[f32]) -> usize {
    let last_first = (0..probabilities.len()).rev();
    last_first.max_by(|&a, &b| probabilities[a].total_cmp(&probabilities[b])).unwrap_or(0)
}

/// e to a power of at most zero. Platforms' own `exp` differ in the last bit; this does not.
pub fn exp(power: f32) -> f32 {
    // ln 2 in two parts, so that the first one's product with a small whole number is exact.
    const LN_2: (f32, f32) = (355.0 / 512.0, -2.121_944_4e-4);
    // Written so that NaN, from a model whose sums overflow, is clamped too.
    let power = if power > -40.0 { power.min(0.0) } else { -40.0 };
    let twos = (power * std::f32::consts::LOG2_E - 0.5) as i32;
    let rest = power - twos as f32 * LN_2.0 - twos as f32 * LN_2.1;
    let terms = [1.0 / 120.0, 1.0 / 24.0, 1.0 / 6.0, 0.5, 1.0, 1.0];
    let series = terms.into_iter().fold(1.0 / 720.0, |sum, term| sum * rest + term);
    series * f32::from_bits(((twos + 127) as u32) << 23)
}
