//! Copies of a game, each with what its last step brought, and the threads that step them.

use std::time::{Duration, Instant};

use base::{error::Result, random::Random, threads::for_seeds};
use learn::environment::{Action, Outcome};
use nn::inputs::Inputs;
use parking_lot::Mutex;

use crate::environment::Described;

/// The work that makes a thread worth starting.
const LEAST_SHARE: Duration = Duration::from_micros(120);

pub struct Lane {
    pub game: Box<dyn Described>,
    random: Random,
    seen: Inputs,
    /// The same with its flags written out. Empty if it has none.
    expanded: Vec<f32>,
    pub allowed: Vec<bool>,
    pub reward: f32,
    pub outcome: Outcome,
}

impl Lane {
    pub fn new(game: Box<dyn Described>, random: Random) -> Self {
        let spaces = game.spaces();
        let shape = spaces.observation;
        Self {
            game,
            random,
            seen: Inputs::new(shape, 1),
            expanded: vec![0.0; if shape.flags > 0 { shape.width() } else { 0 }],
            allowed: vec![true; spaces.actions.logits()],
            reward: 0.0,
            outcome: Outcome::Ended,
        }
    }

    pub fn observation(&self) -> &[f32] {
        if self.expanded.is_empty() { self.seen.numbers(0..1) } else { &self.expanded }
    }

    pub fn reset(&mut self, seed: Option<u64>) -> Result<()> {
        seed.into_iter().for_each(|seed| self.random = Random::new(seed));
        self.game.reset(&mut self.random).map(|()| self.settle((0.0, Outcome::Continues)))
    }

    pub fn step(&mut self, action: Action) -> Result<()> {
        if self.outcome != Outcome::Continues {
            return self.reset(None);
        }
        self.game.act(action, &mut self.random).map(|result| self.settle(result))
    }

    fn settle(&mut self, result: (f32, Outcome)) {
        let bound = self.game.bound();
        (self.reward, self.outcome) = result;
        self.seen.write(0, |row| self.game.observe(row, &mut self.allowed));
        for value in self.seen.numbers_mut(0..1) {
            *value = value.clamp(-bound, bound);
        }
        if !self.expanded.is_empty() {
            self.seen.expand(0, &mut self.expanded);
        }
    }
}

pub struct Lanes {
    pub all: Vec<Lane>,
    most_threads: usize,
    /// What the last round would have taken on one thread.
    cost: Duration,
}

impl Lanes {
    pub fn new(all: Vec<Lane>, most_threads: usize) -> Self {
        Self { most_threads: most_threads.min(all.len()), all, cost: Duration::ZERO }
    }

    /// Its threads end before it returns, since those of a pool would be lost if the host forked.
    pub fn each(&mut self, work: impl Fn(usize, &mut Lane) -> Result<()> + Sync) -> Result<()> {
        let threads =
            (self.cost.div_duration_f32(LEAST_SHARE) as usize).clamp(1, self.most_threads);
        // Small shares, so that a thread which starts late holds nobody up.
        let length = self.all.len().div_ceil(8 * threads);
        let shares = Vec::from_iter(self.all.chunks_mut(length).map(Mutex::new));
        let share = |index: u64| {
            let (began, mut lanes) = (Instant::now(), shares[index as usize].lock());
            (index as usize * length..)
                .zip(lanes.iter_mut())
                .try_for_each(|(index, lane)| work(index, lane))?;
            Ok(began.elapsed())
        };
        self.cost = for_seeds(0, shares.len(), threads, share)?.into_iter().sum();
        Ok(())
    }
}
