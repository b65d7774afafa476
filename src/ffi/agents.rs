//! The agent loop. All but training works in a build without the trainer.
#![cfg_attr(not(feature = "trainer"), allow(unused))]
#![allow(dead_code, reason = "the constants are for C; a test compares them with Rust's")]

use std::ffi::{c_char, c_void};

use parking_lot::Mutex;

use super::handles::{Handle, handle};
use super::pointers::{Buffer, In, Out, growable};
use super::policy::LsmPolicy;
use super::problem::item;
use super::scene::{self, LsmRoleStatistics, LsmSceneOptions};
use super::status::{Call, Failure, LsmStatus, guard, with_trainer};
use crate::{AgentLoop, AgentRules, Credit, RoleMode};

/// The rules of a loop, which docs/scenes.md explains. Join them with `|`.
pub const LSM_RULE_SHARED_CLOCK: u32 = 1;
pub const LSM_RULE_ACT_ONCE: u32 = 2;
pub const LSM_RULE_LIMIT_DECISIONS: u32 = 4;
pub const LSM_RULE_WAIT_AFTER_RESET: u32 = 8;
pub const LSM_RULE_DEFER_ENDINGS: u32 = 16;
pub const LSM_RULE_RESTART_ON_SWITCH: u32 = 32;
pub const LSM_RULE_SKIP_HUMAN_OBSERVATIONS: u32 = 64;
pub const LSM_RULE_SUSPEND_SCHEDULE: u32 = 128;
pub const LSM_RULE_RAW_MODELS: u32 = 256;
pub const LSM_RULE_PLAIN_RETURNS: u32 = 512;

/// Who decides for a role: you, a policy that learns, or a finished policy.
pub const LSM_MODE_HUMAN: u32 = 0;
pub const LSM_MODE_TRAIN: u32 = 1;
pub const LSM_MODE_INFER: u32 = 2;

/// What to do next for an agent, as docs/scenes.md explains. With none, the step is over.
pub const LSM_TASK_NONE: u32 = 0;
pub const LSM_TASK_BEGIN: u32 = 1;
pub const LSM_TASK_OBSERVE: u32 = 2;
pub const LSM_TASK_MASK: u32 = 3;
pub const LSM_TASK_CHOOSE: u32 = 4;
pub const LSM_TASK_ACT: u32 = 5;
pub const LSM_TASK_REPEAT: u32 = 6;
pub const LSM_TASK_ENDED: u32 = 7;

/// An agent loop: it says which agents are to reset, observe and act, and decides for them. Its
/// functions may be called within a task, and from any thread; threads that share one take turns.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct LsmAgents {
    pub id: u64,
}
// The list is room for the caller's numbers, aligned.
handle!(LsmAgents, "agent loop", Mutex<(AgentLoop, Vec<f32>)>);

/// An agent's latest episode, and its latest decision.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct LsmAgentInfo {
    pub steps: u64,
    pub decisions: u64,
    pub episode_return: f64,
    /// Names the decision, for crediting it later.
    pub ticket: u64,
    pub role: u32,
    /// Not 0: call `lsm_agents_observe` before interrupting its episode.
    pub wants_last_look: u32,
    pub is_requested: u32,
    pub wants_ghost: u32,
}
growable!(LsmAgentInfo {
    steps,
    decisions,
    episode_return,
    ticket,
    role,
    wants_last_look,
    is_requested,
    wants_ghost
});

impl LsmAgents {
    fn run<E>(self, call: impl FnOnce(&mut AgentLoop) -> Result<(), E>) -> LsmStatus
    where
        Failure: From<E>,
    {
        guard(|| Ok(call(&mut self.get()?.lock().0)?))
    }

    fn run_on(
        self,
        (values, length): (In<f32>, u64),
        call: impl FnOnce(&mut AgentLoop, &[f32]) -> crate::Result<()>,
    ) -> LsmStatus {
        guard(|| {
            let shared = self.get()?;
            let (agents, copy) = &mut *shared.lock();
            values.copy_to(length, "values", copy)?;
            Ok(call(agents, copy)?)
        })
    }
}

/// Makes a loop from a scene's description and some `LSM_RULE_*`. Roles start in human mode.
/// `options` and `folder` are as for `lsm_scene_open`, and are not used until a role trains.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_agents_open(
    description: In<c_void>,
    length: u64,
    rules: u32,
    options: In<LsmSceneOptions>,
    folder: In<c_char>,
    agents: Out<LsmAgents>,
) -> LsmStatus {
    guard(|| {
        let description = description.bytes(length, "description")?;
        let made = AgentLoop::new(description, AgentRules::from_bits(rules)?)?;
        #[cfg(feature = "trainer")]
        let made = made.with_training(&scene::scene_options(options, folder)?)?;
        Handle::issue(agents, || Ok(Mutex::new((made, Vec::new()))))
    })
}

