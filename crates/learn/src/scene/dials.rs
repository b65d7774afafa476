//! A role's auxiliary inputs at work: their values in each episode, and what a signal is worth.

use std::collections::BTreeMap;

use base::random::Random;
use serde::{Deserialize, Serialize};

use super::adversary::{Adversary, MOST};

/// An aimed signal's strength is learnt at this many even steps of its input.
const KNOTS: usize = 5;
/// The episodes over which a knot's mean is taken.
const MEMORY: f32 = 300.0;
/// A policy follows its reward slowly, so a strength that only added up misses would overshoot.
const PROMPT_GAIN: f32 = 4.0;
const SLOW_GAIN: f32 = 0.002;
const STRONGEST: f32 = 4.0;

pub type Values = [f32; MOST];

/// One episode's auxiliary inputs, and its total of each signal.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Steering {
    pub inputs: Values,
    pub totals: Values,
    /// Whether its totals are to meet their aims.
    pub is_judged: bool,
}

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
struct Knot {
    /// The mean total and the mean aim of recent episodes near here.
    means: (f32, f32),
    /// How far the total falls short of the aim, from -1 to 1.
    miss: f32,
    /// What the misses so far add to the strength.
    learnt: f32,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Dials {
    /// The values that the host has given some agents.
    pub held: BTreeMap<u64, Values>,
    knots: [[Knot; KNOTS]; MOST],
}

/// The two of `count` even steps from -1 to 1 that lie around `input`, each with its share.
fn around(input: f32, count: usize) -> [(usize, f32); 2] {
    let place = (input + 1.0) / 2.0 * (count - 1) as f32;
    let below = (place as usize).min(count - 2);
    [(below, 1.0 - (place - below as f32)), (below + 1, place - below as f32)]
}

impl Dials {
    /// For a new episode.
    pub fn draw(&self, plan: &Adversary, agent: u64, random: &mut Random) -> Steering {
        let mut inputs = [0.0; MOST];
        for (value, input) in inputs.iter_mut().zip(&plan.auxiliary) {
            *value = random.pick(&input.values).unwrap_or_else(|| 2.0 * random.unit() - 1.0);
        }
        let inputs = self.held.get(&agent).copied().unwrap_or(inputs);
        Steering { inputs, totals: [0.0; MOST], is_judged: true }
    }

    /// The reward for one unit of a signal: each input times its weight, added up. Where there is an
    /// aim, the input is replaced by a strength that starts as the input, and then follows the misses.
    pub fn worth(&self, plan: &Adversary, signal: usize, inputs: &Values) -> f32 {
        let term = |&(input, weight): &(usize, f32)| {
            if plan.signals[signal].aim.is_empty() {
                return inputs[input] * weight;
            }
            let shift = |(knot, share): (usize, f32)| {
                let knot = &self.knots[signal][knot];
                share * (knot.learnt + PROMPT_GAIN * knot.miss)
            };
            let shift: f32 = around(inputs[input], KNOTS).map(shift).iter().sum();
            inputs[input] * weight + shift * weight.abs()
        };
        plan.signals[signal].weights.iter().map(term).sum()
    }

    /// Takes note of an episode that can be credited no more.
    pub fn judge(&mut self, plan: &Adversary, episode: &Steering, is_learning: bool) {
        for ((signal, knots), total) in plan.signals.iter().zip(&mut self.knots).zip(episode.totals)
        {
            let (Some(&(input, _)), [first, .., last]) = (signal.weights.first(), &signal.aim[..])
            else {
                continue;
            };
            let input = episode.inputs[input];
            let terms = around(input, signal.aim.len()).map(|(at, share)| share * signal.aim[at]);
            let aim: f32 = terms.iter().sum();
            let floor = 0.03 * (last - first).abs() + f32::MIN_POSITIVE;
            for (knot, share) in around(input, KNOTS) {
                let Knot { means, miss, learnt } = &mut knots[knot];
                means.0 += (total - means.0) * share / MEMORY;
                means.1 += (aim - means.1) * share / MEMORY;
                // Relative, so that a rare event is steered as firmly as a common one.
                *miss = (means.1 - means.0) / (means.1.abs() + means.0.abs() + floor);
                if is_learning {
                    *learnt = (*learnt + SLOW_GAIN * share * *miss).clamp(-STRONGEST, STRONGEST);
                }
            }
        }
    }
}
