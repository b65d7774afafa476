//! Which level a learner meets next: a curriculum of stages, and prioritised level replay.

use std::collections::VecDeque;

use base::random::Random;
use serde::{Deserialize, Serialize};

pub const LAST_STAGE: u32 = 4;
/// A stage is passed when so many of its latest episodes were won.
const PASS: (usize, usize) = (160, 200);
/// The share of replays that go by how long ago a level was played, and not by its regret.
const STALENESS: f32 = 0.3;
/// The episodes between two rankings.
const RANKING_PERIOD: u64 = 256;

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Curriculum {
    pub stage: u32,
    latest: VecDeque<bool>,
}

impl Curriculum {
    pub fn starting_at(stage: u32) -> Self {
        Self { stage, ..Self::default() }
    }

    /// The share of the latest episodes that were won. NaN if there have been none.
    pub fn success(&self) -> f32 {
        self.latest.iter().filter(|&&won| won).count() as f32 / self.latest.len() as f32
    }

    /// Counts an episode of the present stage, and returns whether that passed it.
    pub fn count(&mut self, has_won: bool) -> bool {
        self.latest.push_front(has_won);
        self.latest.truncate(PASS.1);
        let passes = self.stage < LAST_STAGE
            && self.latest.len() == PASS.1
            && self.success() >= PASS.0 as f32 / PASS.1 as f32;
        if passes {
            *self = Self::starting_at(self.stage + 1);
        }
        passes
    }
}

/// After Jiang, Grefenstette and Rocktäschel: a level is replayed by the rank of its score, or by its staleness.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Priorities {
    /// For each level that has been met: its latest regret, and the episode at which it was last drawn.
    met: Vec<(f32, u64)>,
    /// Those levels, with the greatest regret first.
    ranked: Vec<usize>,
    episodes: u64,
}

impl Priorities {
    /// One of `count` levels. The more of them have been met, the likelier a replay is.
    pub fn draw(&mut self, count: usize, random: &mut Random) -> usize {
        if self.episodes.is_multiple_of(RANKING_PERIOD) {
            self.ranked = Vec::from_iter(0..self.met.len());
            self.ranked.sort_by(|&a, &b| self.met[b].0.total_cmp(&self.met[a].0));
        }
        self.episodes += 1;
        let level = if random.below(count) >= self.met.len() {
            self.met.push((0.0, 0));
            self.met.len() - 1
        } else if self.ranked.is_empty() || random.chance(STALENESS) {
            let pair = [(); 2].map(|()| random.below(self.met.len()));
            std::cmp::min_by_key(pair[0], pair[1], |&level| self.met[level].1)
        } else {
            // A rank's chance is then about in proportion to one over it.
            let rank = libm::powf(self.ranked.len() as f32 + 1.0, random.unit()) as usize - 1;
            self.ranked[rank.min(self.ranked.len() - 1)]
        };
        self.met[level].1 = self.episodes;
        level
    }

    /// `regret` is how much better an episode on a level that was drawn could have gone.
    pub fn note(&mut self, level: usize, regret: f32) {
        self.met[level].0 = regret;
    }
}
