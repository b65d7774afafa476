//! DQN's own settings, and how its agents try what they do not think best.

use base::{error::Result, json::Fields, random::Random};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Values {
    /// The decisions that the replay buffer holds.
    pub replay: usize,
    /// The gradient steps between two copies to the target network.
    pub target_every: usize,
    is_boltzmann: bool,
    /// Each starts at 1, and falls to this over `exploration_steps` decisions.
    epsilon: f32,
    temperature: f32,
    exploration_steps: usize,
}

impl Default for Values {
    fn default() -> Self {
        Self {
            replay: 50_000,
            target_every: 32,
            is_boltzmann: false,
            epsilon: 0.05,
            temperature: 0.05,
            exploration_steps: 50_000,
        }
    }
}

impl Values {
    pub fn read(&mut self, fields: &Fields) -> Result<()> {
        for (key, value, range) in [
            ("replay", &mut self.replay, 128..=10_000_000),
            ("target_every", &mut self.target_every, 1..=1_000_000),
            ("exploration_steps", &mut self.exploration_steps, 1..=u32::MAX as usize),
        ] {
            *value = fields.read(key, |it| it.whole(range))?.unwrap_or(*value);
        }
        let number = |key, least| fields.read(key, |it| Ok(it.number(least..=1.0)? as f32));
        self.epsilon = number("epsilon", 0.0)?.unwrap_or(self.epsilon);
        self.temperature = number("temperature", 0.001)?.unwrap_or(self.temperature);
        let names = ["epsilon", "boltzmann"].into_iter();
        let kind = fields.read("exploration", |it| it.choice("exploration", names))?;
        self.is_boltzmann = kind.map_or(self.is_boltzmann, |kind| kind == 1);
        Ok(())
    }

    /// What to multiply the values by before sampling from them as logits, after so many decisions.
    /// `None` to take the best.
    pub fn sharpness(&self, decisions: u64, random: &mut Random) -> Option<f32> {
        let done = (decisions as f32 / self.exploration_steps as f32).min(1.0);
        match self.is_boltzmann {
            true => Some(libm::powf(self.temperature, -done)),
            false => random.chance(1.0 - done * (1.0 - self.epsilon)).then_some(0.0),
        }
    }
}
