//! The kinds of game. Whatever is above this module asks it, and never looks at a game's name.

use base::error::{Error, Result, find};
use generate::Generator;
use level::problem::Problem;

use crate::track::{self, TrackGenerator};
use crate::{builtin, dungeon};
#[cfg(feature = "train")]
use {
    crate::environment::Maker,
    crate::tiles,
    base::json::Fields,
    learn::run::{Run, TrainOptions},
};

/// A name or a model belongs to the first kind that takes it.
const KINDS: [Kind; 3] = [
    Kind {
        names: || vec![dungeon::maze::NAME],
        builtin: |name| Ok(Box::new(Dungeons(builtin::generator(name)?))),
        load: |_| None,
    },
    Kind {
        names: || track::track_names().collect(),
        builtin: |name| Ok(Box::new(Tracks(TrackGenerator::builtin(name)?))),
        load: |model| Some(Ok(Box::new(Tracks(TrackGenerator::from_bytes(model).ok()?)))),
    },
    Kind {
        names: || builtin::builtin_names().collect(),
        builtin: |name| Ok(Box::new(Tiles(builtin::generator(name)?))),
        load: |model| Some(builtin::load_generator(model).map(|it| Box::new(Tiles(it)) as _)),
    },
];

type AnyGame = Box<dyn Game>;

struct Kind {
    /// Its built-in games.
    names: fn() -> Vec<&'static str>,
    builtin: fn(&str) -> Result<AnyGame>,
    /// `None` if the model is not its generator.
    load: fn(&[u8]) -> Option<Result<AnyGame>>,
}

/// What a game's generator makes.
pub enum Content {
    Tiles(Generator),
    Tracks(TrackGenerator),
}

/// One game, with its generator.
pub trait Game: Send + Sync {
    fn kind(&self) -> &'static str;

    fn content(&self) -> Content;

    /// What its training makes: a `generator`, a `solver`, or both.
    fn trains(&self) -> &'static [&'static str];

    #[cfg(feature = "train")]
    fn train(&self, options: &TrainOptions) -> Result<Run>;

    /// The options that its environment takes.
    #[cfg(feature = "train")]
    fn environment_keys(&self) -> Vec<&'static str>;

    #[cfg(feature = "train")]
    fn environment(&self, options: &Fields) -> Result<Maker>;
}

/// The built-in games of every kind, in alphabetical order.
pub fn game_names() -> impl Iterator<Item = &'static str> + Clone {
    let mut names = Vec::from_iter(KINDS.iter().flat_map(|kind| (kind.names)()));
    names.sort_unstable();
    names.dedup();
    names.into_iter()
}

pub fn builtin(name: &str) -> Result<AnyGame> {
    find("built-in game", name, game_names()).map_err(Error::argument)?;
    let kind = KINDS.iter().find(|kind| (kind.names)().contains(&name));
    (kind.expect("the name is one of theirs").builtin)(name)
}

/// The game of a generator's model.
pub fn load(model: &[u8]) -> Result<AnyGame> {
    KINDS.iter().find_map(|kind| (kind.load)(model)).expect("tiles take any model")
}

/// `game` is a built-in name, or the text of a problem.
pub fn named_or_described(game: &str) -> Result<AnyGame> {
    match game.contains('{') {
        true => Ok(for_problem(&builtin::parse_problem(game.as_bytes())?)),
        false => builtin(game),
    }
}

pub fn for_problem(problem: &Problem) -> AnyGame {
    Box::new(Tiles(builtin::generator_for(problem)))
}

struct Tiles(Generator);

impl Game for Tiles {
    fn kind(&self) -> &'static str {
        "tiles"
    }

    fn content(&self) -> Content {
        Content::Tiles(self.0.clone())
    }

    fn trains(&self) -> &'static [&'static str] {
        &["generator"]
    }

    #[cfg(feature = "train")]
    fn train(&self, options: &TrainOptions) -> Result<Run> {
        tiles::open(self.0.problem(), options)
    }

    #[cfg(feature = "train")]
    fn environment_keys(&self) -> Vec<&'static str> {
        tiles::environment::KEYS.to_vec()
    }

    #[cfg(feature = "train")]
    fn environment(&self, options: &Fields) -> Result<Maker> {
        tiles::environment::maker(self.0.problem(), options)
    }
}

struct Dungeons(Generator);

impl Game for Dungeons {
    fn kind(&self) -> &'static str {
        "dungeon"
    }

    fn content(&self) -> Content {
        Content::Tiles(self.0.clone())
    }

    fn trains(&self) -> &'static [&'static str] {
        &["solver"]
    }

    #[cfg(feature = "train")]
    fn train(&self, options: &TrainOptions) -> Result<Run> {
        dungeon::train::open(&self.0, options)
    }

    #[cfg(feature = "train")]
    fn environment_keys(&self) -> Vec<&'static str> {
        dungeon::environment::KEYS.concat()
    }

    #[cfg(feature = "train")]
    fn environment(&self, options: &Fields) -> Result<Maker> {
        dungeon::environment::maker(&self.0, options)
    }
}

struct Tracks(TrackGenerator);

impl Game for Tracks {
    fn kind(&self) -> &'static str {
        "tracks"
    }

    fn content(&self) -> Content {
        Content::Tracks(self.0.clone())
    }

    fn trains(&self) -> &'static [&'static str] {
        &["generator", "solver"]
    }

    #[cfg(feature = "train")]
    fn train(&self, options: &TrainOptions) -> Result<Run> {
        track::train::open(self.0.game(), options)
    }

    #[cfg(feature = "train")]
    fn environment_keys(&self) -> Vec<&'static str> {
        track::environment::KEYS.to_vec()
    }

    #[cfg(feature = "train")]
    fn environment(&self, options: &Fields) -> Result<Maker> {
        track::environment::maker(&self.0, options)
    }
}
