//! Training hooks. A build without the trainer exports the same functions, so that bindings link.
#![cfg_attr(not(feature = "trainer"), allow(unused))]

use std::ffi::{c_char, c_void};

use parking_lot::Mutex;

use super::handles::{Handle, handle};
use super::pointers::{Buffer, In, Out, bad_argument, growable};
use super::status::{Call, LsmStatus, guard, with_trainer};
#[cfg(feature = "trainer")]
use crate::{Decisions, Resume, RoleStatistics, Scene, SceneOptions};

/// A checkpoint in the folder is an error, so that it cannot be lost by mistake.
pub const LSM_RESUME_NO: u32 = 0;
/// Go on from the checkpoint if there is one, with every agent starting a new episode.
pub const LSM_RESUME_NEW_EPISODES: u32 = 1;
/// Go on exactly where it stopped, for a host that restores its own simulation too.
pub const LSM_RESUME_MID_EPISODE: u32 = 2;

/// The role learns when the schedule says so; with no schedule, always.
pub const LSM_LEARNING_SCHEDULED: u32 = 0;
pub const LSM_LEARNING_ON: u32 = 1;
pub const LSM_LEARNING_FROZEN: u32 = 2;

/// Roles that learn from a simulation which the host runs. Threads that share one take turns.
/// Agents are named by numbers of your choice, within each role. Every array holds the first
/// agent's values, then the second's, and so on. A call that is refused changes nothing.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct LsmScene {
    pub id: u64,
}
#[cfg(feature = "trainer")]
handle!(LsmScene, "scene", Mutex<(Scene, Copies)>);

/// The caller's arrays, aligned, in room that is used again by every call.
#[cfg(feature = "trainer")]
#[derive(Default)]
pub struct Copies {
    agents: Vec<u64>,
    numbers: Vec<f32>,
    tickets: Vec<u64>,
    allowed: Vec<bool>,
    decisions: Decisions,
}

/// Fill with `lsm_scene_options_init`, then change what you need.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct LsmSceneOptions {
    pub size: u32,
    /// Not 0: update within `lsm_scene_decide`, so that a run is repeatable. 0: update on a worker,
    /// so that no frame waits. Default 0.
    pub in_step: u32,
    /// For the starting weights and every action drawn. Default 0.
    pub seed: u64,
    /// For an update. 0 means one on each core in step, and one fewer on a worker. Default 0.
    pub threads: u32,
    /// One of `LSM_RESUME_*`. Default `LSM_RESUME_NO`.
    pub resume: u32,
}
growable!(LsmSceneOptions { size, in_step, seed, threads, resume });

/// Lengths are for one agent.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct LsmRoleInfo {
    /// What other calls take as `role`: its place in the description.
    pub role: u32,
    pub observation_length: u32,
    pub mask_length: u32,
    pub discrete_length: u32,
    pub continuous_length: u32,
}
growable!(LsmRoleInfo {
    role,
    observation_length,
    mask_length,
    discrete_length,
    continuous_length
});

#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct LsmRoleStatistics {
    pub decisions: u64,
    pub episodes: u64,
    /// For a role that evolves, its generations.
    pub updates: u64,
    /// The decisions not learnt from because the worker had fallen behind.
    pub dropped: u64,
    /// Over the last 100 episodes; NaN before the first.
    pub mean_return: f64,
    pub mean_length: f64,
    /// The highest `mean_return` at any update or now; NaN before 100 episodes. For a role that
    /// evolves, the highest fitness.
    pub best_return: f64,
    /// Those in an episode, or with decisions still open to credit.
    pub agents: u32,
    pub is_learning: u32,
    /// Of the latest update, as in `LsmProgress`.
    pub entropy: f32,
    pub divergence: f32,
    pub clipped_share: f32,
    pub explained_variance: f32,
}
growable!(LsmRoleStatistics {
    decisions,
    episodes,
    updates,
    dropped,
    mean_return,
    mean_length,
    best_return,
    agents,
    is_learning,
    entropy,
    divergence,
    clipped_share,
    explained_variance
});

#[cfg(feature = "trainer")]
impl From<RoleStatistics> for LsmRoleStatistics {
    fn from(now: RoleStatistics) -> Self {
        Self {
            decisions: now.decisions,
            episodes: now.episodes,
            updates: now.updates,
            dropped: now.dropped,
            mean_return: now.mean_return,
            mean_length: now.mean_length,
            best_return: now.best_return,
            agents: now.agents as u32,
            is_learning: now.is_learning.into(),
            entropy: now.entropy,
            divergence: now.divergence,
            clipped_share: now.clipped_share,
            explained_variance: now.explained_variance,
        }
    }
}

