//! The calls by which a host rewards a generator through its auxiliary inputs, variety and ghosts.

use base::error::{Error, Result, find};
use model::policy::{check_finite, check_length};

use super::{actor::Actor, adversary::MOST, hooks::Scene};

const LONGEST_TRANSITION: usize = 1024;

fn lacks(key: &str) -> Error {
    Error::argument(format!("it has no {key:?}. Add that to its description."))
}

impl Actor {
    fn pay(&mut self, agent: u64, ticket: u64, reward: f32) -> Result<f32> {
        self.reward(&[agent], &[reward], &[ticket]).map(|()| reward)
    }
}

impl Scene {
    /// The auxiliary inputs of an agent's episode, in the description's order. They are drawn at its
    /// first decision.
    pub fn auxiliary(&mut self, role: usize, agent: u64) -> Result<Vec<f32>> {
        self.with(role, |part| {
            let count = part.actor.plan.adversary.auxiliary.len();
            let agents = &part.actor.state.agents;
            let idle = || format!("agent {agent} has no episode under way. Ask after it decides.");
            let steering =
                agents.episode_of(agent).ok_or_else(|| Error::argument(idle()))?.steering;
            Ok(steering.ok_or_else(|| lacks("auxiliary"))?.inputs[..count].to_vec())
        })
    }

    /// Gives an agent's later episodes these auxiliary inputs, each from -1 to 1. With no values,
    /// they are drawn again.
    pub fn set_auxiliary(&mut self, role: usize, agent: u64, values: &[f32]) -> Result<()> {
        self.with(role, |part| {
            let count = part.actor.plan.adversary.auxiliary.len();
            let held = &mut part.actor.state.dials.held;
            if values.is_empty() {
                held.remove(&agent);
                return Ok(());
            }
            check_length("auxiliary inputs", values.len(), 1, count)?;
            if let Some(value) = values.iter().find(|value| !(-1.0..=1.0).contains(*value)) {
                return Err(Error::argument(format!(
                    "agent {agent}: an auxiliary input is {value}. Use -1 to 1."
                )));
            }
            held.entry(agent).or_insert([0.0; MOST])[..count].copy_from_slice(values);
            Ok(())
        })
    }

    /// Keeps an unusual episode from counting towards the role's aims.
    #[doc(hidden)]
    pub fn exempt(&mut self, role: usize, agent: u64) {
        let steering = self.parts[role].actor.state.agents.steering(agent, 0);
        steering.into_iter().for_each(|it| it.is_judged = false);
    }

    /// Reports an amount of a signal, such as one failure of the solver. The decision with that
    /// ticket, or for 0 the latest, is credited with what the episode's auxiliary inputs make it
    /// worth, which is returned.
    pub fn signal(
        &mut self,
        role: usize,
        agent: u64,
        name: &str,
        amount: f32,
        ticket: u64,
    ) -> Result<f32> {
        self.with(role, |part| {
            let Actor { plan, state, .. } = &mut part.actor;
            let names = plan.adversary.signals.iter().map(|signal| &*signal.name);
            let signal = find("signal", name, names).map_err(Error::argument)?;
            check_finite("amount", &[amount], 1, |_| agent)?;
            state.agents.check_credit(agent, ticket)?;
            let Some(steering) = state.agents.steering(agent, ticket) else { return Ok(0.0) };
            let reward = amount * state.dials.worth(&plan.adversary, signal, &steering.inputs);
            check_finite("reward", &[reward], 1, |_| agent)?;
            steering.totals[signal] = (steering.totals[signal] + amount).clamp(-1e30, 1e30);
            part.actor.pay(agent, ticket, reward)
        })
    }

    /// Credits a decision for how unlike the role's recent transitions this one is, and returns that
    /// reward. A transition is some measures, and then the values that name its kinds.
    pub fn reward_variety(
        &mut self,
        role: usize,
        agent: u64,
        transition: &[f32],
        ticket: u64,
    ) -> Result<f32> {
        self.with(role, |part| {
            let Actor { plan, state, .. } = &mut part.actor;
            let variety = plan.adversary.variety.ok_or_else(|| lacks("variety"))?;
            let first_width = transition.len().clamp(variety.kinds.max(1), LONGEST_TRANSITION);
            let width = state.transitions.width().unwrap_or(first_width);
            if transition.len() != width {
                return Err(Error::argument(format!(
                    "agent {agent}: the transition has {} values. Give {width}.",
                    transition.len()
                )));
            }
            check_finite("transition", transition, width, |_| agent)?;
            state.agents.check_credit(agent, ticket)?;
            let reward = state.transitions.add(variety, transition);
            part.actor.pay(agent, ticket, reward)
        })
    }

    /// Asks, when the solver has passed a piece, whether the host should now send a ghost over it from
    /// rest. It says so by the role's chance, and only while the role learns.
    pub fn wants_ghost(&mut self, role: usize) -> Result<bool> {
        self.with(role, |part| {
            let ghost = part.actor.plan.adversary.ghost.ok_or_else(|| lacks("ghost"))?;
            Ok(part.actor.state.is_learning && part.actor.state.random.chance(ghost.chance))
        })
    }

    /// Says how a ghost fared. If it did not pass, the piece needs momentum, and its decision gets
    /// the ghost's reward. Returns what was credited.
    pub fn report_ghost(
        &mut self,
        role: usize,
        agent: u64,
        has_passed: bool,
        ticket: u64,
    ) -> Result<f32> {
        self.with(role, |part| {
            let ghost = part.actor.plan.adversary.ghost.ok_or_else(|| lacks("ghost"))?;
            part.actor.pay(agent, ticket, if has_passed { 0.0 } else { ghost.reward })
        })
    }
}
