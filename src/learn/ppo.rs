//! Proximal policy optimisation, with a separate critic.

use serde::{Deserialize, Serialize};

use super::experience::{Decision, Experience};
use super::fit::{Fitter, FitterState, PART_ROWS, Sample};
use super::game::Spaces;
use super::objective::Objective;
use crate::nn::actions::ActionSpace;
use crate::nn::kernel::Kernel;
use crate::nn::network::Network;
use crate::random::Random;

/// A spread of a half covers -1 to 1 without most draws being clamped.
const FIRST_LOG_SPREAD: f32 = -std::f32::consts::LN_2;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Settings {
    /// The widths of the hidden layers, in the policy and in the critic.
    pub hidden: Vec<usize>,
    /// How much a reward counts for each step that it is away.
    pub discount: f32,
    /// From 0, trusting the critic, to 1, trusting the rewards that followed.
    pub lambda: f32,
    /// How far one update may move an action's probability, as a share of it.
    pub clip: f32,
    /// The worth of keeping choices open, against advantages of about 1.
    pub entropy: f32,
    /// At the start; it falls in a straight line to nothing at the end.
    pub learning_rate: f32,
    /// Passes over each update's experience.
    pub epochs: usize,
    /// Decisions in one gradient step.
    pub batch: usize,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            hidden: vec![64, 64],
            discount: 0.995,
            lambda: 0.95,
            clip: 0.2,
            entropy: 0.05,
            learning_rate: 2e-3,
            epochs: 2,
            batch: 512,
        }
    }
}

impl Settings {
    /// Whether settings from a file are within what the learner can allocate and run.
    pub fn are_usable(&self) -> bool {
        self.hidden.len() <= 8
            && self.hidden.iter().all(|width| (1..=1024).contains(width))
            && (1..=64).contains(&self.epochs)
            && (1..=8192).contains(&self.batch)
            && self.batch.is_multiple_of(PART_ROWS)
    }
}

/// The health of one update.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Statistics {
    pub entropy: f32,
    /// An estimate of the Kullback-Leibler divergence from the policy that played.
    pub divergence: f32,
    pub clipped_share: f32,
    /// The share of the returns' variance that the critic foresaw.
    pub explained_variance: f32,
}

#[derive(Serialize, Deserialize)]
pub struct PpoState {
    policy: FitterState,
    critic: FitterState,
    random: Random,
}

pub struct Ppo {
    pub settings: Settings,
    pub kernel: Kernel,
    pub actions: ActionSpace,
    policy: Fitter,
    critic: Fitter,
    random: Random,
    /// Every sample, once for each epoch, shuffled within it.
    order: Vec<Sample>,
}

impl Ppo {
    pub fn new(spaces: &Spaces, settings: Settings, kernel: Kernel, mut random: Random) -> Self {
        let shape = spaces.observation;
        let mut fitter = |outputs, constants, size| {
            let mut network = Network::random(shape, &settings.hidden, outputs, size, &mut random);
            let end = network.parameters.len();
            network.parameters[end - constants..].fill(FIRST_LOG_SPREAD);
            Fitter::new(network, constants, shape, settings.batch, kernel)
        };
        // A spread that depends on the observation learns less steadily.
        let actions = spaces.actions.clone();
        let (policy, critic) =
            (fitter(actions.outputs(), actions.continuous, 0.01), fitter(1, 0, 0.1));
        Self { settings, kernel, actions, policy, critic, random, order: Vec::new() }
    }

    pub fn policy(&self) -> &Network {
        &self.policy.network
    }

    pub fn critic(&self) -> &Network {
        &self.critic.network
    }

    /// Learns from decisions whose advantages are known. `done` is the share of the run behind us.
    pub fn update(&mut self, sources: &[Experience], done: f32) -> Statistics {
        self.shuffle(sources);
        let decisions = || sources.iter().flat_map(|source| &source.decisions);
        let (mean, variance) = moments(decisions().map(|decision| decision.advantage));
        let Settings { clip, entropy, batch, learning_rate, .. } = self.settings;
        let (rate, weight) = (learning_rate * (1.0 - done), 1.0 / batch as f32);
        let objective = Objective {
            actions: &self.actions,
            clip,
            entropy,
            weight,
            mean,
            spread: variance.sqrt() + 1e-8,
        };
        let batches = || self.order.chunks_exact(batch);
        let fit_policy = |batch| {
            self.policy.step(sources, batch, rate, |source, row, logits, slopes, tally| {
                objective.slopes(source, row, logits, slopes, tally);
            });
        };
        let fit_critic = |batch| {
            self.critic.step(sources, batch, rate, |source, row, value, slope, _| {
                slope[0] = weight * (value[0] - source.decisions[row].target());
            });
        };
        rayon::join(|| batches().for_each(fit_policy), || batches().for_each(fit_critic));
        let samples = (batches().len() * batch).max(1) as f32;
        let [entropy, divergence, clipped_share] =
            self.policy.take_tally().map(|sum| sum / samples);
        let explained_variance =
            1.0 - variance / (moments(decisions().map(Decision::target)).1 + 1e-8);
        Statistics { entropy, divergence, clipped_share, explained_variance }
    }

    fn shuffle(&mut self, sources: &[Experience]) {
        self.order.clear();
        for _ in 0..self.settings.epochs {
            let start = self.order.len();
            for (source, experience) in (0..).zip(sources) {
                self.order.extend(
                    (0..experience.decisions.len() as u32).map(|row| Sample { source, row }),
                );
            }
            self.random.shuffle(&mut self.order[start..]);
        }
    }

    pub fn save(&self) -> PpoState {
        PpoState {
            policy: self.policy.save(),
            critic: self.critic.save(),
            random: self.random.clone(),
        }
    }

    /// `None` if the state is of another shape.
    pub fn restore(&mut self, state: PpoState) -> Option<()> {
        self.random = state.random;
        self.policy.restore(state.policy).and(self.critic.restore(state.critic))
    }
}

/// The mean and the variance.
fn moments(values: impl Iterator<Item = f32>) -> (f32, f32) {
    let add =
        |(count, sum, squares), value: f64| (count + 1.0, sum + value, squares + value * value);
    let (count, sum, squares): (f64, f64, f64) = values.map(f64::from).fold((0.0, 0.0, 0.0), add);
    let mean = sum / count;
    (mean as f32, (squares / count - mean * mean).max(0.0) as f32)
}
