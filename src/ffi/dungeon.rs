//! The dungeon game.

use std::ffi::{c_char, c_void};

use parking_lot::Mutex;

use super::handles::{Handle, handle};
use super::pointers::{Buffer, In, Out, growable};
use super::problem::level_from;
use super::status::{Call, LsmStatus, guard};
use crate::{Dungeon, DungeonAction, DungeonEnding, DungeonSolver, Problem};

/// A step. Add `LSM_DUNGEON_SHOOT` to shoot that way instead.
pub const LSM_DUNGEON_UP: u32 = 0;
pub const LSM_DUNGEON_DOWN: u32 = 1;
pub const LSM_DUNGEON_LEFT: u32 = 2;
pub const LSM_DUNGEON_RIGHT: u32 = 3;
pub const LSM_DUNGEON_SHOOT: u32 = 4;
const _: () = assert!(
    LSM_DUNGEON_UP == DungeonAction::Up as u32
        && LSM_DUNGEON_DOWN == DungeonAction::Down as u32
        && LSM_DUNGEON_LEFT == DungeonAction::Left as u32
        && LSM_DUNGEON_RIGHT == DungeonAction::Right as u32
        && LSM_DUNGEON_SHOOT == DungeonAction::ShootUp as u32
);

/// The game goes on.
pub const LSM_ENDING_NONE: u32 = 0;
/// The player took the key through the door.
pub const LSM_ENDING_ESCAPED: u32 = 1;
pub const LSM_ENDING_DIED: u32 = 2;
pub const LSM_ENDING_TIMED_OUT: u32 = 3;

/// A game on a level of the "dungeon" problem. Threads that share one take turns.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct LsmDungeon {
    pub id: u64,
}
handle!(LsmDungeon, "dungeon", Mutex<(Dungeon, DungeonSolver)>);

#[repr(C)]
#[derive(Clone, Copy)]
pub struct LsmDungeonState {
    /// One of `LSM_ENDING_*`.
    pub ending: u32,
    /// From 5 down to 0.
    pub health: u32,
    pub has_key: u32,
    pub steps: u32,
    pub step_limit: u32,
    pub score: i32,
}
growable!(LsmDungeonState { ending, health, has_key, steps, step_limit, score });

fn solver_from(bytes: In<c_void>, length: u64) -> Call<DungeonSolver> {
    Ok(match bytes.bytes(length, "solver")? {
        [] => DungeonSolver::builtin(),
        b"scripted" => Ok(DungeonSolver::scripted()),
        b"random" => Ok(DungeonSolver::random()),
        model => DungeonSolver::from_bytes(model),
    }?)
}

/// Has a solver play each level of a file `runs` times, and writes a report as JSON. `solver` is as for
/// `lsm_dungeon_start`. The same seed gives the same report. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_dungeon_playtest(
    levels: In<c_void>,
    length: u64,
    solver: In<c_void>,
    solver_length: u64,
    runs: u32,
    seed: u64,
    text: Buffer<c_char>,
    capacity: u64,
    needed: Out<u64>,
) -> LsmStatus {
    guard(|| {
        let levels = Problem::builtin(games::dungeon::maze::NAME)?
            .read_levels(levels.bytes(length, "levels")?)?;
        let test = solver_from(solver, solver_length)?.playtest(&levels, runs as usize, seed)?;
        text.write_text(&test.to_json(), capacity, needed)
    })
}

/// Starts a game on a level with one player, one key and one door. `seed` moves the enemies. `solver`
/// is the bytes of a model; or a baseline's name, "scripted" or "random", with no terminator; or NULL
/// and 0 for the built-in one. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_dungeon_start(
    tiles: In<u8>,
    length: u64,
    width: u32,
    height: u32,
    seed: u64,
    solver: In<c_void>,
    solver_length: u64,
    dungeon: Out<LsmDungeon>,
) -> LsmStatus {
    guard(|| {
        let game = Dungeon::new(&level_from(tiles, length, width, height)?, seed)?;
        let solver = solver_from(solver, solver_length)?;
        Handle::issue(dungeon, || Ok(Mutex::new((game, solver))))
    })
}

/// Takes one of the `LSM_DUNGEON_*` actions, after which the enemies move. It is an error once the game
/// is over. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_dungeon_act(dungeon: LsmDungeon, action: u32) -> LsmStatus {
    guard(|| Ok(dungeon.get()?.lock().0.act(DungeonAction::from_number(action.into())?)?))
}

/// Writes the action that the solver would take now. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_dungeon_ask_solver(dungeon: LsmDungeon, action: Out<u32>) -> LsmStatus {
    guard(|| {
        let (shared, action) = (dungeon.get()?, action.required("action")?);
        let (game, solver) = &*shared.lock();
        action.write(solver.choose(game)? as u32);
        Ok(())
    })
}

/// Writes how the game stands. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_dungeon_get_state(
    dungeon: LsmDungeon,
    state: Buffer<LsmDungeonState>,
    state_size: u32,
) -> LsmStatus {
    guard(|| {
        let shared = dungeon.get()?;
        let game = &shared.lock().0;
        let value = LsmDungeonState {
            ending: match game.ending() {
                None => LSM_ENDING_NONE,
                Some(DungeonEnding::Escaped) => LSM_ENDING_ESCAPED,
                Some(DungeonEnding::Died) => LSM_ENDING_DIED,
                Some(_) => LSM_ENDING_TIMED_OUT,
            },
            health: game.health(),
            has_key: game.has_key().into(),
            steps: game.steps(),
            step_limit: game.step_limit(),
            score: game.score() as i32,
        };
        state.write_struct(value, state_size, "state")
    })
}

/// Writes the level as it is now. The player and the enemies hide what they stand on. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_dungeon_get_tiles(
    dungeon: LsmDungeon,
    tiles: Buffer<u8>,
    capacity: u64,
    needed: Out<u64>,
) -> LsmStatus {
    guard(|| tiles.write_all(dungeon.get()?.lock().0.level().tiles(), capacity, needed, "tiles"))
}

/// Frees a game. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_dungeon_free(dungeon: LsmDungeon) -> LsmStatus {
    guard(|| dungeon.free().map(drop))
}
