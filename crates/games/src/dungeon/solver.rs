//! Players of the dungeon: a trained one, and two to judge it against.

use std::sync::Arc;

use base::error::{Error, Result};
use base::random::Random;
use level::grid::Size;
use model::Model;
use model::policy::{Actor, PolicyInfo};
use nn::actions::ActionSpace;

use super::game::{Dungeon, DungeonAction, WAYS};
use super::senses::Sight;

/// The name of the role, by which a model's file tells its game.
pub const ROLE: &str = "dungeon_solver";
/// Keeps a solver's random stream apart from the enemies'.
const STREAM: u64 = 0x736f_6c76_6572;

#[derive(Clone, Debug)]
enum Kind {
    /// With the only size that it serves, if it sees the whole grid.
    Network(Arc<Model>, Sight, Option<Size>),
    Scripted,
    Random,
}

/// Chooses actions in a [`Dungeon`]. Cloning it is cheap.
#[derive(Clone, Debug)]
pub struct DungeonSolver(Kind);

impl DungeonSolver {
    /// The trained solver that is built in.
    pub fn builtin() -> Result<Self> {
        Self::from_bytes(include_bytes!("../../../../models/solvers/dungeon.onnx"))
    }

    /// Loads a model from `DungeonTraining` or `levelsmith train dungeon`.
    pub fn from_bytes(model: impl AsRef<[u8]>) -> Result<Self> {
        let loaded = Model::from_bytes(model.as_ref())?;
        let is_solver = loaded.role().is_some_and(|role| role.name == ROLE);
        let info = is_solver.then(|| PolicyInfo::from_bytes(model)).transpose()?;
        let info =
            info.filter(|it| it.branches == [DungeonAction::ALL.len()] && it.continuous == 0);
        let (sight, size) = info.and_then(|it| Sight::of(&it.observations)).ok_or_else(|| {
            Error::model(
                "this model is not a dungeon's solver. Make one with `levelsmith train dungeon`.",
            )
        })?;
        Ok(Self(Kind::Network(Arc::new(loaded), sight, size)))
    }

    /// No network: it shoots what is in line, waits for what is round the corner, and takes the shortest way.
    pub fn scripted() -> Self {
        Self(Kind::Scripted)
    }

    /// The baseline: any action, by chance.
    pub fn random() -> Self {
        Self(Kind::Random)
    }

    /// Its model file, if it has a network.
    pub fn to_bytes(&self) -> Option<Vec<u8>> {
        if let Kind::Network(model, ..) = &self.0 { Some(model.to_bytes()) } else { None }
    }

    /// What it would do now. Its random choices follow from the game's seed and step.
    pub fn choose(&self, game: &Dungeon) -> Result<DungeonAction> {
        Ok(self.player(game)?(game))
    }

    /// The same for every step of one game.
    pub(super) fn player(
        &self,
        game: &Dungeon,
    ) -> Result<impl FnMut(&Dungeon) -> DungeonAction + use<>> {
        let is_scripted = matches!(self.0, Kind::Scripted);
        let mut network = match &self.0 {
            Kind::Network(_, _, Some(size)) if *size != game.ground.size => {
                return Err(Error::argument(format!(
                    "this solver sees a whole grid of {size}, so it plays no other size. Train one with a \"view\"."
                )));
            }
            Kind::Network(model, sight, _) => {
                Some((Actor::new(model, ActionSpace::one_of(DungeonAction::ALL.len())), *sight))
            }
            _ => None,
        };
        Ok(move |game: &Dungeon| {
            let mut random = Random::new(game.seed ^ STREAM ^ u64::from(game.steps()) << 44);
            DungeonAction::ALL[match &mut network {
                Some((actor, sight)) => {
                    actor.decide(&mut random, |seen, _| sight.observe(game, seen)).0[0] as usize
                }
                None if is_scripted => by_script(game),
                None => random.below(DungeonAction::ALL.len()),
            }]
        })
    }
}

fn by_script(game: &Dungeon) -> usize {
    let (ways, size) = (0..WAYS.len(), game.ground.size);
    let target = ways.clone().filter_map(|way| Some((game.enemy_in_line(way)?, way))).min();
    let is_safe = |cell: usize| game.enemies.iter().all(|&enemy| size.distance(enemy, cell) > 1);
    let step = ways.into_iter().find(|&way| game.nearer(&game.routes[0], way).is_some_and(is_safe));
    // A shot at nothing is the only way to wait.
    target.map(|it| WAYS.len() + it.1).or(step).unwrap_or(WAYS.len())
}
