//! The learner of each algorithm.

use base::random::Random;
use nn::kernel::Kernel;

use crate::dqn::Dqn;
use crate::environment::Spaces;
use crate::learner::Learner;
use crate::ppo::Ppo;
use crate::settings::{Algorithm, Settings};

/// The settings must have passed [`Settings::check`] for these spaces. Evolution learns from fitness and
/// not from experience, so its learner only supplies the network.
pub fn new(
    spaces: &Spaces,
    settings: Settings,
    kernel: Kernel,
    random: Random,
) -> Box<dyn Learner> {
    match settings.algorithm {
        Algorithm::Dqn => Box::new(Dqn::new(spaces, settings, kernel, random)),
        Algorithm::Ppo | Algorithm::Reinforce | Algorithm::Genetic | Algorithm::MuLambda => {
            Box::new(Ppo::new(spaces, settings, kernel, random))
        }
    }
}
