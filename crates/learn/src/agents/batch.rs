//! Decides for all of a role's agents that are ready, at once.

use std::iter::repeat;
use std::sync::Arc;

use super::{AgentLoop, AgentRules, RoleMode, find};
use base::error::{Error, ErrorKind, Result};
use model::policy::Policy;

/// Each list holds the first agent's values, then the second's, and so on. All are used again.
#[derive(Default)]
pub struct Batch {
    pub agents: Vec<u64>,
    pub observations: Vec<f32>,
    pub allowed: Vec<bool>,
    memory: Vec<f32>,
}

fn unavailable(name: &str, cause: &str) -> Error {
    Error::new(ErrorKind::Unavailable, format!("the role {name:?} is set to {cause}."))
}

/// Replaces `own` with one agent's share of a list for `count` agents.
fn unpack<T: Copy>(all: &[T], place: usize, count: usize, own: &mut Vec<T>) {
    let width = all.len() / count;
    all[place * width..][..width].clone_into(own);
}

impl AgentLoop {
    pub(super) fn decide(&mut self, role: usize) -> Result<()> {
        let ready = self.agents.iter().filter(|it| it.1.role == role && it.1.is_ready());
        self.batch.agents.clear();
        self.batch.agents.extend(ready.map(|it| *it.0));
        match self.roles[role].mode {
            _ if self.batch.agents.is_empty() => Ok(()),
            RoleMode::Human => self.deliver(role, (&[], &[]), &[], &[]),
            RoleMode::Infer => self.infer(role),
            #[cfg(feature = "train")]
            RoleMode::Train => self.train(role),
            #[cfg(not(feature = "train"))]
            RoleMode::Train => Err(unavailable(
                &self.roles[role].name,
                "train, but this build cannot. Use one with the `trainer` feature",
            )),
        }
    }

    /// Joins the agents' inputs. The learner adds auxiliary inputs itself; a policy does not.
    pub(super) fn gather(&mut self, role: usize, policy: Option<&Policy>) {
        let Batch { agents, observations, allowed, memory } = &mut self.batch;
        let choices = policy.map_or(self.roles[role].choices(), |it| it.info().mask_length());
        observations.clear();
        allowed.clear();
        memory.clear();
        for state in agents.iter().map(|agent| &self.agents[agent]) {
            observations.extend(&state.observations);
            allowed.extend(state.allowed.iter().chain(repeat(&true)).take(choices));
            if let Some(policy) = policy {
                observations.extend(&state.auxiliary);
                memory.extend(state.memory.iter().chain(repeat(&0.0)).take(policy.info().memory));
            }
        }
    }

    fn infer(&mut self, role: usize) -> Result<()> {
        #[cfg(feature = "train")]
        self.load_learnt(role)?;
        let state = &self.roles[role];
        let lack =
            || unavailable(&state.name, "infer, but has no model. Give it one, or train it first");
        let policy = Arc::clone(state.policy.as_ref().or(state.learnt.as_ref()).ok_or_else(lack)?);
        self.gather(role, Some(&policy));
        let actions = policy.act(&self.batch.observations, &self.batch.allowed, &self.batch.memory);
        let mut actions =
            actions.map_err(|it| it.at(format_args!("role {:?}", self.roles[role].name)))?;
        if !self.rules.has(AgentRules::RAW_MODELS) {
            actions.continuous.iter_mut().for_each(|value| *value = value.clamp(-1.0, 1.0));
        }
        self.deliver(role, (&actions.discrete, &actions.continuous), &actions.memory, &[])
    }

    /// `tickets` are the learner's, or empty.
    pub(super) fn deliver(
        &mut self,
        role: usize,
        (discrete, continuous): (&[u32], &[f32]),
        memory: &[f32],
        tickets: &[u64],
    ) -> Result<()> {
        let (role, count) = (&mut self.roles[role], self.batch.agents.len());
        for (place, &agent) in self.batch.agents.iter().enumerate() {
            let state = find(&mut self.agents, agent)?;
            unpack(discrete, place, count, &mut state.discrete);
            unpack(continuous, place, count, &mut state.continuous);
            unpack(memory, place, count, &mut state.memory);
            let learners = tickets.get(place).map(|ticket| role.ticket_offset + ticket);
            role.last_ticket = learners.unwrap_or(role.last_ticket + 1);
            role.decisions += 1;
            (state.ticket, state.is_training) = (role.last_ticket, learners.is_some());
            (state.decisions, state.steps_since_decision) = (state.decisions + 1, 0);
            (state.is_due, state.has_observed) = (false, false);
        }
        Ok(())
    }
}
