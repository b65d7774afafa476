//! What a host gives a scene, and gets from it.

use std::path::PathBuf;

/// Whether to go on from the checkpoint in a scene's folder. With none there, it starts afresh.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Resume {
    /// A checkpoint in the folder is an error, so that it cannot be lost by mistake.
    #[default]
    No,
    /// Go on learning, with every agent starting a new episode.
    NewEpisodes,
    /// Go on exactly where it stopped, for a host that restores its own simulation too.
    MidEpisode,
}

/// How to run a scene. Start from `SceneOptions::default()`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct SceneOptions {
    /// For the starting weights and every action drawn.
    pub seed: u64,
    /// Update within [`Scene::decide`](super::Scene::decide), so that a run is repeatable, and not
    /// on a worker.
    pub in_step: bool,
    /// Threads for an update. 0 means one on each core in step, and one fewer on a worker.
    pub threads: usize,
    /// Where to keep the checkpoint, each role's best model, and statistics.
    pub folder: Option<PathBuf>,
    /// Whether to go on from that checkpoint.
    pub resume: Resume,
}

/// What some agents are to do. Each list holds the first agent's values, then the second's, and so
/// on. Use one again and again, and deciding need not allocate it anew.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Decisions {
    /// The choice in each branch.
    pub discrete: Vec<u32>,
    /// From -1 to 1.
    pub continuous: Vec<f32>,
    /// Names each decision, for crediting it later. Never 0.
    pub tickets: Vec<u64>,
}

impl Decisions {
    pub(super) fn clear(&mut self) {
        self.discrete.clear();
        self.continuous.clear();
        self.tickets.clear();
    }
}

/// How a role is doing.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct RoleStatistics {
    /// The decisions made, learning or frozen.
    pub decisions: u64,
    /// The episodes that are over, and can take no more credit.
    pub episodes: u64,
    /// The updates that have taken effect; for a role that evolves, its generations.
    pub updates: u64,
    /// The decisions not learnt from because the worker had fallen behind.
    pub dropped: u64,
    /// The agents in an episode, or with decisions still open to credit.
    pub agents: usize,
    /// Whether it learns at present.
    pub is_learning: bool,
    /// Over the last 100 episodes; NaN before the first.
    pub mean_return: f64,
    /// In decisions, over the same episodes.
    pub mean_length: f64,
    /// The highest `mean_return` at any update or now; NaN before 100 episodes. For a role that
    /// evolves, the highest fitness.
    pub best_return: f64,
    /// The policy's mean entropy in the latest update, in nats.
    pub entropy: f32,
    /// An estimate of how far that update moved the policy (Kullback-Leibler divergence).
    pub divergence: f32,
    /// The share of that update's samples that PPO clipped.
    pub clipped_share: f32,
    /// The share of the returns' variance that the critic foresaw.
    pub explained_variance: f32,
}
