//! What every learner from experience does.

use base::random::Random;
use nn::network::Network;
use serde::{Deserialize, Serialize};

use crate::experience::{Experience, Trajectory};
use crate::fit::FitterState;

pub trait Learner: Send + Sync {
    /// The network that acts.
    fn policy(&self) -> &Network;

    /// `done` is the share of the run that is over.
    fn update(&mut self, experience: &mut Experience, done: f32) -> Statistics;

    /// A replay buffer is tens of megabytes, so it is kept only if a resumed run must be exact.
    fn save(&self, is_exact: bool) -> LearnerState;

    /// `None` if the state is another learner's, or of another shape.
    fn restore(&mut self, state: LearnerState) -> Option<()>;
}

/// A learner between two updates, as a checkpoint holds it.
#[derive(Serialize, Deserialize)]
pub enum LearnerState {
    Ppo {
        policy: FitterState,
        critic: FitterState,
        random: Random,
    },
    Dqn {
        online: FitterState,
        target: Vec<f32>,
        steps: u64,
        random: Random,
        /// With the place of its next row.
        replay: Option<(Trajectory, usize)>,
    },
}

/// The health of one update.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Statistics {
    pub entropy: f32,
    /// An estimate of the Kullback-Leibler divergence from the policy before the update.
    pub divergence: f32,
    pub clipped_share: f32,
    /// The share of the returns' variance that the critic foresaw.
    pub explained_variance: f32,
}

/// The mean and the variance.
pub fn moments(values: impl Iterator<Item = f32>) -> (f32, f32) {
    let add =
        |(count, sum, squares), value: f64| (count + 1.0, sum + value, squares + value * value);
    let (count, sum, squares): (f64, f64, f64) = values.map(f64::from).fold((0.0, 0.0, 0.0), add);
    let mean = sum / count;
    (mean as f32, (squares / count - mean * mean).max(0.0) as f32)
}
