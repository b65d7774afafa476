//! Proximal policy optimisation, with a separate critic. REINFORCE is the same with no clip,
//! on whole episodes' returns.

use base::random::Random;
use nn::actions::ActionSpace;
use nn::kernel::Kernel;
use nn::network::{Activations, Network};
use rayon::prelude::*;

use crate::environment::Spaces;
use crate::experience::{Experience, Sample, Step, Trajectory};
use crate::fit::{Fitter, Tally};
use crate::learner::{Learner, LearnerState, Statistics, moments};
use crate::objective::Objective;
use crate::settings::{Algorithm, Settings};

/// Rows that go through a network together.
const ROWS: usize = 32;
/// The pieces that valuing is cut into for threads. It has no bearing on the result.
const PIECES: usize = 16;
/// Below this mean weight, adopted decisions say too little about the policy to improve it.
const LEAST_MEAN_WEIGHT: f32 = 0.7;

pub struct Ppo {
    settings: Settings,
    kernel: Kernel,
    actions: ActionSpace,
    policy: Fitter,
    critic: Fitter,
    random: Random,
    /// Room for the critic to value each piece.
    valuing: Vec<Activations>,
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
        let network = settings.policy(spaces, 0.01, &mut random);
        let policy = Fitter::new(network, actions.continuous, shape, &settings, kernel);
        let critic = Fitter::new(settings.critic(spaces, &mut random), 0, shape, &settings, kernel);
        Self {
            valuing: (0..PIECES).map(|_| critic.network.activations(ROWS)).collect(),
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

    pub fn critic(&self) -> &Network {
        &self.critic.network
    }

    /// Gives each decision its value, advantage and weight.
    fn assess(&mut self, experience: &mut Experience) {
        let Self { settings, kernel, actions, policy, critic, valuing, .. } = self;
        // REINFORCE has no clip, and already weighs old decisions down.
        let adopts = experience.is_stale && settings.algorithm != Algorithm::Reinforce;
        let scaled = experience.scaler();
        let length = experience.trajectories.len().div_ceil(PIECES);
        let pieces = experience.trajectories.par_chunks_mut(length.max(1)).zip(valuing);
        pieces.with_max_len(1).for_each(|(piece, activations)| {
            for trajectory in piece.iter_mut() {
                let Trajectory { observations, steps, .. } = trajectory;
                for (start, steps) in (0..).step_by(ROWS).zip(steps.chunks_mut(ROWS)) {
                    let rows = start..start + steps.len();
                    let values = critic.network.forward(*kernel, observations, rows, activations);
                    for (step, &value) in steps.iter_mut().zip(values) {
                        (step.value, step.reward, step.weight) = (value, scaled(step.reward), 1.0);
                    }
                }
                trajectory.estimate_advantages(settings.discount, settings.lambda);
            }
            if adopts {
                adopt(piece, &policy.network, actions, *kernel);
            }
        });
    }
}

/// Makes decisions of older policies count as this one's, and for less where it would seldom make
/// them. Clipped around a policy that is already replaced, updates swing and then collapse. This is
/// the decoupled objective of Hilton, Cobbe and Schulman (2021), with weights capped at 1.
fn adopt(trajectories: &mut [Trajectory], policy: &Network, actions: &ActionSpace, kernel: Kernel) {
    let (mut activations, mut chances) = (policy.activations(ROWS), vec![0.0; actions.logits()]);
    for trajectory in trajectories {
        let count = trajectory.steps.len();
        for rows in (0..count).step_by(ROWS).map(|start| start..count.min(start + ROWS)) {
            let outputs =
                policy.forward(kernel, &trajectory.observations, rows.clone(), &mut activations);
            for (row, outputs) in rows.zip(outputs.chunks_exact(policy.outputs())) {
                let (allowed, draw) = trajectory.action_mut(row);
                trajectory.steps[row].weight =
                    actions.rescore(outputs, allowed, &mut chances, draw).min(1.0);
            }
        }
    }
}

impl Learner for Ppo {
    fn policy(&self) -> &Network {
        &self.policy.network
    }

    fn update(&mut self, experience: &mut Experience, done: f32) -> Statistics {
        self.assess(experience);
        self.order.clear();
        for epoch in 0..self.settings.epochs {
            self.order.extend(&experience.samples);
            self.random.shuffle(&mut self.order[epoch * experience.samples.len()..]);
        }
        let (sources, decisions) = (&experience.trajectories, || experience.decisions());
        let (mean, variance) = moments(decisions().map(|step| step.advantage));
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
        let is_ahead = experience.is_stale
            && decisions().map(|step| step.weight - LEAST_MEAN_WEIGHT).sum::<f32>() < 0.0;
        let batches = || self.order.chunks_exact(batch);
        let fit_policy = |batch| {
            self.policy.step(sources, batch, rate, &|source, row, logits, slopes, tally| {
                objective.slopes(source, row, logits, slopes, tally);
            });
        };
        let fit_critic = |batch| {
            self.critic.step(sources, batch, rate, &|source, row, value, slope, _| {
                slope[0] = weight * (value[0] - source.steps[row].target());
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
        let explained_variance = 1.0 - variance / (moments(decisions().map(Step::target)).1 + 1e-8);
        Statistics { entropy, divergence, clipped_share, explained_variance }
    }

    fn save(&self, _: bool) -> LearnerState {
        let (policy, critic) = (self.policy.save(), self.critic.save());
        LearnerState::Ppo { policy, critic, random: self.random.clone() }
    }

    fn restore(&mut self, state: LearnerState) -> Option<()> {
        let LearnerState::Ppo { policy, critic, random } = state else { return None };
        self.random = random;
        self.policy.restore(policy).and(self.critic.restore(critic))
    }
}