#[cfg(feature = "trainer")]
pub fn scene_options(options: In<LsmSceneOptions>, folder: In<c_char>) -> Call<SceneOptions> {
    let given = options.options(LsmSceneOptions::default())?;
    Ok(base::with_defaults!(SceneOptions {
        seed: given.seed,
        in_step: given.in_step != 0,
        threads: given.threads as usize,
        folder: folder.optional_text("folder")?.map(Into::into),
        resume: match given.resume {
            LSM_RESUME_NO => Resume::No,
            LSM_RESUME_NEW_EPISODES => Resume::NewEpisodes,
            LSM_RESUME_MID_EPISODE => Resume::MidEpisode,
            it => return Err(bad_argument(format!("`resume` is {it}. Use one of LSM_RESUME_*."))),
        },
    }))
}

pub fn is_learning(learning: u32) -> Call<Option<bool>> {
    match learning {
        LSM_LEARNING_SCHEDULED => Ok(None),
        LSM_LEARNING_ON => Ok(Some(true)),
        LSM_LEARNING_FROZEN => Ok(Some(false)),
        other => Err(bad_argument(format!("`learning` is {other}. Use one of LSM_LEARNING_*."))),
    }
}

/// Runs `call` on a scene, with `agents` copied.
#[cfg(feature = "trainer")]
fn with_agents(
    scene: LsmScene,
    agents: In<u64>,
    count: u32,
    call: impl FnOnce(&mut Scene, &mut Copies) -> Call,
) -> Call {
    let scene = scene.get()?;
    let (scene, copies) = &mut *scene.lock();
    agents.copy_to(count.into(), "agents", &mut copies.agents)?;
    call(scene, copies)
}

/// Fills options with their defaults. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_scene_options_init(
    options: Buffer<LsmSceneOptions>,
    options_size: u32,
) -> LsmStatus {
    let defaults = LsmSceneOptions { size: options_size, ..LsmSceneOptions::default() };
    guard(|| options.write_struct(defaults, options_size, "options"))
}

/// Starts a scene from its JSON description (see docs/scenes.md). `options` may be NULL. With a
/// `folder`, the checkpoint, each role's best model and statistics are kept there; with NULL, no
/// file is touched. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_scene_open(
    description: In<c_void>,
    length: u64,
    options: In<LsmSceneOptions>,
    folder: In<c_char>,
    scene: Out<LsmScene>,
) -> LsmStatus {
    with_trainer!({
        let options = scene_options(options, folder)?;
        let description = description.bytes(length, "description")?;
        Handle::issue(scene, || {
            Ok(Mutex::new((Scene::open(description, &options)?, Copies::default())))
        })
    })
}

/// Finds a role by its name. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_scene_find_role(
    scene: LsmScene,
    name: In<c_char>,
    info: Buffer<LsmRoleInfo>,
    info_size: u32,
) -> LsmStatus {
    with_trainer!({
        let scene = scene.get()?;
        let scene = &mut scene.lock().0;
        let role = scene.role(name.text("name")?)?;
        let value = scene.shape(role, |inputs, actions| LsmRoleInfo {
            role: role as u32,
            observation_length: inputs as u32,
            mask_length: actions.logits() as u32,
            discrete_length: actions.branches.len() as u32,
            continuous_length: actions.continuous as u32,
        })?;
        info.write_struct(value, info_size, "info")
    })
}

/// Asks what `count` agents do. One that is new, or whose episode is over, starts an episode.
/// `masks` is not 0 where a choice is allowed; NULL and 0 allow all. `continuous` gets values from
/// -1 to 1. An output that the role lacks may be NULL. `tickets` is NULL, or gets `count` numbers
/// by which the decisions can be credited later. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_scene_decide(
    scene: LsmScene,
    role: u32,
    agents: In<u64>,
    count: u32,
    observations: In<f32>,
    observations_length: u64,
    masks: In<u8>,
    masks_length: u64,
    discrete: Buffer<u32>,
    discrete_capacity: u64,
    continuous: Buffer<f32>,
    continuous_capacity: u64,
    tickets: Buffer<u64>,
) -> LsmStatus {
    with_trainer!({
        with_agents(scene, agents, count, |scene, copies| {
            let (role, count) = (role as usize, u64::from(count));
            let (branches, values) =
                scene.shape(role, |_, it| (it.branches.len() as u64, it.continuous as u64))?;
            let mut discrete = discrete.reserve(count * branches, discrete_capacity, "discrete")?;
            let mut continuous =
                continuous.reserve(count * values, continuous_capacity, "continuous")?;
            observations.copy_to(observations_length, "observations", &mut copies.numbers)?;
            copies.allowed.clear();
            copies
                .allowed
                .extend(masks.bytes(masks_length, "masks")?.iter().map(|&flag| flag != 0));
            scene.decide(
                role,
                &copies.agents,
                &copies.numbers,
                &copies.allowed,
                &mut copies.decisions,
            )?;
            discrete.push(&copies.decisions.discrete);
            continuous.push(&copies.decisions.continuous);
            if !tickets.is_null() {
                tickets.reserve(count, count, "tickets")?.push(&copies.decisions.tickets);
            }
            Ok(())
        })
    })
}

