//! Any game, whatever its kind.

use std::sync::Arc;

use games::registry;
use serde_json::json;

use crate::{Generator, Problem, Result, TrackGenerator};

/// What a name, a problem or a model stands for: a game of any kind, with its generator. Clones are cheap.
#[derive(Clone)]
pub struct Game(pub(crate) Arc<dyn registry::Game>);

/// A game's generator, by what it makes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Content {
    /// Levels of tiles.
    Tiles(Generator),
    /// Tracks.
    Tracks(TrackGenerator),
}

impl Game {
    /// One of the games in [`game_names`](crate::game_names).
    pub fn builtin(name: &str) -> Result<Self> {
        Ok(Self(registry::builtin(name)?.into()))
    }

    /// The game of any generator's model file.
    pub fn from_bytes(model: impl AsRef<[u8]>) -> Result<Self> {
        Ok(Self(registry::load(model.as_ref())?.into()))
    }

    /// Making levels for a problem, with [`Generator::for_problem`].
    pub fn for_problem(problem: &Problem) -> Self {
        Self(registry::for_problem(&problem.0).into())
    }

    /// Its generator.
    pub fn content(&self) -> Content {
        match self.0.content() {
            registry::Content::Tiles(generator) => Content::Tiles(Generator::new(generator)),
            registry::Content::Tracks(generator) => Content::Tracks(generator),
        }
    }

    /// Whether it is played by a solver, which training makes and a playtest runs.
    pub fn has_solver(&self) -> bool {
        self.0.trains().contains(&"solver")
    }
}

/// The built-in games as a JSON list.
pub(crate) fn describe_builtins() -> Result<String> {
    let describe = |name| {
        let game = registry::builtin(name)?;
        let content = match game.content() {
            registry::Content::Tiles(_) => "tiles",
            registry::Content::Tracks(_) => "tracks",
        };
        let (kind, trains) = (game.kind(), game.trains());
        Ok(json!({ "name": name, "kind": kind, "content": content, "trains": trains }))
    };
    Ok(json!(registry::game_names().map(describe).collect::<Result<Vec<_>>>()?).to_string())
}
