//! The agent loop that every host shares. It never calls the host, which asks it what to do next.
#![cfg_attr(not(feature = "train"), allow(unused))]

mod agent;
mod batch;
mod role;
mod rules;
mod step;
#[cfg(feature = "train")]
mod training;

use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;

pub use agent::AgentState;
use agent::Ending;
use base::error::{Error, Result};
use model::policy::Policy;
pub use role::{RoleMode, RoleState};
pub use rules::AgentRules;
pub use step::AgentTask;

/// What a decision is paid for. All but a plain reward count only in training.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Credit<'a> {
    /// A finite amount.
    Reward(f64),
    /// An amount of the role's signal of this name.
    Signal(&'a str, f32),
    /// A transition, which earns more the less it is like the role's recent ones.
    Variety(&'a [f32]),
    /// Whether the ghost that the decision asked for has passed.
    Ghost(bool),
}

/// Runs the agents of a simulation that the host owns: it says which are to reset, observe and
/// act, and decides for each role's agents in one batch.
///
/// Call [`start_step`](Self::start_step) on each tick, and then do each
/// [`next_task`](Self::next_task). Any other method may be called at any time, also within a task.
#[derive(Default)]
pub struct AgentLoop {
    rules: AgentRules,
    roles: Vec<RoleState>,
    /// In the order of joining, so that a run is repeatable.
    agents: BTreeMap<u64, AgentState>,
    last_agent: u64,
    /// Counted from 1.
    step: u64,
    /// What is left of this step.
    jobs: VecDeque<(step::Job, u64)>,
    /// The agent whose reset the host has been given, and has not finished.
    resetting: Option<u64>,
    batch: batch::Batch,
    #[cfg(feature = "train")]
    training: training::Training,
}

fn find(agents: &mut BTreeMap<u64, AgentState>, agent: u64) -> Result<&mut AgentState> {
    agents.get_mut(&agent).ok_or_else(|| no_agent(agent))
}

fn no_agent(agent: u64) -> Error {
    Error::argument(format!("there is no agent {agent}. Use one that was added, and not removed."))
}

impl AgentLoop {
    /// Takes a scene's description, which `docs/scenes.md` defines. Roles start in human mode, and
    /// nothing is loaded or written until one trains.
    pub fn new(description: impl AsRef<[u8]>, rules: AgentRules) -> Result<Self> {
        Ok(Self {
            rules,
            roles: role::parse(description.as_ref())?,
            #[cfg(feature = "train")]
            training: training::Training::new(description.as_ref()),
            ..Self::default()
        })
    }

    /// The roles. Other calls name one by its place here.
    pub fn roles(&self) -> &[RoleState] {
        &self.roles
    }

    fn role_mut(&mut self, role: usize) -> Result<&mut RoleState> {
        let count = self.roles.len();
        let lack = || Error::argument(format!("there is no role {role}. Use one below {count}."));
        self.roles.get_mut(role).ok_or_else(lack)
    }

    /// Says who decides for a role from the next step on.
    pub fn set_mode(&mut self, role: usize, mode: RoleMode) -> Result<()> {
        self.role_mut(role).map(|role| role.next_mode = mode)
    }

    /// Makes a role learn in training, or freezes it. `None` hands it back to the schedule.
    pub fn set_learning(&mut self, role: usize, is_learning: Option<bool>) -> Result<()> {
        self.role_mut(role)?.is_learning = is_learning;
        #[cfg(feature = "train")]
        self.pass_learning()?;
        Ok(())
    }

    /// Gives a role the policy that it infers with. With none, it uses the latest that it has learnt.
    pub fn set_policy(&mut self, role: usize, policy: Option<Arc<Policy>>) -> Result<()> {
        let restarts = self.rules.has(AgentRules::RESTART_ON_SWITCH);
        let state = self.role_mut(role)?;
        policy.iter().try_for_each(|policy| state.check_fit(policy.info()))?;
        state.policy = policy;
        state.must_restart |= restarts && state.mode == RoleMode::Infer;
        self.agents.values_mut().filter(|it| it.role == role).for_each(|it| it.memory.clear());
        Ok(())
    }

    /// Adds an agent, and returns its number, which is never 0 and never used again. Its first
    /// episode begins in the next step. It decides at every step, and has no limit.
    pub fn add(&mut self, role: usize) -> Result<u64> {
        let played = self.role_mut(role)?;
        let (auxiliary, void_tickets) = (vec![0.0; played.auxiliary.len()], played.last_ticket);
        let state = AgentState { role, period: 1, auxiliary, void_tickets, ..Default::default() };
        self.last_agent += 1;
        self.agents.insert(self.last_agent, state);
        Ok(self.last_agent)
    }

    /// Takes an agent out. It gets no further task, and its decisions are still learnt from.
    pub fn remove(&mut self, agent: u64) -> Result<()> {
        self.leave_learner(agent)?;
        self.agents.remove(&agent);
        Ok(())
    }

    /// An agent's episode and action.
    pub fn agent(&self, agent: u64) -> Result<&AgentState> {
        self.agents.get(&agent).ok_or_else(|| no_agent(agent))
    }

    /// Whether an agent that is about to be interrupted should first [`observe`](Self::observe).
    pub fn wants_last_look(&self, agent: u64) -> Result<bool> {
        Ok(self.agent(agent)?.is_training && !self.rules.has(AgentRules::DEFER_ENDINGS))
    }

    /// Sets the steps from one decision to the next (0: only on request), the limit at which an
    /// episode is interrupted (0: none), and whether the agent is passed over for now.
    pub fn set_timing(&mut self, agent: u64, period: u64, limit: u64, paused: bool) -> Result<()> {
        let state = find(&mut self.agents, agent)?;
        (state.period, state.limit, state.is_paused) = (period, limit, paused);
        Ok(())
    }

    /// Makes an agent decide at its next chance, whatever its period.
    pub fn request_decision(&mut self, agent: u64) -> Result<()> {
        find(&mut self.agents, agent).map(|state| state.is_requested = true)
    }

    /// Gives an agent a value from -1 to 1 for each auxiliary input. In training they hold from the
    /// next episode on. With none, training draws them, and other modes use zeros.
    pub fn set_auxiliary(&mut self, agent: u64, values: &[f32]) -> Result<()> {
        let state = find(&mut self.agents, agent)?;
        let (given, count, name) =
            (values.len(), state.auxiliary.len(), &self.roles[state.role].name);
        if (given != 0 && given != count) || !values.iter().all(|it| it.abs() <= 1.0) {
            return Err(Error::argument(format!(
                "the agent was given {given} auxiliary inputs, {values:?}, and the role {name:?} has {count}. Give -1 to 1 for each."
            )));
        }
        values.clone_into(&mut state.given_auxiliary);
        if !state.is_training {
            state.use_given_auxiliary();
        }
        Ok(())
    }

    /// Answers [`AgentTask::Observe`], or gives the last observation before an interruption.
    pub fn observe(&mut self, agent: u64, observations: &[f32]) -> Result<()> {
        let state = find(&mut self.agents, agent)?;
        let (given, role) = (observations.len(), &self.roles[state.role]);
        if state.began_at.is_none() {
            return Ok(());
        } else if given != role.observations {
            return Err(Error::argument(format!(
                "the agent observed {given} values, but the role {:?} has an observation length of {}. Make them agree.",
                role.name, role.observations
            )));
        } else if let Some(at) = observations.iter().position(|value| !value.is_finite()) {
            let value = observations[at];
            return Err(Error::argument(format!(
                "observation {at} is {value}. Give finite numbers."
            )));
        }
        observations.clone_into(&mut state.observations);
        state.has_observed = true;
        Ok(())
    }

    /// Answers [`AgentTask::Mask`], with a flag for every choice of every branch; none allows all.
    /// An agent whose mask is refused does not decide in this step.
    pub fn mask(&mut self, agent: u64, allowed: impl IntoIterator<Item = bool>) -> Result<()> {
        let state = find(&mut self.agents, agent)?;
        state.allowed.clear();
        state.allowed.extend(allowed);
        let checked = self.roles[state.role].check_mask(&state.allowed, self.rules);
        let was_observed = state.has_observed;
        state.has_observed &= checked.is_ok();
        if was_observed { checked } else { Ok(()) }
    }

    /// Pays the decision with this ticket. A ticket of 0 means the episode's latest; before its
    /// first decision there is none, and this does nothing.
    pub fn credit(&mut self, agent: u64, credit: Credit, ticket: u64) -> Result<()> {
        let state = find(&mut self.agents, agent)?;
        let mut earned = if let Credit::Reward(amount) = credit { amount } else { 0.0 };
        if !(earned as f32).is_finite() {
            return Err(Error::argument(format!(
                "a reward cannot be {earned:?}. Give finite numbers."
            )));
        } else if ticket == 0 && !state.has_decided() {
            return Ok(());
        }
        let ticket = if ticket == 0 { state.ticket } else { ticket };
        let is_plain = self.rules.has(AgentRules::PLAIN_RETURNS);
        #[cfg(feature = "train")]
        if ticket > state.void_tickets && self.roles[state.role].mode == RoleMode::Train {
            let ticket = ticket - self.roles[state.role].ticket_offset;
            let worth = self.training.credit(state.role, agent, credit, ticket)?;
            earned += if is_plain { 0.0 } else { f64::from(worth) };
        }
        if is_plain || ticket > state.past_tickets {
            state.episode_return += earned;
        }
        Ok(())
    }

    /// Ends an episode in which nothing more can be earned. The next step begins another.
    pub fn end(&mut self, agent: u64) -> Result<()> {
        self.stop(agent, Ending::Ended)
    }

    /// Stops an episode that could have gone on. The learner estimates the rest from what
    /// [`observe`](Self::observe) has just been given, or else from the last decision.
    pub fn interrupt(&mut self, agent: u64) -> Result<()> {
        self.stop(agent, Ending::Interrupted)
    }

    fn stop(&mut self, agent: u64, ending: Ending) -> Result<()> {
        let state = find(&mut self.agents, agent)?;
        if state.began_at.is_some() && state.ending != Some(Ending::Ended) {
            state.ending = Some(ending);
        }
        if self.rules.has(AgentRules::DEFER_ENDINGS) { Ok(()) } else { self.apply_ending(agent) }
    }

    fn apply_ending(&mut self, agent: u64) -> Result<()> {
        let state = find(&mut self.agents, agent)?;
        let Some(ending) = state.ending else { return Ok(()) };
        #[cfg(feature = "train")]
        self.training.finish(agent, state, ending)?;
        if state.has_decided() {
            self.roles[state.role].count_episode(state.episode_return, state.decisions);
            state.has_ended = true;
        }
        state.close_episode();
        Ok(())
    }

    /// Makes the learner forget an agent, once it has heard of any ending.
    fn leave_learner(&mut self, agent: u64) -> Result<()> {
        self.apply_ending(agent)?;
        let state = find(&mut self.agents, agent)?;
        (state.is_training, state.void_tickets) = (false, self.roles[state.role].last_ticket);
        state.wants_ghost = false;
        state.use_given_auxiliary();
        state.memory.clear();
        #[cfg(feature = "train")]
        self.training.scene.iter_mut().try_for_each(|it| it.remove(state.role, &[agent]))?;
        Ok(())
    }
}
