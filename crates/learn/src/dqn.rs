//! Deep Q-learning, with a replay buffer, a target network and double Q.
//!
//! With several branches, an action's value is the mean of its choices'. Fitted apart, one branch would
//! be blamed for another's exploring.

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::experience::Experience;
use super::fit::{Fitter, FitterState, PART_ROWS, Sample};
use super::game::{Outcome, Spaces};
use super::ppo::{Statistics, moments};
use super::settings::Settings;
use base::random::Random;
use nn::actions::ActionSpace;
use nn::inputs::Inputs;
use nn::kernel::Kernel;
use nn::network::{Activations, Network};

/// The replay buffer is left out, being tens of megabytes. It fills again after a resume.
#[derive(Serialize, Deserialize)]
pub struct DqnState {
    online: FitterState,
    target: Vec<f32>,
    steps: u64,
    random: Random,
}

pub struct Dqn {
    settings: Settings,
    kernel: Kernel,
    actions: ActionSpace,
    online: Fitter,
    target: Network,
    /// A ring. A decision that did not end its episode is followed by the row that came next.
    replay: [Experience; 1],
    /// For each row so far, whether it is a decision, and not only the look that follows one.
    is_decision: Vec<bool>,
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
        let part = |_| {
            (
                Inputs::new(spaces.observation, PART_ROWS),
                target.activations(PART_ROWS),
                target.activations(PART_ROWS),
            )
        };
        Self {
            online: Fitter::new(target.clone(), 0, spaces.observation, &settings, kernel),
            replay: [Experience::new(spaces, settings.values.replay)],
            parts: (0..settings.batch / PART_ROWS).map(part).collect(),
            actions: spaces.actions.clone(),
            is_decision: Vec::new(),
            next_row: 0,
            steps: 0,
            settings,
            kernel,
            target,
            random,
        }
    }

    pub fn network(&self) -> &Network {
        &self.online.network
    }

    /// Has `write` fill the place of the oldest row.
    pub fn remember(&mut self, is_decision: bool, write: impl FnOnce(&mut Experience, usize)) {
        write(&mut self.replay[0], self.next_row);
        match self.is_decision.get_mut(self.next_row) {
            Some(flag) => *flag = is_decision,
            None => self.is_decision.push(is_decision),
        }
        self.next_row = (self.next_row + 1) % self.settings.values.replay;
    }

    /// Replays `epochs` decisions for each of the `fresh` ones. Rewards are multiplied by `reward_scale`
    /// only now, since that changes while they are stored.
    pub fn update(
        &mut self,
        fresh: usize,
        reward_scale: impl Fn(f32) -> f32,
        done: f32,
    ) -> Statistics {
        let Settings { batch, epochs, learning_rate, discount, .. } = self.settings;
        let rows = Vec::from_iter(
            (0..self.is_decision.len() as u32).filter(|&row| self.is_decision[row as usize]),
        );
        let (weight, mut targets) =
            (1.0 / (batch * self.actions.branches.len()) as f32, Vec::new());
        for _ in 0..(epochs * fresh).div_ceil(batch) {
            let draws = std::iter::from_fn(|| self.random.pick(&rows)).take(batch);
            let samples = Vec::from_iter(draws.map(|row| Sample { source: 0, row }));
            for (sample, future) in samples.iter().zip(self.futures(&samples)) {
                let decision = &mut self.replay[0].decisions[sample.row as usize];
                let future = if decision.outcome == Outcome::Ended { 0.0 } else { future };
                decision.value = reward_scale(decision.reward) + discount * future;
                targets.push(decision.value);
            }
            let actions = &self.actions;
            self.online.step(
                &self.replay,
                &samples,
                learning_rate * (1.0 - done),
                |replay, row, values, slopes, tally| {
                    slopes.fill(0.0);
                    let taken = || {
                        actions
                            .spans()
                            .zip(replay.draw(row))
                            .map(|(span, &choice)| span.start + choice as usize)
                    };
                    let value =
                        taken().map(|at| values[at]).sum::<f32>() / actions.branches.len() as f32;
                    let miss = value - replay.decisions[row].value;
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

    /// For the row after each sample: what the target network makes of the online one's best choices.
    fn futures(&mut self, samples: &[Sample]) -> Vec<f32> {
        let Self { replay: [replay], online, target, kernel, actions, parts, .. } = self;
        let (after, online) =
            (|sample: &Sample| (sample.row as usize + 1) % replay.decisions.len(), &online.network);
        let mut futures = vec![0.0; samples.len()];
        let work = parts
            .par_iter_mut()
            .zip(samples.par_chunks(PART_ROWS))
            .zip(futures.par_chunks_mut(PART_ROWS));
        work.for_each(|(((inputs, own, others), samples), futures)| {
            for (row, sample) in samples.iter().enumerate() {
                inputs.copy_row(row, &replay.observations, after(sample));
            }
            let chosen = online
                .forward(*kernel, inputs, 0..samples.len(), own)
                .chunks_exact(actions.logits());
            let valued = target
                .forward(*kernel, inputs, 0..samples.len(), others)
                .chunks_exact(actions.logits());
            for (((future, sample), chosen), valued) in
                futures.iter_mut().zip(samples).zip(chosen).zip(valued)
            {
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

    pub fn save(&self) -> DqnState {
        DqnState {
            online: self.online.save(),
            target: self.target.parameters.to_vec(),
            steps: self.steps,
            random: self.random.clone(),
        }
    }

    /// `None` if the state is of another shape.
    pub fn restore(&mut self, state: DqnState) -> Option<()> {
        (state.target.len() == self.target.parameters.len())
            .then(|| self.target.parameters.copy_from_slice(&state.target))?;
        (self.steps, self.random) = (state.steps, state.random);
        self.online.restore(state.online)
    }
}
