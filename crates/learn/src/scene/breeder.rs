//! Evolution in a scene: each episode is played by one individual, and adds to its fitness.

use base::random::Random;
use serde::{Deserialize, Serialize};

use super::{agents::Agents, description::RolePlan, episodes::Player};
use crate::evolution::Population;

#[derive(Clone, Serialize, Deserialize)]
pub struct Breeder {
    pub population: Population,
    /// For each individual: its episodes that are over, and their returns added up.
    results: Vec<(usize, f64)>,
}

impl Breeder {
    pub fn new(plan: &RolePlan, random: Random) -> Self {
        let population = Population::new(&plan.spaces(), &plan.settings, random);
        Self { results: vec![(0, 0.0); population.individuals.len()], population }
    }

    pub fn fits(&self, other: &Self) -> bool {
        self.population.has_shape_of(&other.population) && self.results.len() == other.results.len()
    }

    /// Who is to play a new episode. `None` if every individual has enough over or under way: more
    /// would favour those whose episodes end soonest.
    pub fn next_player(&self, plan: &RolePlan, agents: &Agents) -> Option<Player> {
        let generation = self.population.generation;
        let mut begun: Vec<usize> = self.results.iter().map(|result| result.0).collect();
        for player in agents.players().filter(|it| it.generation == generation) {
            begun[player.individual] += 1;
        }
        let individual = begun.iter().position(|&begun| begun < plan.settings.breeding.episodes)?;
        Some(Player { generation, individual })
    }

    /// An episode that does not count is played by the champion.
    pub fn genes(&self, player: Option<Player>) -> &[f32] {
        let current = player.filter(|it| it.generation == self.population.generation);
        &self.population.individuals[current.map_or(0, |it| it.individual)]
    }

    /// Counts an episode, and returns whether that completed a generation.
    pub fn count(&mut self, plan: &RolePlan, player: Player, total: f64) -> bool {
        if player.generation != self.population.generation {
            return false;
        }
        let result = &mut self.results[player.individual];
        *result = (result.0 + 1, result.1 + total);
        if self.results.iter().any(|result| result.0 < plan.settings.breeding.episodes) {
            return false;
        }
        let fitness: Vec<f32> =
            self.results.iter().map(|&(count, sum)| (sum / count as f64) as f32).collect();
        self.population.breed(&plan.spaces(), &plan.settings, &fitness);
        self.results.fill((0, 0.0));
        true
    }
}
