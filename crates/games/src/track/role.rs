//! The models of a game's two roles.

use std::sync::Arc;

use base::error::{Error, ErrorKind, Result};
use base::random::Random;
use model::{Model, STICKY_KEY, policy::Actor};
use nn::actions::ActionSpace;

use super::course::{Course, TrackRules};
use super::game;
use super::piece::Site;
use super::player::Rider;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Generator,
    Solver,
}

impl Role {
    pub fn name(self) -> &'static str {
        ["generator", "solver"][self as usize]
    }

    /// The name of the role, by which a model's file tells its game.
    pub fn name_in(self, game: &dyn TrackRules) -> String {
        format!("{}_{}", game.spec().name, self.name())
    }

    pub fn actions(self, game: &dyn TrackRules) -> ActionSpace {
        let (branches, continuous) = [game.spec().generator, game.spec().solver][self as usize];
        ActionSpace { branches: branches.to_vec(), continuous }
    }

    /// The length of what the role sees, without auxiliary inputs.
    pub fn observed(self, game: &'static dyn TrackRules, sight: usize) -> usize {
        let course = Course::new(game, Site::default());
        let (rider, mut seen) = (Rider::new(Default::default(), 1), Vec::new());
        match self {
            Self::Generator => {
                game.observe_course(&course, &rider.player, &mut Random::new(0), &mut seen)
            }
            Self::Solver => game.observe_ride(&course, &rider, sight, &mut seen),
        }
        seen.len()
    }
}

#[derive(Clone, Debug)]
pub struct RoleModel {
    pub game: &'static dyn TrackRules,
    pub model: Arc<Model>,
    actions: ActionSpace,
    /// A solver's: how far it sees, and the chance that its last action sticks.
    pub sight: usize,
    pub sticky: f32,
}

impl RoleModel {
    pub fn load(bytes: &[u8], part: Role) -> Result<Self> {
        let model = Model::from_bytes(bytes)?;
        let role = model.role();
        let found = role.as_ref().and_then(|role| role.name.rsplit_once('_'));
        let wanted = part.name();
        let (game, found) = found.and_then(|(game, part)| Some((game::named(game).ok()?, part))).ok_or_else(|| {
            Error::new(ErrorKind::NotAGenerator, format!("this model is not a track's {wanted}. Give one that was trained for platformer, racing or motorbike."))
        })?;
        let name = game.spec().name;
        if found != wanted {
            let cure = "Training writes the generator to MODEL, and the solver beside it.";
            let message = format!("this model is not {name}'s {wanted}. {cure}");
            return Err(Error::new(ErrorKind::NotAGenerator, message));
        }
        let (actions, network) = (part.actions(game), &model.network);
        let auxiliary = if part == Role::Generator { game.spec().auxiliary.len() } else { 0 };
        let sight = (1..=game.spec().ahead)
            .find(|&sight| part.observed(game, sight) + auxiliary == network.inputs());
        let sight = sight.filter(|_| network.outputs() == actions.outputs());
        let sight = sight.ok_or_else(|| {
            Error::model(format!("this model does not fit {name}'s {wanted}. Train it again."))
        })?;
        let sticky =
            model.entry(STICKY_KEY).ok().and_then(|chance| chance.parse().ok()).unwrap_or(0.0);
        Ok(Self { game, model: Arc::new(model), actions, sight, sticky })
    }

    pub fn start(&self) -> Actor {
        Actor::new(&self.model, self.actions.clone())
    }
}
