//! Wolff's variety buffer: a transition is rewarded for being unlike those before it.

use std::collections::VecDeque;

use serde::{Deserialize, Serialize};

use super::adversary::Variety;

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Transitions(VecDeque<Vec<f32>>);

/// The number of `kinds` that differ or, if none does, from 0 towards 1 as the measures part.
pub fn distance(a: &[f32], b: &[f32], kinds: usize) -> f32 {
    as_distance(gap(a, b, kinds))
}

/// Orders pairs as their distance does, without an exponential for each.
fn gap(a: &[f32], b: &[f32], kinds: usize) -> (usize, f32) {
    let pairs = || a.iter().zip(b).rev();
    match pairs().take(kinds).filter(|(a, b)| a != b).count() {
        0 => (0, pairs().skip(kinds).map(|(a, b)| (a - b) * (a - b)).sum()),
        differing => (differing, 0.0),
    }
}

fn as_distance((differing, squares): (usize, f32)) -> f32 {
    differing as f32 + 1.0 - libm::expf(-squares)
}

impl Transitions {
    /// The length of those that are stored.
    pub fn width(&self) -> Option<usize> {
        self.0.front().map(Vec::len)
    }

    /// Stores a transition, and returns its reward.
    pub fn add(&mut self, plan: Variety, transition: &[f32]) -> f32 {
        let gaps = self.0.iter().map(|earlier| gap(earlier, transition, plan.kinds));
        let nearest = gaps.min_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        let distance = nearest.filter(|_| self.0.len() >= plan.buffer).map_or(1.0, as_distance);
        self.0.push_front(transition.to_vec());
        self.0.truncate(plan.buffer);
        plan.reward * distance
    }
}
