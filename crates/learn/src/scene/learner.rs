//! One role as the updating thread sees it: it values recorded decisions, and learns from them.

use std::sync::Arc;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::description::RolePlan;
use super::trail::Segment;
use crate::dqn::{Dqn, DqnState};
use crate::experience::{Decision, Experience, estimate_advantages};
use crate::game::Outcome;
use crate::ppo::{Ppo, PpoState, Statistics};
use crate::settings::Algorithm;
use base::random::Random;
use nn::inputs::Inputs;
use nn::kernel::Kernel;
use nn::network::Network;

/// Rows that the critic values together.
const ROWS: usize = 64;
/// The pieces that valuing is cut into for threads. It has no bearing on the result.
const PIECES: usize = 16;
/// The learning rate never falls below this share, so that a longer run than planned still learns.
const LEAST_RATE: f32 = 0.02;

/// Rewards are clipped to this many times the size of returns, so that one wild reward does no
/// harm.
const LARGEST_REWARD: f64 = 100.0;

/// The size of returns so far. Rewards are divided by it, so that their unit does not matter.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
struct ReturnSize {
    count: f64,
    squares: f64,
}

impl ReturnSize {
    /// The root mean square; `None` until there has been a reward.
    fn size(self) -> Option<f64> {
        (self.squares > 0.0).then(|| (self.squares / self.count).sqrt())
    }
}

#[derive(Serialize, Deserialize)]
enum Method<G, V> {
    Gradient(Box<G>),
    Values(Box<V>),
}

#[derive(Serialize, Deserialize)]
pub struct LearnerState(Method<PpoState, DqnState>, ReturnSize);

pub struct Learner {
    plan: Arc<RolePlan>,
    method: Method<Ppo, Dqn>,
    returns: ReturnSize,
    /// Agents go on with the old policy during an update, so their decisions may be out of date.
    is_on_worker: bool,
}

/// Copies a decision's observation, mask and draw.
fn unpack(stored: &[f32], experience: &mut Experience, row: usize) {
    let (seen, rest) = stored.split_at(experience.observations.shape.numbers);
    experience.observations.numbers_mut(row..row + 1).copy_from_slice(seen);
    let (allowed, draw) = experience.action_mut(row);
    allowed.iter_mut().zip(rest).for_each(|(allowed, &flag)| *allowed = flag != 0.0);
    draw.copy_from_slice(&rest[allowed.len()..]);
}

fn scaled(reward: f32, scale: f64) -> f32 {
    (f64::from(reward) * scale).clamp(-LARGEST_REWARD, LARGEST_REWARD) as f32
}

impl Learner {
    pub fn new(plan: Arc<RolePlan>, random: Random, is_on_worker: bool) -> Self {
        let (spaces, settings, kernel) =
            (plan.spaces(), plan.settings.clone(), Kernel::detect().fused());
        let method = match settings.algorithm {
            Algorithm::Dqn => Method::Values(Dqn::new(&spaces, settings, kernel, random).into()),
            _ => Method::Gradient(Ppo::new(&spaces, settings, kernel, random).into()),
        };
        Self { plan, method, returns: ReturnSize::default(), is_on_worker }
    }

    pub fn policy(&self) -> &Network {
        match &self.method {
            Method::Gradient(ppo) => ppo.policy(),
            Method::Values(dqn) => dqn.network(),
        }
    }

    /// `done` is the share of the run that is over.
    pub fn update(&mut self, segments: &[Segment], done: f32) -> Statistics {
        let (scale, done, plan) =
            (self.reward_scale(segments), done.min(1.0 - LEAST_RATE), &*self.plan);
        match &mut self.method {
            Method::Gradient(ppo) => {
                let pieces = segments.par_chunks(segments.len().div_ceil(PIECES).max(1));
                // REINFORCE has no clip, and already weighs old decisions down.
                let adopts = self.is_on_worker && plan.settings.algorithm != Algorithm::Reinforce;
                let prepare = |piece| {
                    let mut source = experience(plan, ppo, piece, scale);
                    if adopts {
                        ppo.adopt(&mut source);
                    }
                    source
                };
                let sources: Vec<_> = pieces.map(prepare).collect();
                ppo.update(&sources, done)
            }
            Method::Values(dqn) => {
                let rows = segments
                    .iter()
                    .flat_map(|it| it.marks.iter().zip(it.rows.chunks_exact(plan.row_width())));
                for (mark, stored) in rows.clone() {
                    dqn.remember(mark.outcome.is_some(), |replay, row| {
                        unpack(stored, replay, row);
                        let outcome = mark.outcome.unwrap_or(Outcome::Ended);
                        replay.decisions[row] =
                            Decision { reward: mark.reward, outcome, ..Decision::BLANK };
                    });
                }
                dqn.update(
                    rows.filter(|row| row.0.outcome.is_some()).count(),
                    |reward| scaled(reward, scale),
                    done,
                )
            }
        }
    }

