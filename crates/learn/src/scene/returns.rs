//! The size of a role's returns. Rewards are divided by it, so that their unit does not matter.

use serde::{Deserialize, Serialize};

use crate::environment::Outcome;
use crate::experience::{LARGEST_REWARD, Trajectory};

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct ReturnSize {
    count: f64,
    squares: f64,
}

impl ReturnSize {
    /// The root mean square; `None` until there has been a reward.
    fn size(self) -> Option<f64> {
        (self.squares > 0.0).then(|| (self.squares / self.count).sqrt())
    }

    /// Takes in more returns, and gives what to multiply rewards by.
    pub fn add(&mut self, trajectories: &[Trajectory], discount: f32) -> f64 {
        let largest = self.size().map_or(f64::MAX, |size| LARGEST_REWARD * size);
        for trajectory in trajectories {
            let mut running = 0.0;
            for step in trajectory.steps.iter().filter(|step| step.outcome.is_some()) {
                running =
                    f64::from(discount) * running + f64::from(step.reward).clamp(-largest, largest);
                self.count += 1.0;
                self.squares += running * running;
                if step.outcome != Some(Outcome::Continues) {
                    running = 0.0;
                }
            }
        }
        self.size().map_or(1.0, f64::recip)
    }
}
