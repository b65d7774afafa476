//! The collector of experience. Hosts' scenes and the library's own games both record into it, and
//! every learner reads from it.

use base::simd::prefetch;
use nn::inputs::Inputs;
use serde::{Deserialize, Serialize};

use crate::environment::{Outcome, Spaces};

/// What came of one row of a [`Trajectory`].
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Step {
    /// In a scene, the numbers of the decision and of its episode.
    pub ticket: u64,
    pub episode: u64,
    pub reward: f32,
    /// `None` if the row is only an observation, there to value the decision before it.
    pub outcome: Option<Outcome>,
    /// The rest is filled in by the learner.
    #[serde(skip)]
    pub value: f32,
    #[serde(skip)]
    pub advantage: f32,
    /// How much the decision counts for the policy, up to 1.
    #[serde(skip)]
    pub weight: f32,
}

impl Step {
    /// A decision that has earned nothing yet.
    pub fn new(ticket: u64, episode: u64) -> Self {
        Self { ticket, episode, outcome: Some(Outcome::Continues), ..Self::default() }
    }

    /// What the critic should have said.
    pub fn target(&self) -> f32 {
        self.value + self.advantage
    }
}

/// One agent's decisions in order, a row for each. When it is given to a learner, each decision that did
/// not end its episode is followed by another row.
#[derive(Clone, Serialize, Deserialize)]
pub struct Trajectory {
    pub observations: Inputs,
    pub steps: Vec<Step>,
    allowed: Vec<bool>,
    /// As `ActionSpace::draw` wrote them.
    draws: Vec<f32>,
    logits: usize,
    draw_length: usize,
}

impl Trajectory {
    /// An empty one, which needs no more memory for its first `rows`.
    pub fn with_capacity(spaces: &Spaces, rows: usize) -> Self {
        let (logits, draw_length) = (spaces.actions.logits(), spaces.actions.draw_length());
        let mut observations = Inputs::new(spaces.observation, rows);
        observations.truncate(0);
        Self {
            observations,
            steps: Vec::with_capacity(rows),
            allowed: Vec::with_capacity(rows * logits),
            draws: Vec::with_capacity(rows * draw_length),
            logits,
            draw_length,
        }
    }

    pub fn fits(&self, spaces: &Spaces) -> bool {
        (self.observations.shape, self.logits, self.draw_length)
            == (spaces.observation, spaces.actions.logits(), spaces.actions.draw_length())
    }

    /// Adds a decision that was made on one row of `seen`.
    #[inline]
    pub fn record(&mut self, seen: (&Inputs, usize), allowed: &[bool], draw: &[f32], step: Step) {
        self.observations.push(seen.0, seen.1);
        self.allowed.extend_from_slice(allowed);
        self.draws.extend_from_slice(draw);
        self.steps.push(step);
    }

    /// Adds what was seen after the last decision, when no other is to follow it. With nothing, that
    /// decision is valued where it was made.
    pub fn record_last_look(&mut self, seen: Option<(&Inputs, usize)>) {
        let last = self.steps.len() - 1;
        match seen {
            Some((inputs, row)) => self.observations.push(inputs, row),
            None => {
                let mut same = Inputs::new(self.observations.shape, 1);
                same.copy_row(0, &self.observations, last);
                self.observations.push(&same, 0);
            }
        }
        self.allowed.extend_from_within(last * self.logits..);
        self.draws.extend_from_within(last * self.draw_length..);
        self.steps.push(Step { outcome: None, ..self.steps[last] });
    }

    /// Puts a copy of one of `source`'s rows in place of a row, or just past the last.
    pub fn set(&mut self, row: usize, source: &Self, source_row: usize) {
        let (allowed, draw) = (source.allowed(source_row), source.draw(source_row));
        let step = source.steps[source_row];
        if row == self.steps.len() {
            return self.record((&source.observations, source_row), allowed, draw, step);
        }
        self.observations.copy_row(row, &source.observations, source_row);
        self.allowed[row * self.logits..][..self.logits].copy_from_slice(allowed);
        self.draws[row * self.draw_length..][..self.draw_length].copy_from_slice(draw);
        self.steps[row] = step;
    }

    pub fn truncate(&mut self, rows: usize) {
        self.observations.truncate(rows);
        self.steps.truncate(rows);
        self.allowed.truncate(rows * self.logits);
        self.draws.truncate(rows * self.draw_length);
    }

    pub fn allowed(&self, row: usize) -> &[bool] {
        &self.allowed[row * self.logits..][..self.logits]
    }

    pub fn draw(&self, row: usize) -> &[f32] {
        &self.draws[row * self.draw_length..][..self.draw_length]
    }

    /// A row's mask, and its draw to be changed.
    pub fn action_mut(&mut self, row: usize) -> (&[bool], &mut [f32]) {
        let allowed = &self.allowed[row * self.logits..][..self.logits];
        (allowed, &mut self.draws[row * self.draw_length..][..self.draw_length])
    }

    pub fn prefetch(&self, row: usize) {
        self.observations.prefetch(row);
        prefetch(self.allowed(row));
        prefetch(self.draw(row));
        prefetch(&self.steps[row..=row]);
    }

    /// The rows that are decisions.
    pub fn decisions(&self) -> impl Iterator<Item = u32> {
        (0..).zip(&self.steps).filter_map(|(row, step)| step.outcome.map(|_| row))
    }

    /// Generalised advantage estimation, once every row has its value.
    pub fn estimate_advantages(&mut self, discount: f32, lambda: f32) {
        let (mut next_value, mut later) = (0.0, 0.0);
        for step in self.steps.iter_mut().rev() {
            let advantage = |future: f32| step.reward + discount * future - step.value;
            step.advantage = match step.outcome {
                None => 0.0,
                Some(Outcome::Continues) => advantage(next_value + lambda * later),
                Some(Outcome::Interrupted) => advantage(next_value),
                Some(Outcome::Ended) => advantage(0.0),
            };
            (next_value, later) = (step.value, step.advantage);
        }
    }
}

/// One decision among several trajectories.
#[derive(Clone, Copy)]
pub struct Sample {
    pub source: u32,
    pub row: u32,
}

/// Rewards are clipped to this many times the size of returns, so that one wild reward does no harm.
pub const LARGEST_REWARD: f64 = 100.0;

/// What one update learns from.
pub struct Experience {
    pub trajectories: Vec<Trajectory>,
    /// Every decision in them. A learner shuffles these, but a seed's model depends on their first order.
    pub samples: Vec<Sample>,
    /// What to multiply rewards by, if their size is not known to be about 1.
    pub reward_scale: Option<f64>,
    /// Whether an older policy than the learner's may have made the decisions.
    pub is_stale: bool,
}

impl Experience {
    pub fn new(trajectories: Vec<Trajectory>) -> Self {
        let samples = (0..)
            .zip(&trajectories)
            .flat_map(|(source, it)| it.decisions().map(move |row| Sample { source, row }));
        Self { samples: samples.collect(), trajectories, reward_scale: None, is_stale: false }
    }

    pub fn decisions(&self) -> impl Iterator<Item = &Step> {
        self.samples.iter().map(|it| &self.trajectories[it.source as usize].steps[it.row as usize])
    }

    /// Turns a reward into what a learner is to take it for.
    pub fn scaler(&self) -> impl Fn(f32) -> f32 + Sync + use<> {
        let scale = self.reward_scale;
        move |reward| {
            scale.map_or(reward, |by| {
                (f64::from(reward) * by).clamp(-LARGEST_REWARD, LARGEST_REWARD) as f32
            })
        }
    }
}
