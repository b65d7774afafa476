//! One role as the updating thread sees it: it values recorded decisions, and learns from them.

use std::sync::Arc;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::description::RolePlan;
use super::trail::Segment;
use crate::learn::experience::{Decision, Experience, estimate_advantages};
use crate::learn::game::Outcome;
use crate::learn::ppo::{Ppo, PpoState, Statistics};
use crate::nn::inputs::Inputs;
use crate::nn::kernel::Kernel;
use crate::random::Random;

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
pub struct LearnerState(PpoState, ReturnSize);

pub struct Learner {
    plan: Arc<RolePlan>,
    pub ppo: Ppo,
    returns: ReturnSize,
}

impl Learner {
    pub fn new(plan: Arc<RolePlan>, random: Random) -> Self {
        Self {
            ppo: Ppo::new(&plan.spaces(), plan.settings.clone(), Kernel::detect().fused(), random),
            plan,
            returns: ReturnSize::default(),
        }
    }

    /// `done` is the share of the run that is over.
    pub fn update(&mut self, segments: &[Segment], done: f32) -> Statistics {
        let reward_scale = self.reward_scale(segments);
        let pieces = segments.par_chunks(segments.len().div_ceil(PIECES).max(1));
        let sources: Vec<Experience> =
            pieces.map(|piece| self.experience(piece, reward_scale)).collect();
        self.ppo.update(&sources, done.min(1.0 - LEAST_RATE))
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

    fn experience(&self, segments: &[Segment], reward_scale: f64) -> Experience {
        let (spaces, width) = (self.plan.spaces(), self.plan.row_width());
        let marks: Vec<_> = segments.iter().flat_map(|segment| &segment.marks).collect();
        let rows: Vec<&[f32]> =
            segments.iter().flat_map(|segment| segment.rows.chunks_exact(width)).collect();
        let values = self.values(&rows);
        let mut experience =
            Experience::new(&spaces, marks.iter().filter(|mark| mark.outcome.is_some()).count());
        let decided = marks
            .iter()
            .enumerate()
            .filter_map(|(at, mark)| Some((at, mark.reward, mark.outcome?)));
        for (row, (at, reward, outcome)) in decided.enumerate() {
            let (seen, rest) = rows[at].split_at(spaces.observation.numbers);
            experience.observations.numbers_mut(row..row + 1).copy_from_slice(seen);
            let (allowed, draw) = experience.action_mut(row);
            allowed.iter_mut().zip(rest).for_each(|(allowed, &flag)| *allowed = flag != 0.0);
            draw.copy_from_slice(&rest[allowed.len()..]);
            // Where a segment stops, the rows that follow are another agent's.
            let is_last = outcome == Outcome::Continues && marks[at + 1].outcome.is_none();
            experience.decisions[row] = Decision {
                value: values[at],
                next_value: values.get(at + 1).copied().unwrap_or(0.0),
                reward: (f64::from(reward) * reward_scale).clamp(-LARGEST_REWARD, LARGEST_REWARD)
                    as f32,
                outcome: if is_last { Outcome::Interrupted } else { outcome },
                advantage: 0.0,
            };
        }
        let settings = &self.plan.settings;
        estimate_advantages(
            experience.decisions.iter_mut().rev(),
            settings.discount,
            settings.lambda,
        );
        experience
    }

    fn values(&self, rows: &[&[f32]]) -> Vec<f32> {
        let (critic, shape) = (self.ppo.critic(), self.plan.spaces().observation);
        let (mut inputs, mut activations) = (Inputs::new(shape, ROWS), critic.activations(ROWS));
        let mut values = Vec::with_capacity(rows.len());
        for rows in rows.chunks(ROWS) {
            for (at, row) in rows.iter().enumerate() {
                inputs.numbers_mut(at..at + 1).copy_from_slice(&row[..shape.numbers]);
            }
            values.extend_from_slice(critic.forward(
                self.ppo.kernel,
                &inputs,
                0..rows.len(),
                &mut activations,
            ));
        }
        values
    }

    pub fn save(&self) -> LearnerState {
        LearnerState(self.ppo.save(), self.returns)
    }

    /// `None` if the state is of another shape.
    pub fn restore(&mut self, LearnerState(ppo, returns): LearnerState) -> Option<()> {
        self.returns = returns;
        self.ppo.restore(ppo)
    }
}
