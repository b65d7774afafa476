//! The returns of a role's latest episodes.

use std::collections::VecDeque;

use serde::{Deserialize, Serialize};

const REMEMBERED: usize = 100;

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Episode {
    pub number: u64,
    pub total: f64,
    pub length: u64,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Episodes {
    begun: u64,
    pub finished: u64,
    latest: VecDeque<Episode>,
}

impl Episodes {
    pub fn begin(&mut self) -> Episode {
        self.begun += 1;
        Episode { number: self.begun, total: 0.0, length: 0 }
    }

    pub fn finish(&mut self, episode: Episode) {
        if self.latest.len() == REMEMBERED {
            self.latest.pop_front();
        }
        self.latest.push_back(episode);
        self.finished += 1;
    }

    /// Whether there are enough for their mean to be compared with another.
    pub fn are_many(&self) -> bool {
        self.latest.len() == REMEMBERED
    }

    /// NaN if there are none.
    pub fn mean(&self, of: impl Fn(&Episode) -> f64) -> f64 {
        self.latest.iter().map(of).sum::<f64>() / self.latest.len() as f64
    }
}