/// Sets a role to one of `LSM_MODE_*`, from the next step on.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_agents_set_mode(agents: LsmAgents, role: u32, mode: u32) -> LsmStatus {
    let modes = [RoleMode::Human, RoleMode::Train, RoleMode::Infer];
    agents.run(|it| -> Call { Ok(it.set_mode(role as usize, *item(&modes, mode, "mode")?)?) })
}

/// Sets a role to one of `LSM_LEARNING_*`, for when it trains.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_agents_set_learning(
    agents: LsmAgents,
    role: u32,
    learning: u32,
) -> LsmStatus {
    agents.run(|it| -> Call { Ok(it.set_learning(role as usize, scene::is_learning(learning)?)?) })
}

/// Gives a role the policy that it infers with, whose handle you may then free. With a null handle,
/// it uses the latest that it has learnt.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_agents_set_policy(
    agents: LsmAgents,
    role: u32,
    policy: LsmPolicy,
) -> LsmStatus {
    let policy = || (policy.id != 0).then(|| policy.get()).transpose();
    agents.run(|it| -> Call { Ok(it.set_policy(role as usize, policy()?)?) })
}

/// Adds an agent, and writes its number, which is never 0. Its first episode begins in the next step.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_agents_add(agents: LsmAgents, role: u32, agent: Out<u64>) -> LsmStatus {
    agents.run(|it| -> Call {
        agent.required("agent")?.write(it.add(role as usize)?);
        Ok(())
    })
}

/// Takes an agent out. It gets no further task, and its decisions are still learnt from.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_agents_remove(agents: LsmAgents, agent: u64) -> LsmStatus {
    agents.run(|it| it.remove(agent))
}

/// Sets the steps from one decision to the next (at first 1; 0 for only on request), the limit at
/// which an episode is interrupted (0 for none), and whether the agent is passed over for now.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_agents_set_timing(
    agents: LsmAgents,
    agent: u64,
    period: u32,
    limit: u32,
    is_paused: u32,
) -> LsmStatus {
    agents.run(|it| it.set_timing(agent, period.into(), limit.into(), is_paused != 0))
}

/// Gives an agent a value from -1 to 1 for each auxiliary input. In training they hold from the next
/// episode on. With NULL and 0, training draws them, and other modes use zeros.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_agents_set_auxiliary(
    agents: LsmAgents,
    agent: u64,
    values: In<f32>,
    length: u64,
) -> LsmStatus {
    agents.run_on((values, length), |it, values| it.set_auxiliary(agent, values))
}

/// Makes an agent decide at its next chance, whatever its period.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_agents_request_decision(agents: LsmAgents, agent: u64) -> LsmStatus {
    agents.run(|it| it.request_decision(agent))
}

/// Starts a step, and abandons what is left of the last.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_agents_start_step(agents: LsmAgents) -> LsmStatus {
    agents.run(AgentLoop::start_step)
}

/// Writes the next `LSM_TASK_*` and its agent. An error abandons the step.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_agents_next_task(
    agents: LsmAgents,
    task: Out<u32>,
    agent: Out<u64>,
) -> LsmStatus {
    agents.run(|it| -> Call {
        let (task, agent, next) =
            (task.required("task")?, agent.required("agent")?, it.next_task()?);
        task.write(next.map_or(LSM_TASK_NONE, |next| next.0 as u32));
        agent.write(next.map_or(0, |next| next.1));
        Ok(())
    })
}

/// Answers `LSM_TASK_OBSERVE`, or gives the last observation before an interruption.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_agents_observe(
    agents: LsmAgents,
    agent: u64,
    values: In<f32>,
    length: u64,
) -> LsmStatus {
    agents.run_on((values, length), |it, values| it.observe(agent, values))
}

/// Answers `LSM_TASK_MASK`, with a flag for every choice of every branch: not 0 where it is allowed.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_agents_mask(
    agents: LsmAgents,
    agent: u64,
    flags: In<u8>,
    length: u64,
) -> LsmStatus {
    agents.run(|it| -> Call {
        Ok(it.mask(agent, flags.bytes(length, "flags")?.iter().map(|&flag| flag != 0))?)
    })
}

/// Writes an agent's latest action, and the auxiliary inputs that it was decided with. In human
/// mode the action is your own, so the first two are left alone. One that the role lacks may be NULL.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_agents_get_action(
    agents: LsmAgents,
    agent: u64,
    discrete: Buffer<u32>,
    discrete_capacity: u64,
    continuous: Buffer<f32>,
    continuous_capacity: u64,
    auxiliary: Buffer<f32>,
    auxiliary_capacity: u64,
) -> LsmStatus {
    agents.run(|it| -> Call {
        let it = it.agent(agent)?;
        // All three are checked before any is written.
        let mut choices =
            discrete.reserve(it.discrete.len() as u64, discrete_capacity, "discrete")?;
        let mut values =
            continuous.reserve(it.continuous.len() as u64, continuous_capacity, "continuous")?;
        auxiliary.write_all(&it.auxiliary, auxiliary_capacity, Out::NONE, "auxiliary")?;
        choices.push(&it.discrete);
        values.push(&it.continuous);
        Ok(())
    })
}

