//! The returns of a role's latest episodes.

use std::collections::VecDeque;

use serde::{Deserialize, Serialize};

use super::dials::Steering;

const REMEMBERED: usize = 100;

/// The individual whose fitness an episode counts for, in evolution.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Player {
    pub generation: u64,
    pub individual: usize,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Episode {
    pub number: u64,
    pub player: Option<Player>,
    /// `None` if the role has no auxiliary inputs.
    pub steering: Option<Steering>,
    pub total: f64,
    pub length: u64,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Episodes {
    begun: u64,
    pub finished: u64,
    latest: VecDeque<Episode>,
    /// The returns that evolution has yet to count.
    pub results: Vec<(Player, f64)>,
    /// Those that the dials have yet to take note of.
    pub steered: Vec<Steering>,
}

impl Episodes {
    pub fn begin(&mut self, player: Option<Player>, steering: Option<Steering>) -> Episode {
        self.begun += 1;
        Episode { number: self.begun, player, steering, total: 0.0, length: 0 }
    }

    pub fn finish(&mut self, episode: Episode) {
        if self.latest.len() == REMEMBERED {
            self.latest.pop_front();
        }
        self.latest.push_back(episode);
        self.results.extend(episode.player.map(|player| (player, episode.total)));
        self.steered.extend(episode.steering.filter(|it| it.is_judged));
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
