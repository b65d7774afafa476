//! The problems and models that are compiled into the library.

use super::Generator;
use super::maze::{self, Maze};
use crate::error::{Error, Result, find};
use crate::level::problem::Problem;

struct Builtin {
    name: &'static str,
    problem: &'static str,
    model: Option<&'static [u8]>,
}

static BUILTINS: &[Builtin] = include!(concat!(env!("OUT_DIR"), "/builtin.rs"));

/// The names that [`Problem::builtin`] and [`Generator::builtin`] accept.
pub fn builtin_names() -> impl Iterator<Item = &'static str> + Clone {
    BUILTINS.iter().map(|builtin| builtin.name)
}

fn named(name: &str) -> Result<&'static Builtin> {
    Ok(&BUILTINS[find("built-in problem", name, builtin_names()).map_err(Error::argument)?])
}

impl Problem {
    /// One of the problems in [`builtin_names`].
    pub fn builtin(name: &str) -> Result<Self> {
        Self::parse(named(name)?.problem)
    }
}

impl Generator {
    /// The generator of a built-in problem: its trained model, or the dungeon's mazes.
    pub fn builtin(name: &str) -> Result<Self> {
        match named(name)?.model {
            Some(model) => Self::from_bytes(model),
            None => Ok(Self {
                maze: (name == maze::NAME).then(Maze::default),
                ..Self::search(&Problem::builtin(name)?)
            }),
        }
    }
}
