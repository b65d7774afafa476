//! The problems and models that are compiled into the library.

use base::error::{Error, Result, find};
use generate::Generator;
use level::{metric::MetricType, problem::Problem};

use crate::dungeon::maze::{self, MazeMethod};
use crate::tower_defense;

struct Builtin {
    name: &'static str,
    problem: &'static str,
    model: Option<&'static [u8]>,
}

static BUILTINS: &[Builtin] = include!(concat!(env!("OUT_DIR"), "/builtin.rs"));

/// The names that [`problem`] and [`generator`] accept.
pub fn builtin_names() -> impl Iterator<Item = &'static str> + Clone {
    BUILTINS.iter().map(|builtin| builtin.name)
}

fn named(name: &str) -> Result<&'static Builtin> {
    Ok(&BUILTINS[find("built-in problem", name, builtin_names()).map_err(Error::argument)?])
}

/// Every type of metric: those of no one game, then the games' own. After a change, run `scripts/schema`.
pub const METRIC_TYPES: &[&[MetricType]] = &[level::metrics::TYPES, &[tower_defense::METRIC]];

/// Reads a problem file. Every problem comes through here.
pub fn parse_problem(file: &[u8]) -> Result<Problem> {
    Problem::parse_with(file, METRIC_TYPES)
}

pub fn load_generator(model: &[u8]) -> Result<Generator> {
    Generator::from_bytes(model, parse_problem)
}

pub fn problem(name: &str) -> Result<Problem> {
    parse_problem(named(name)?.problem.as_bytes())
}

/// Its trained model, or the dungeon's mazes.
pub fn generator(name: &str) -> Result<Generator> {
    match named(name)?.model {
        Some(model) => load_generator(model),
        None if name == maze::NAME => Ok(Generator::new(&problem(name)?, MazeMethod::default())),
        None => Ok(Generator::search(&problem(name)?)),
    }
}

/// What suits a problem that has no model: mazes for a copy of the dungeon's, and search for any other.
pub fn generator_for(given: &Problem) -> Generator {
    match problem(maze::NAME).ok().and_then(|dungeon| MazeMethod::for_copy(given, &dungeon)) {
        Some(mazes) => Generator::new(given, mazes),
        None => Generator::search(given),
    }
}