/// Writes what a recurrent policy remembers of an agent's episode.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_agents_get_memory(
    agents: LsmAgents,
    agent: u64,
    memory: Buffer<f32>,
    capacity: u64,
    needed: Out<u64>,
) -> LsmStatus {
    agents.run(|it| memory.write_all(&it.agent(agent)?.memory, capacity, needed, "memory"))
}

/// Reports on an agent.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_agents_get_info(
    agents: LsmAgents,
    agent: u64,
    info: Buffer<LsmAgentInfo>,
    info_size: u32,
) -> LsmStatus {
    agents.run(|it| {
        let (wants_last_look, it) = (it.wants_last_look(agent)?.into(), it.agent(agent)?);
        let value = LsmAgentInfo {
            steps: it.steps,
            decisions: it.decisions,
            episode_return: it.episode_return,
            ticket: it.ticket,
            role: it.role as u32,
            wants_last_look,
            is_requested: it.is_requested.into(),
            wants_ghost: it.wants_ghost.into(),
        };
        info.write_struct(value, info_size, "info")
    })
}

/// Rewards the decision with that ticket or, for 0, the episode's latest if it has made one.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_agents_reward(
    agents: LsmAgents,
    agent: u64,
    reward: f32,
    ticket: u64,
) -> LsmStatus {
    agents.run(|it| it.credit(agent, Credit::Reward(reward.into()), ticket))
}

/// As `lsm_scene_signal`. Outside training it does nothing, like the next two.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_agents_signal(
    agents: LsmAgents,
    agent: u64,
    name: In<c_char>,
    amount: f32,
    ticket: u64,
) -> LsmStatus {
    agents.run(|it| -> Call {
        Ok(it.credit(agent, Credit::Signal(name.text("name")?, amount), ticket)?)
    })
}

/// As `lsm_scene_reward_variety`.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_agents_reward_variety(
    agents: LsmAgents,
    agent: u64,
    values: In<f32>,
    length: u64,
    ticket: u64,
) -> LsmStatus {
    agents.run_on((values, length), |it, values| it.credit(agent, Credit::Variety(values), ticket))
}

/// As `lsm_scene_report_ghost`.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_agents_report_ghost(
    agents: LsmAgents,
    agent: u64,
    has_passed: u32,
    ticket: u64,
) -> LsmStatus {
    agents.run(|it| it.credit(agent, Credit::Ghost(has_passed != 0), ticket))
}

/// Ends an episode in which nothing more can be earned. The next step begins another.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_agents_end_episode(agents: LsmAgents, agent: u64) -> LsmStatus {
    agents.run(|it| it.end(agent))
}

/// Stops an episode that could have gone on. The learner estimates the rest from what
/// `lsm_agents_observe` has just been given, or else from the last decision.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_agents_interrupt_episode(agents: LsmAgents, agent: u64) -> LsmStatus {
    agents.run(|it| it.interrupt(agent))
}

/// As `lsm_scene_poll`. Until a role has trained, the counts are 0 and the means NaN.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_agents_poll(
    agents: LsmAgents,
    role: u32,
    statistics: Buffer<LsmRoleStatistics>,
    statistics_size: u32,
) -> LsmStatus {
    agents.run(|it| {
        item(it.roles(), role, "role")?;
        #[cfg(feature = "trainer")]
        if let Some(scene) = it.scene() {
            let now = scene.statistics(role as usize)?.into();
            return statistics.write_struct(now, statistics_size, "statistics");
        }
        let [mean_return, mean_length, best_return] = [f64::NAN; 3];
        let none =
            LsmRoleStatistics { mean_return, mean_length, best_return, ..Default::default() };
        statistics.write_struct(none, statistics_size, "statistics")
    })
}

/// As `lsm_scene_export`.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_agents_export(
    agents: LsmAgents,
    role: u32,
    best: u32,
    bytes: Buffer<u8>,
    capacity: u64,
    needed: Out<u64>,
) -> LsmStatus {
    with_trainer!({
        let model = agents.get()?.lock().0.open_scene()?.export(role as usize, best != 0)?;
        bytes.write_all(&model, capacity, needed, "bytes")
    })
}

/// As `lsm_scene_save`. Until a role has trained, there is nothing to write.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_agents_save(agents: LsmAgents) -> LsmStatus {
    agents.run(|it| -> Call {
        #[cfg(feature = "trainer")]
        it.scene().map(|scene| scene.save()).transpose()?;
        Ok(())
    })
}

/// As `lsm_scene_free`.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_agents_free(agents: LsmAgents) -> LsmStatus {
    guard(|| {
        let freed = agents.free()?;
        #[cfg(feature = "trainer")]
        freed.and_then(|it| it.lock().0.scene().map(|scene| scene.close())).transpose()?;
        Ok(())
    })
}
