//! `DungeonGame`.

use godot::global::Error;
use godot::prelude::*;
use levelsmith::{Dungeon, DungeonAction, DungeonSolver, Problem};

use super::grid::LevelGrid;
use crate::agents::LevelsmithPolicy;
use crate::errors::{reported, required, status};

/// A game on a level of the `dungeon` problem: fetch the key, and leave by the door.
///
/// ```gdscript
/// var game := DungeonGame.start(LevelGenerator.from_builtin("dungeon").generate(7))
/// game.act(DungeonGame.SHOOT + DungeonGame.LEFT)
/// ```
#[derive(GodotClass)]
#[class(no_init, tool)]
pub struct DungeonGame {
    pub(super) game: Dungeon,
    solver: DungeonSolver,
    /// A copy of the first level, for its problem.
    first: Gd<LevelGrid>,
}

#[godot_api]
impl DungeonGame {
    #[constant]
    const UP: i64 = DungeonAction::Up as i64;
    #[constant]
    const DOWN: i64 = DungeonAction::Down as i64;
    #[constant]
    const LEFT: i64 = DungeonAction::Left as i64;
    #[constant]
    const RIGHT: i64 = DungeonAction::Right as i64;
    /// Added to a direction, a shot that hits every enemy in line.
    #[constant]
    const SHOOT: i64 = DungeonAction::ShootUp as i64;

    /// The level needs one player, one key and one door. `seed` moves the enemies.
    #[func]
    fn start(level: Option<Gd<LevelGrid>>, #[opt(default = 0)] seed: i64) -> Option<Gd<Self>> {
        reported(|| {
            let (problem, given) = (Problem::builtin("dungeon")?, required(level, "level")?);
            let level = given.bind().level_for(&problem)?;
            let (game, solver) = (Dungeon::new(&level, seed as u64)?, DungeonSolver::builtin()?);
            let first = given.bind().with_cells(&problem, &level)?;
            Ok(Gd::from_object(Self { game, solver, first }))
        })
    }

    /// Takes one step, after which the enemies take theirs. It fails once the game is over.
    #[func]
    fn act(&mut self, action: i64) -> Error {
        status(|| Ok(self.game.act(DungeonAction::from_number(action)?)?))
    }

    /// The action that the solver would take now, or -1 if it cannot play this level.
    #[func]
    fn ask_solver(&self) -> i64 {
        reported(|| Ok(self.solver.choose(&self.game)? as i64)).unwrap_or(-1)
    }

    /// Replaces the built-in solver with one that has been trained. [DungeonSolver] has baselines too.
    #[func]
    fn set_solver(&mut self, solver: Option<Gd<LevelsmithPolicy>>) -> Error {
        status(|| {
            self.solver = DungeonSolver::from_bytes(required(solver, "solver")?.bind().model()?)?;
            Ok(())
        })
    }

    /// The level as it is now. The player and the enemies hide what they stand on.
    #[func]
    fn get_level(&self) -> Option<Gd<LevelGrid>> {
        reported(|| self.first.bind().with_cells(&Problem::builtin("dungeon")?, &self.game.level()))
    }

    /// Its `health`, `score`, `steps`, `step_limit`, `has_key` and `ending`. That is empty while it goes
    /// on, and then `escaped`, `died` or `timed_out`.
    #[func]
    fn get_state(&self) -> VarDictionary {
        let (game, mut state) = (&self.game, VarDictionary::new());
        state.set("health", game.health());
        state.set("score", game.score());
        state.set("steps", game.steps());
        state.set("step_limit", game.step_limit());
        state.set("has_key", game.has_key());
        state.set("ending", game.ending().map_or("", |ending| ending.name()));
        state
    }
}