/// Adds a reward for each of `count` agents: to the decision with that ticket or, if the ticket is
/// 0 or `tickets` is NULL, to its latest. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_scene_reward(
    scene: LsmScene,
    role: u32,
    agents: In<u64>,
    count: u32,
    rewards: In<f32>,
    tickets: In<u64>,
) -> LsmStatus {
    with_trainer!({
        with_agents(scene, agents, count, |scene, copies| {
            rewards.copy_to(count.into(), "rewards", &mut copies.numbers)?;
            tickets.copy_to(
                if tickets.is_null() { 0 } else { count.into() },
                "tickets",
                &mut copies.tickets,
            )?;
            Ok(scene.reward(role as usize, &copies.agents, &copies.numbers, &copies.tickets)?)
        })
    })
}

/// Ends episodes in which nothing more can be earned. An agent with none under way is passed over.
/// Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_scene_end_episodes(
    scene: LsmScene,
    role: u32,
    agents: In<u64>,
    count: u32,
) -> LsmStatus {
    with_trainer!({
        with_agents(scene, agents, count, |scene, it| Ok(scene.end(role as usize, &it.agents)?))
    })
}

/// Stops episodes that could have gone on, as at a time limit. What they would have earned is
/// estimated from `observations`, or with NULL and 0, from each agent's last. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_scene_interrupt_episodes(
    scene: LsmScene,
    role: u32,
    agents: In<u64>,
    count: u32,
    observations: In<f32>,
    observations_length: u64,
) -> LsmStatus {
    with_trainer!({
        with_agents(scene, agents, count, |scene, copies| {
            observations.copy_to(observations_length, "observations", &mut copies.numbers)?;
            Ok(scene.interrupt(role as usize, &copies.agents, &copies.numbers)?)
        })
    })
}

/// Forgets agents that have left for good. Their decisions are still learnt from. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_scene_remove_agents(
    scene: LsmScene,
    role: u32,
    agents: In<u64>,
    count: u32,
) -> LsmStatus {
    with_trainer!({
        with_agents(scene, agents, count, |scene, it| Ok(scene.remove(role as usize, &it.agents)?))
    })
}

/// Sets a role to one of `LSM_LEARNING_*`, from now on. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_scene_set_learning(scene: LsmScene, role: u32, learning: u32) -> LsmStatus {
    with_trainer!({
        Ok(scene.get()?.lock().0.set_learning(role as usize, is_learning(learning)?)?)
    })
}

/// Reports on a role without waiting. A file that could not be written is reported here, once for
/// each try, as `LSM_ERROR_IO`; learning goes on. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_scene_poll(
    scene: LsmScene,
    role: u32,
    statistics: Buffer<LsmRoleStatistics>,
    statistics_size: u32,
) -> LsmStatus {
    with_trainer!({
        let now = scene.get()?.lock().0.statistics(role as usize)?;
        statistics.write_struct(now.into(), statistics_size, "statistics")
    })
}

/// Writes a role's model file, for `lsm_policy_load`: the latest or, if `best` is not 0, the one
/// with the highest mean return so far. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_scene_export(
    scene: LsmScene,
    role: u32,
    best: u32,
    bytes: Buffer<u8>,
    capacity: u64,
    needed: Out<u64>,
) -> LsmStatus {
    with_trainer!({
        let model = scene.get()?.lock().0.export(role as usize, best != 0)?;
        bytes.write_all(&model, capacity, needed, "bytes")
    })
}

/// Waits for updates under way, then writes the checkpoint and each role's best model to the
/// scene's folder. That also happens every 5 seconds, and on freeing. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_scene_save(scene: LsmScene) -> LsmStatus {
    with_trainer!({ Ok(scene.get()?.lock().0.save()?) })
}

/// Saves a scene if it has a folder, waits for its threads, and frees it. If saving fails it is
/// still freed, and the error is returned. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_scene_free(scene: LsmScene) -> LsmStatus {
    with_trainer!({ Ok(scene.free()?.iter().try_for_each(|scene| scene.lock().0.close())?) })
}
