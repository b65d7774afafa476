//! Version 1 of checkpoints, as release 0.1 wrote them. These types must never change.
//!
//! That version is Postcard, which stores fields by position, so it can be read only with the very types
//! that wrote it. Each is written out again by its names, which today's types then read.

use std::time::Duration;

use base::error::Result;
use serde::{Serialize, de::DeserializeOwned};

use crate::{checkpoint, run};

/// Declares types of version 1.
#[macro_export]
macro_rules! frozen {
    ($($item:item)*) => { $(#[derive(serde::Serialize, serde::Deserialize)] $item)* };
}

frozen! {
    pub struct Random { s: [u64; 4] }
    pub enum Budget { Time(Duration), Steps(u64), Generations(u64) }

    enum Algorithm { Ppo, Genetic, MuLambda, Dqn, Reinforce }
    struct Convolution { filters: usize, kernel: usize, stride: usize, padding: usize }
    struct Breeding {
        population: usize, episodes: usize, elite: f32, crossover: f32, crossover_points: usize,
        replaced: f32, mutation_rate: f32, mutation_size: f32, is_greedy: bool,
    }
    struct Values {
        replay: usize, target_every: usize, is_boltzmann: bool, epsilon: f32, temperature: f32,
        exploration_steps: usize,
    }
    pub struct Settings {
        algorithm: Algorithm, convolutions: Vec<Convolution>, hidden: Vec<usize>, dropout: f32,
        weight_decay: f32, discount: f32, lambda: f32, clip: f32, entropy: f32, learning_rate: f32,
        epochs: usize, batch: usize, breeding: Breeding, values: Values,
    }

    struct Adam { means: Vec<f32>, squares: Vec<f32>, decayed: (f64, f64) }
    struct Fitter { parameters: Vec<f32>, adam: Adam }
    pub struct Ppo { policy: Fitter, critic: Fitter, random: Random }
    pub struct Dqn { online: Fitter, target: Vec<f32>, steps: u64, random: Random }
    pub enum Learner { Ppo(Ppo), Dqn(Dqn) }
    struct Fitness { best: f32, mean: f32 }
    pub struct Population {
        individuals: Vec<Vec<f32>>, generation: u64, fitness: Fitness, random: Random,
    }

}

/// The first value of a body, and the bytes that follow it.
pub fn read<T: DeserializeOwned>(body: &[u8]) -> Result<(T, &[u8])> {
    postcard::take_from_bytes(body).map_err(|_| checkpoint::damaged())
}

/// Today's form of a value of version 1, field by field.
pub fn convert<T: DeserializeOwned>(old: &impl Serialize) -> Result<T> {
    checkpoint::parse(&checkpoint::body(old)?)
}

/// Today's record of a run that has held no trial.
pub fn record(seed: u64, budget: &Budget, steps: u64, elapsed: Duration) -> run::Record {
    let budget = match *budget {
        Budget::Time(time) => run::Budget::Time(time),
        Budget::Steps(steps) => run::Budget::Steps(steps),
        Budget::Generations(count) => run::Budget::Generations(count),
    };
    let clock = run::Clock { budget, steps, generation: 0, elapsed };
    run::Record { seed, clock, tried_at: 0, best: None }
}
