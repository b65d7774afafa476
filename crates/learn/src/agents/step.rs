//! The order of a step.
//!
//! A task may change any agent. So a step is planned as every job that each agent might have, and
//! whether a job is needed is judged only when its turn comes.

use std::mem::take;

use super::agent::Ending;
use super::rules::AgentRules as Rules;
use super::{AgentLoop, RoleMode, find};
use base::error::Result;

/// What the host is to do for one agent. The numbers are those of the C API.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AgentTask {
    /// Reset it for a new episode. If the step is abandoned here, the next asks again.
    Begin = 1,
    /// Call [`AgentLoop::observe`]. Without that, it does not decide in this step.
    Observe,
    /// Call [`AgentLoop::mask`], if any choice is forbidden.
    Mask,
    /// In human mode: choose its action, and keep it for the tasks below.
    Choose,
    /// Carry out its new action, which [`AgentLoop::agent`] has.
    Act,
    /// Carry out the same action again, between two decisions.
    Repeat,
    /// Its episode is over, and [`AgentLoop::agent`] still has the totals.
    Ended,
}

#[derive(Clone, Copy)]
pub enum Job {
    CheckLimit,
    End,
    Begin,
    Observe,
    Mask,
    ChooseBefore,
    /// For a role, where the others are for an agent.
    Decide,
    ChooseAfter,
    Act,
}

impl AgentLoop {
    /// Starts a step, and abandons what is left of the last.
    pub fn start_step(&mut self) -> Result<()> {
        self.jobs.clear();
        if let Some(state) = self.resetting.take().and_then(|it| self.agents.get_mut(&it)) {
            // Or it would play on in a world that is half reset.
            state.close_episode();
        }
        self.agents.values_mut().for_each(|state| state.has_observed = false);
        (0..self.roles.len()).try_for_each(|role| self.switch_mode(role))?;
        self.step += 1;
        // Every agent observes before any acts, so that none sees another's move of this step.
        self.plan(&[Job::CheckLimit, Job::End, Job::Begin], !self.rules.has(Rules::DEFER_ENDINGS));
        self.plan(&[Job::Observe, Job::Mask, Job::ChooseBefore], true);
        self.jobs.extend((0..self.roles.len()).map(|role| (Job::Decide, role as u64)));
        self.plan(&[Job::ChooseAfter], true);
        self.plan(&[Job::Act], true);
        Ok(())
    }

    /// The next task and its agent, or `None` when the step is over. An error abandons the step.
    pub fn next_task(&mut self) -> Result<Option<(AgentTask, u64)>> {
        self.resetting = None;
        while let Some((job, agent)) = self.jobs.pop_front() {
            if let Some(task) = self.run(job, agent).inspect_err(|_| self.jobs.clear())? {
                return Ok(Some((task, agent)));
            }
        }
        Ok(None)
    }

    fn plan(&mut self, jobs: &[Job], is_by_role: bool) {
        for role in 0..if is_by_role { self.roles.len() } else { 1 } {
            for (&agent, _) in self.agents.iter().filter(|it| !is_by_role || it.1.role == role) {
                self.jobs.extend(jobs.iter().map(|&job| (job, agent)));
            }
        }
    }

    fn switch_mode(&mut self, role: usize) -> Result<()> {
        let state = &mut self.roles[role];
        if !take(&mut state.must_restart) && state.mode == state.next_mode {
            return Ok(());
        }
        let agents = self.agents.iter().filter(|it| it.1.role == role).map(|it| *it.0);
        for agent in agents.collect::<Vec<_>>() {
            self.leave_learner(agent)?;
            if self.rules.has(Rules::RESTART_ON_SWITCH) {
                find(&mut self.agents, agent)?.close_episode();
            }
        }
        let state = &mut self.roles[role];
        (state.mode, state.learnt, state.ticket_offset) =
            (state.next_mode, None, state.last_ticket);
        (state.decisions, state.episodes) = (0, 0);
        state.recent.clear();
        self.set_learning(role, self.roles[role].is_learning)
    }

    fn run(&mut self, job: Job, agent: u64) -> Result<Option<AgentTask>> {
        if let Job::Decide = job {
            return self.decide(agent as usize).map(|()| None);
        }
        let Some(state) = self.agents.get_mut(&agent).filter(|state| !state.is_paused) else {
            return Ok(None);
        };
        let (rules, step, role) = (self.rules, self.step, &self.roles[state.role]);
        let is_human = role.mode == RoleMode::Human;
        let skips_observing = is_human && rules.has(Rules::SKIP_HUMAN_OBSERVATIONS);
        let is_playing =
            state.began_at.is_some_and(|at| at < step || !rules.has(Rules::WAIT_AFTER_RESET));
        Ok(match job {
            Job::CheckLimit => {
                // The last decision that a limit allows still gets its whole period.
                let is_over =
                    !rules.has(Rules::LIMIT_DECISIONS) || state.wants_decision(rules, step);
                if state.is_at_limit(rules) && is_over {
                    state.ending.get_or_insert(Ending::Interrupted);
                }
                let wants_look = state.is_training && state.ending == Some(Ending::Interrupted);
                wants_look.then_some(AgentTask::Observe)
            }
            Job::End if state.ending.is_some() || state.has_ended => {
                self.apply_ending(agent)?;
                take(&mut find(&mut self.agents, agent)?.has_ended).then_some(AgentTask::Ended)
            }
            Job::Begin if state.began_at.is_none() => {
                (state.steps, state.decisions, state.episode_return) = (0, 0, 0.0);
                (state.began_at, state.past_tickets) = (Some(step), role.last_ticket);
                self.resetting = Some(agent);
                Some(AgentTask::Begin)
            }
            Job::Observe
                if is_playing && state.wants_decision(rules, step) && !state.is_at_limit(rules) =>
            {
                (state.is_requested, state.is_due, state.has_observed) =
                    (false, true, skips_observing);
                state.allowed.clear();
                (!skips_observing).then_some(AgentTask::Observe)
            }
            Job::Mask if state.is_ready() && !skips_observing => Some(AgentTask::Mask),
            Job::ChooseBefore if state.is_ready() && is_human && !skips_observing => {
                state.discrete.clear();
                state.continuous.clear();
                Some(AgentTask::Choose)
            }
            Job::ChooseAfter if skips_observing && state.has_new_action() => {
                Some(AgentTask::Choose)
            }
            Job::Act if is_playing => {
                let repeats =
                    state.period > 0 && !rules.has(Rules::ACT_ONCE) && state.has_decided();
                let task = state.has_new_action().then_some(AgentTask::Act);
                state.steps += 1;
                state.steps_since_decision += 1;
                task.or(repeats.then_some(AgentTask::Repeat))
            }
            _ => None,
        })
    }
}
