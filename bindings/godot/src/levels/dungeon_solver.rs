//! `DungeonSolver`.

use godot::prelude::*;
use levelsmith::Problem;

use super::dungeon::DungeonGame;
use super::grid::LevelGrid;
use crate::agents::LevelsmithPolicy;
use crate::errors::{Result, reported, required, within};
use crate::values;

/// A player of the dungeon, which can test levels.
///
/// ```gdscript
/// var levels := LevelGenerator.from_builtin("dungeon").generate_batch(0, 50)
/// print(DungeonSolver.from_builtin().playtest(levels, 10).success_rate)
/// ```
#[derive(GodotClass)]
#[class(no_init, tool)]
pub struct DungeonSolver {
    inner: levelsmith::DungeonSolver,
}

fn made(make: impl FnOnce() -> Result<levelsmith::DungeonSolver>) -> Option<Gd<DungeonSolver>> {
    reported(make).map(|inner| Gd::from_object(DungeonSolver { inner }))
}

#[godot_api]
impl DungeonSolver {
    /// The trained one that comes with the library.
    #[func]
    fn from_builtin() -> Option<Gd<Self>> {
        made(|| Ok(levelsmith::DungeonSolver::builtin()?))
    }

    /// One from [method LevelTraining.start_game], or from `levelsmith train dungeon`.
    #[func]
    fn from_policy(solver: Option<Gd<LevelsmithPolicy>>) -> Option<Gd<Self>> {
        made(|| {
            Ok(levelsmith::DungeonSolver::from_bytes(required(solver, "solver")?.bind().model()?)?)
        })
    }

    /// A baseline that follows a script.
    #[func]
    fn from_script() -> Gd<Self> {
        Gd::from_object(Self { inner: levelsmith::DungeonSolver::scripted() })
    }

    /// A baseline that acts by chance.
    #[func]
    fn from_random() -> Gd<Self> {
        Gd::from_object(Self { inner: levelsmith::DungeonSolver::random() })
    }

    /// The action that it would take now, for [method DungeonGame.act]; or -1 if it cannot play this level.
    #[func]
    fn choose(&self, game: Option<Gd<DungeonGame>>) -> i64 {
        reported(|| Ok(self.inner.choose(&required(game, "game")?.bind().game)? as i64))
            .unwrap_or(-1)
    }

    /// Plays each of an array of [LevelGrid]s `runs` times. The result has `success_rate`, the mean `steps`
    /// and `score`, and `failures` with their `level`, `cause` and `count`. The same seed gives the same
    /// result.
    #[func]
    fn playtest(
        &self,
        levels: AnyArray,
        #[opt(default = 100)] runs: i64,
        #[opt(default = 0)] seed: i64,
    ) -> VarDictionary {
        values::dictionary(reported(|| {
            let levels = LevelGrid::levels_for(&levels, &Problem::builtin("dungeon")?)?;
            let runs = within(runs, 1, 1_000_000, "the runs")?;
            Ok(self.inner.playtest(&levels, runs, seed as u64)?.to_json())
        }))
    }
}
