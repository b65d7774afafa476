//! Proximal policy optimisation, with a separate critic. REINFORCE is the same with no clip,
//! on whole episodes' returns.

use serde::{Deserialize, Serialize};

use super::experience::{Decision, Experience};
use super::fit::{Fitter, FitterState, Sample, Tally};
use super::game::Spaces;
use super::objective::Objective;
use super::settings::{Algorithm, Settings};
use base::random::Random;
use nn::actions::ActionSpace;
use nn::kernel::Kernel;
use nn::network::Network;

/// Below this mean weight, adopted decisions say too little about the policy to improve it.
const LEAST_MEAN_WEIGHT: f32 = 0.7;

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
    /// The means over the last update that moved the policy.
    tallied: Tally,
}

impl Ppo {
    /// The settings must have passed [`Settings::check`] for these spaces.
    pub fn new(spaces: &Spaces, settings: Settings, kernel: Kernel, mut random: Random) -> Self {
        let (shape, actions) = (spaces.observation, spaces.actions.clone());
        // A spread that depends on the observation learns less steadily.
        let policy = Fitter::new(
            settings.policy(spaces, 0.01, &mut random),
            actions.continuous,
            shape,
            &settings,
            kernel,
        );
        let critic = Fitter::new(settings.critic(spaces, &mut random), 0, shape, &settings, kernel);
        Self {
            settings,
            kernel,
            actions,
            policy,
            critic,
            random,
            order: Vec::new(),
            tallied: Tally::default(),
        }
    }

    pub fn policy(&self) -> &Network {
        &self.policy.network
    }

    pub fn critic(&self) -> &Network {
        &self.critic.network
    }

    /// Makes decisions of older policies count as this one's, and for less where it would seldom make
    /// them. Clipped around a policy that is already replaced, updates swing and then collapse. This is
    /// the decoupled objective of Hilton, Cobbe and Schulman (2021), with weights capped at 1.
    pub fn adopt(&self, experience: &mut Experience) {
        const ROWS: usize = 64;
        let (policy, count) = (self.policy(), experience.decisions.len());
        let (mut activations, mut chances) =
            (policy.activations(ROWS), vec![0.0; self.actions.logits()]);
        for start in (0..count).step_by(ROWS) {
            let rows = start..count.min(start + ROWS);
            let outputs = policy.forward(
                self.kernel,
                &experience.observations,
                rows.clone(),
                &mut activations,
            );
            for (row, outputs) in rows.zip(outputs.chunks_exact(policy.outputs())) {
                let (allowed, draw) = experience.action_mut(row);
                let ratio = self.actions.rescore(outputs, allowed, &mut chances, draw);
                experience.weights.push(ratio.min(1.0));
            }
        }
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
            clip: (self.settings.algorithm != Algorithm::Reinforce).then_some(clip),
            entropy,
            weight,
            mean,
            spread: variance.sqrt() + 1e-8,
        };
        // With little to go on, the policy waits for decisions of its own. A rate of 0 would not do,
        // since Adam would still gather momentum.
        let weights = sources.iter().flat_map(|source| &source.weights);
        let is_ahead = weights.map(|weight| weight - LEAST_MEAN_WEIGHT).sum::<f32>() < 0.0;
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
        rayon::join(
            || batches().filter(|_| !is_ahead).for_each(fit_policy),
            || batches().for_each(fit_critic),
        );
        let samples = (batches().len() * batch).max(1) as f32;
        if !is_ahead {
            self.tallied = self.policy.take_tally().map(|sum| sum / samples);
        }
        let [entropy, divergence, clipped_share] = self.tallied;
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
pub(super) fn moments(values: impl Iterator<Item = f32>) -> (f32, f32) {
    let add =
        |(count, sum, squares), value: f64| (count + 1.0, sum + value, squares + value * value);
    let (count, sum, squares): (f64, f64, f64) = values.map(f64::from).fold((0.0, 0.0, 0.0), add);
    let mean = sum / count;
    (mean as f32, (squares / count - mean * mean).max(0.0) as f32)
}
