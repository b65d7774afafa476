//! The problems and models that are compiled into the library.

use super::Generator;
use super::maze::{self, Maze};
use crate::error::{Error, Result, quoted, suggestion};
use crate::level::problem::Problem;

struct Builtin {
    name: &'static str,
    problem: &'static str,
    model: Option<&'static [u8]>,
}

static BUILTINS: &[Builtin] = include!(concat!(env!("OUT_DIR"), "/builtin.rs"));

/// The names that [`Problem::builtin`] and [`Generator::builtin`] accept.
pub fn builtin_names() -> impl Iterator<Item = &'static str> {
    BUILTINS.iter().map(|builtin| builtin.name)
}

fn find(name: &str) -> Result<&'static Builtin> {
    BUILTINS.iter().find(|builtin| builtin.name == name).ok_or_else(|| {
        let cure = suggestion(name, builtin_names());
        Error::argument(format!("there is no built-in problem {}. {cure}", quoted(name)))
    })
}

impl Problem {
    /// One of the problems in [`builtin_names`].
    pub fn builtin(name: &str) -> Result<Self> {
        Self::parse(find(name)?.problem)
    }
}

impl Generator {
    /// The generator of a built-in problem: its trained model, or the dungeon's mazes.
    pub fn builtin(name: &str) -> Result<Self> {
        match find(name)?.model {
            Some(model) => Self::from_bytes(model),
            None => Ok(Self {
                maze: (name == maze::NAME).then(Maze::default),
                ..Self::search(&Problem::builtin(name)?)
            }),
        }
    }
}