    pub fn save(&self) -> LearnerState {
        let method = match &self.method {
            Method::Gradient(ppo) => Method::Gradient(ppo.save().into()),
            Method::Values(dqn) => Method::Values(dqn.save().into()),
        };
        LearnerState(method, self.returns)
    }

    /// `None` if the state is of another shape.
    pub fn restore(&mut self, LearnerState(state, returns): LearnerState) -> Option<()> {
        self.returns = returns;
        match (&mut self.method, state) {
            (Method::Gradient(ppo), Method::Gradient(state)) => ppo.restore(*state),
            (Method::Values(dqn), Method::Values(state)) => dqn.restore(*state),
            _ => None,
        }
    }

    fn reward_scale(&mut self, segments: &[Segment]) -> f64 {
        let largest = self.returns.size().map_or(f64::MAX, |size| LARGEST_REWARD * size);
        for segment in segments {
            let mut running = 0.0;
            for mark in segment.marks.iter().filter(|mark| mark.outcome.is_some()) {
                running = f64::from(self.plan.settings.discount) * running
                    + f64::from(mark.reward).clamp(-largest, largest);
                self.returns.count += 1.0;
                self.returns.squares += running * running;
                if mark.outcome != Some(Outcome::Continues) {
                    running = 0.0;
                }
            }
        }
        self.returns.size().map_or(1.0, f64::recip)
    }
}

fn experience(plan: &RolePlan, ppo: &Ppo, segments: &[Segment], reward_scale: f64) -> Experience {
    let (spaces, width) = (plan.spaces(), plan.row_width());
    let marks: Vec<_> = segments.iter().flat_map(|segment| &segment.marks).collect();
    let rows: Vec<&[f32]> =
        segments.iter().flat_map(|segment| segment.rows.chunks_exact(width)).collect();
    let values = values(plan, ppo, &rows);
    let mut experience =
        Experience::new(&spaces, marks.iter().filter(|mark| mark.outcome.is_some()).count());
    let decided =
        marks.iter().enumerate().filter_map(|(at, mark)| Some((at, mark.reward, mark.outcome?)));
    for (row, (at, reward, outcome)) in decided.enumerate() {
        unpack(rows[at], &mut experience, row);
        // Where a segment stops, the rows that follow are another agent's.
        let is_last = outcome == Outcome::Continues && marks[at + 1].outcome.is_none();
        experience.decisions[row] = Decision {
            value: values[at],
            next_value: values.get(at + 1).copied().unwrap_or(0.0),
            reward: scaled(reward, reward_scale),
            outcome: if is_last { Outcome::Interrupted } else { outcome },
            advantage: 0.0,
        };
    }
    let settings = &plan.settings;
    estimate_advantages(experience.decisions.iter_mut().rev(), settings.discount, settings.lambda);
    experience
}

fn values(plan: &RolePlan, ppo: &Ppo, rows: &[&[f32]]) -> Vec<f32> {
    let (critic, shape) = (ppo.critic(), plan.spaces().observation);
    let (mut inputs, mut activations) = (Inputs::new(shape, ROWS), critic.activations(ROWS));
    let mut values = Vec::with_capacity(rows.len());
    for rows in rows.chunks(ROWS) {
        for (at, row) in rows.iter().enumerate() {
            inputs.numbers_mut(at..at + 1).copy_from_slice(&row[..shape.numbers]);
        }
        values.extend_from_slice(critic.forward(
            ppo.kernel,
            &inputs,
            0..rows.len(),
            &mut activations,
        ));
    }
    values
}
