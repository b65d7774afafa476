//! Judging part of a population, here or on another machine.

use base::{error::Result, random::Random};
use generate::{editing::TileGame, policy::Player};
use learn::dispatch::{Stop, Task, unreadable};
use learn::environment::Outcome;
use nn::network::Network;
use serde::{Deserialize, Serialize};

use super::recipe::Recipe;

/// Each individual's mean score, and the decisions that it made.
pub type Scores = Vec<(f32, u64)>;

/// Plays an episode from each of `starts` with each individual's parameters in `network`.
pub fn judge(
    individuals: &[Vec<f32>],
    (mut network, is_greedy): (Network, bool),
    game: &mut TileGame,
    starts: &[Random],
    should_stop: Stop,
) -> Option<Scores> {
    let mut player = Player::new(&network, &game.spaces(), is_greedy);
    let score = |genes: &Vec<f32>| {
        network.parameters.copy_from_slice(genes);
        let (mut total, mut steps) = (0.0, 0);
        for mut random in starts.iter().cloned() {
            game.reset(&mut random);
            loop {
                player.think(&network, game);
                steps += 1;
                if player.act(game, &mut random) != Outcome::Continues {
                    break;
                }
            }
            total += (!should_stop()).then_some(game.score)?;
        }
        Some((total / starts.len() as f32, steps))
    };
    individuals.iter().map(score).collect()
}

#[derive(Serialize, Deserialize)]
pub struct Judging {
    pub problem: String,
    pub recipe: Recipe,
    pub starts: Vec<Random>,
    pub individuals: Vec<Vec<f32>>,
}

impl Task for Judging {
    const SIGNATURE: &[u8; 8] = b"LSMJUDGE";
    type Outcome = Scores;

    fn run(&self, should_stop: Stop) -> Result<Option<Scores>> {
        let problem = crate::builtin::parse_problem(self.problem.as_bytes())?;
        let settings = &self.recipe.settings;
        let network = settings.policy(&self.recipe.spaces(&problem)?, 0.0, &mut Random::new(0));
        if self.individuals.iter().any(|genes| genes.len() != network.parameters.len()) {
            return Err(unreadable("task"));
        }
        let mut game = self.recipe.game(&problem)?;
        let policy = (network, settings.is_greedy());
        Ok(judge(&self.individuals, policy, &mut game, &self.starts, should_stop))
    }
}
