//! Copies of a game, each with what its last step brought, and the threads that step them.

use std::time::{Duration, Instant};

use parking_lot::Mutex;

use super::Environment;
use base::error::Result;
use base::random::Random;
use base::threads::for_seeds;
use learn::game::Outcome;

/// The work that makes a thread worth starting.
const LEAST_SHARE: Duration = Duration::from_micros(120);

pub struct Lane {
    pub game: Box<dyn Environment>,
    random: Random,
    pub seen: Vec<f32>,
    pub allowed: Vec<bool>,
    pub reward: f32,
    pub outcome: Outcome,
    pub has_succeeded: bool,
}

impl Lane {
    pub fn new(game: Box<dyn Environment>, random: Random, choices: usize) -> Self {
        Self {
            game,
            random,
            seen: Vec::new(),
            allowed: vec![true; choices],
            reward: 0.0,
            outcome: Outcome::Ended,
            has_succeeded: false,
        }
    }

    pub fn reset(&mut self, seed: Option<u64>) -> Result<()> {
        seed.into_iter().for_each(|seed| self.random = Random::new(seed));
        self.game.reset(&mut self.random).map(|()| self.settle((0.0, Outcome::Continues)))
    }

    pub fn step(&mut self, discrete: &[u32], continuous: &[f32]) -> Result<()> {
        if self.outcome != Outcome::Continues {
            return self.reset(None);
        }
        self.game.act(discrete, continuous, &mut self.random).map(|result| self.settle(result))
    }

    fn settle(&mut self, result: (f32, Outcome)) {
        let bound = self.game.bound();
        (self.reward, self.outcome) = result;
        self.has_succeeded = self.outcome == Outcome::Ended && self.game.has_succeeded();
        self.seen.clear();
        self.game.observe(&mut self.seen, &mut self.allowed);
        self.seen.iter_mut().for_each(|value| *value = value.clamp(-bound, bound));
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
