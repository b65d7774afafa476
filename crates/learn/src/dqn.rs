//! Deep Q-learning, with a replay buffer, a target network and double Q.
//!
//! With several branches, an action's value is the mean of its choices'. Fitted apart, one branch would
//! be blamed for another's exploring.

use base::random::Random;
use nn::inputs::Inputs;
use nn::kernel::Kernel;
use nn::network::{Activations, Network};
use rayon::prelude::*;

use crate::environment::{Outcome, Spaces};
use crate::experience::{Experience, Sample, Trajectory};
use crate::fit::Fitter;
use crate::learner::{Learner, LearnerState, Statistics, moments};
use crate::settings::{PART_ROWS, Settings};

pub struct Dqn {
    settings: Settings,
    kernel: Kernel,
    spaces: Spaces,
    online: Fitter,
    target: Network,
    /// A ring. A decision that did not end its episode is followed by the row that came next.
    replay: [Trajectory; 1],
    next_row: usize,
    /// Room to value a part of a batch, by both networks.
    parts: Vec<(Inputs, Activations, Activations)>,
    steps: u64,
    random: Random,
}

impl Dqn {
    /// The settings must have passed [`Settings::check`] for these spaces.
    pub fn new(spaces: &Spaces, settings: Settings, kernel: Kernel, mut random: Random) -> Self {
        let target = settings.policy(spaces, 0.1, &mut random);
        let room = || target.activations(PART_ROWS);
        let part = |_| (Inputs::new(spaces.observation, PART_ROWS), room(), room());
        Self {
            online: Fitter::new(target.clone(), 0, spaces.observation, &settings, kernel),
            replay: [Trajectory::with_capacity(spaces, settings.values.replay)],
            parts: (0..settings.batch / PART_ROWS).map(part).collect(),
            spaces: spaces.clone(),
            next_row: 0,
            steps: 0,
            settings,
            kernel,
            target,
            random,
        }
    }

    /// For the row after each sample: what the target network makes of the online one's best choices.
    fn futures(&mut self, samples: &[Sample]) -> Vec<f32> {
        let Self { replay: [replay], online, target, kernel, spaces, parts, .. } = self;
        let (actions, online) = (&spaces.actions, &online.network);
        let after = |sample: &Sample| (sample.row as usize + 1) % replay.steps.len();
        let mut futures = vec![0.0; samples.len()];
        let shares = samples.par_chunks(PART_ROWS).zip(futures.par_chunks_mut(PART_ROWS));
        parts.par_iter_mut().zip(shares).for_each(|((inputs, own, others), (samples, futures))| {
            for (row, sample) in samples.iter().enumerate() {
                inputs.copy_row(row, &replay.observations, after(sample));
            }
            let chosen = online.forward(*kernel, inputs, 0..samples.len(), own);
            let valued = target.forward(*kernel, inputs, 0..samples.len(), others);
            let width = actions.logits();
            let rows = chosen.chunks_exact(width).zip(valued.chunks_exact(width));
            for ((future, sample), (chosen, valued)) in futures.iter_mut().zip(samples).zip(rows) {
                let allowed = replay.allowed(after(sample));
                let best = |span: std::ops::Range<usize>| {
                    span.filter(|&at| allowed[at]).max_by(|&a, &b| chosen[a].total_cmp(&chosen[b]))
                };
                *future = actions.spans().filter_map(best).map(|at| valued[at]).sum::<f32>()
                    / actions.branches.len() as f32;
            }
        });
        futures
    }
}

impl Learner for Dqn {
    fn policy(&self) -> &Network {
        &self.online.network
    }

    /// Replays `epochs` decisions for each fresh one. Rewards are scaled only as they are replayed,
    /// since the scale changes while they are stored.
    fn update(&mut self, experience: &mut Experience, done: f32) -> Statistics {
        for trajectory in &experience.trajectories {
            for row in 0..trajectory.steps.len() {
                self.replay[0].set(self.next_row, trajectory, row);
                self.next_row = (self.next_row + 1) % self.settings.values.replay;
            }
        }
        let Settings { batch, epochs, learning_rate, discount, .. } = self.settings;
        let (fresh, scaled) = (experience.samples.len(), experience.scaler());
        let rows = Vec::from_iter(self.replay[0].decisions());
        let weight = 1.0 / (batch * self.spaces.actions.branches.len()) as f32;
        let mut targets = Vec::new();
        for _ in 0..(epochs * fresh).div_ceil(batch) {
            let draws = std::iter::from_fn(|| self.random.pick(&rows)).take(batch);
            let samples = Vec::from_iter(draws.map(|row| Sample { source: 0, row }));
            for (sample, future) in samples.iter().zip(self.futures(&samples)) {
                let decision = &mut self.replay[0].steps[sample.row as usize];
                let future = if decision.outcome == Some(Outcome::Ended) { 0.0 } else { future };
                decision.value = scaled(decision.reward) + discount * future;
                targets.push(decision.value);
            }
            let actions = &self.spaces.actions;
            let rate = learning_rate * (1.0 - done);
            self.online.step(
                &self.replay,
                &samples,
                rate,
                &|replay, row, values, slopes, tally| {
                    slopes.fill(0.0);
                    let choices = || actions.spans().zip(replay.draw(row));
                    let taken = || choices().map(|(span, &choice)| span.start + choice as usize);
                    let value =
                        taken().map(|at| values[at]).sum::<f32>() / actions.branches.len() as f32;
                    let miss = value - replay.steps[row].value;
                    // Huber's loss.
                    taken().for_each(|at| slopes[at] = weight * miss.clamp(-1.0, 1.0));
                    tally[0] += miss * miss;
                },
            );
            self.steps += 1;
            if self.steps.is_multiple_of(self.settings.values.target_every as u64) {
                self.target.parameters.copy_from_slice(&self.online.network.parameters);
            }
        }
        let missed = self.online.take_tally()[0] / targets.len().max(1) as f32;
        let explained_variance = 1.0 - missed / (moments(targets.into_iter()).1 + 1e-8);
        Statistics { explained_variance, ..Statistics::default() }
    }

    fn save(&self, is_exact: bool) -> LearnerState {
        LearnerState::Dqn {
            online: self.online.save(),
            target: self.target.parameters.to_vec(),
            steps: self.steps,
            random: self.random.clone(),
            replay: is_exact.then(|| (self.replay[0].clone(), self.next_row)),
        }
    }

    fn restore(&mut self, state: LearnerState) -> Option<()> {
        let LearnerState::Dqn { online, target, steps, random, replay } = state else {
            return None;
        };
        (target.len() == self.target.parameters.len())
            .then(|| self.target.parameters.copy_from_slice(&target))?;
        if let Some((replay, next_row)) = replay {
            let fits = replay.fits(&self.spaces) && next_row <= replay.steps.len();
            (self.replay, self.next_row) = fits.then_some(([replay], next_row))?;
        }
        (self.steps, self.random) = (steps, random);
        self.online.restore(online)
    }
}
