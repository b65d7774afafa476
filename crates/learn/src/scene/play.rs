//! Environments as the agents of a scene, so that any algorithm can train on them.

use base::{error::Result, random::Random};
use nn::inputs::Inputs;

use super::{hooks::Scene, options::Decisions};
use crate::environment::{Action, Environment, Outcome};

/// Games whose observations are all numbers. Each is the agent of its index, in the scene's first role.
pub struct Playing<E> {
    pub games: Vec<E>,
    agents: Vec<u64>,
    seen: Inputs,
    allowed: Vec<bool>,
    decisions: Decisions,
}

impl<E: Environment> Playing<E> {
    /// Each game must be in an episode.
    pub fn new(games: Vec<E>) -> Self {
        let (spaces, count) = (games[0].spaces(), games.len());
        Self {
            games,
            agents: Vec::from_iter(0..count as u64),
            seen: Inputs::new(spaces.observation, count),
            allowed: vec![true; count * spaces.actions.logits()],
            decisions: Decisions::default(),
        }
    }

    fn observe(&mut self, index: usize) {
        let choices = self.allowed.len() / self.games.len();
        let allowed = &mut self.allowed[index * choices..][..choices];
        self.seen.write(index, |row| self.games[index].observe(row, allowed));
    }

    /// One decision in every game. `restart` is given the index of each game whose episode is over, and
    /// must start another in it.
    pub fn step(
        &mut self,
        scene: &mut Scene,
        random: &mut Random,
        mut restart: impl FnMut(usize, &mut E, &mut Random) -> Result<()>,
    ) -> Result<()> {
        let count = self.games.len();
        (0..count).for_each(|index| self.observe(index));
        let seen = self.seen.numbers(0..count);
        scene.decide(0, &self.agents, seen, &self.allowed, &mut self.decisions)?;
        for index in 0..count {
            let Decisions { discrete, continuous, .. } = &self.decisions;
            let action = Action::among(discrete, continuous, index, count);
            let agent = [index as u64];
            let (reward, outcome) = self.games[index].act(action, random)?;
            scene.reward(0, &agent, &[reward], &[])?;
            match outcome {
                Outcome::Continues => continue,
                Outcome::Ended => scene.end(0, &agent)?,
                Outcome::Interrupted => {
                    self.observe(index);
                    scene.interrupt(0, &agent, self.seen.numbers(index..index + 1))?;
                }
            }
            restart(index, &mut self.games[index], random)?;
        }
        Ok(())
    }
}
