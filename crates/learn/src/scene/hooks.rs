//! The calls that a host makes as its simulation runs.

use std::time::{Duration, Instant};

use base::error::{Error, Result, find, quoted};
use nn::actions::ActionSpace;

use super::actor::{Actor, ActorState, Scratch};
use super::description::{Phase, Turn};
use super::options::{Decisions, RoleStatistics};
use super::updater::{Snapshot, Task, Updater};
use crate::{environment::Outcome, learner::Statistics, lock::Lock, run::Progress};

/// Short, because an editor's Stop button kills the game with no last save.
const SAVE_PERIOD: Duration = Duration::from_secs(5);
/// While a worker is busy, decisions pile up to this many updates' worth, and are then dropped.
const MOST_BACKLOG: usize = 4;

/// One role.
pub(super) struct Part {
    pub(super) actor: Actor,
    pub(super) scratch: Scratch,
    pub(super) is_updating: bool,
    /// The share of its learning that is over, if the owner and not its `steps` says so.
    pub(super) done: Option<f32>,
    /// An update that finished while the role was frozen.
    pub(super) waiting: Option<(Vec<f32>, Statistics)>,
}

/// Roles that learn from a simulation which the host runs.
///
/// Agents are named by numbers of the host's choice, within each role. A call that is refused
/// changes nothing. Dropping a scene saves it, if it has a folder, and waits for its threads.
pub struct Scene {
    pub(super) parts: Vec<Part>,
    pub(super) schedule: Vec<Phase>,
    pub(super) turn: Turn,
    pub(super) updater: Updater,
    /// `None` if there is no folder.
    pub(super) saved_at: Option<Instant>,
    /// What has gone wrong in the updater since the host was last told.
    pub(super) trouble: Option<Error>,
    /// Last, so that it is held until the worker has ended.
    pub(super) _lock: Option<Lock>,
}

impl Scene {
    /// The number by which other calls name a role: its place in the description.
    pub fn role(&self, name: &str) -> Result<usize> {
        let names = self.parts.iter().map(|part| &*part.actor.plan.role.name);
        find("role", name, names).map_err(Error::argument)
    }

    /// Runs `call` on a role, and names the role in any error.
    pub(super) fn with<T>(
        &mut self,
        role: usize,
        call: impl FnOnce(&mut Part) -> Result<T>,
    ) -> Result<T> {
        let count = self.parts.len();
        let part = self.parts.get_mut(role).ok_or_else(|| {
            Error::argument(format!("there is no role {role}. Use one below {count}."))
        })?;
        call(part)
            .map_err(|error| error.at(format_args!("role {}", quoted(&part.actor.plan.role.name))))
    }

    /// The lengths of one agent's observations, and what `read` makes of its actions.
    #[doc(hidden)]
    pub fn shape<T>(
        &mut self,
        role: usize,
        read: impl FnOnce(usize, &ActionSpace) -> T,
    ) -> Result<T> {
        self.with(role, |part| Ok(read(part.actor.plan.observed(), &part.actor.plan.role.actions)))
    }

    /// Asks what some agents do. One that is new, or whose episode is over, starts an episode.
    ///
    /// `observations` holds each agent's in turn. `allowed` has a flag for every choice of every
    /// branch of every agent, or is empty to allow all.
    pub fn decide(
        &mut self,
        role: usize,
        agents: &[u64],
        observations: &[f32],
        allowed: &[bool],
        decisions: &mut Decisions,
    ) -> Result<()> {
        self.with(role, |part| {
            part.actor.decide(&mut part.scratch, agents, observations, allowed, decisions)
        })?;
        self.hand_over(role);
        self.collect(false);
        if self.phase().is_some_and(|phase| phase.learners.contains(&role)) {
            self.turn.steps += agents.len() as u64;
            self.follow_schedule();
        }
        self.save_if_due();
        Ok(())
    }

    /// Adds a reward for each agent: to the decision with that ticket, or if the ticket is 0 or
    /// there are no tickets, to its latest.
    pub fn reward(
        &mut self,
        role: usize,
        agents: &[u64],
        rewards: &[f32],
        tickets: &[u64],
    ) -> Result<()> {
        self.with(role, |part| part.actor.reward(agents, rewards, tickets))
    }

    /// Ends episodes in which nothing more can be earned.
    pub fn end(&mut self, role: usize, agents: &[u64]) -> Result<()> {
        self.with(role, |part| part.actor.finish(&mut part.scratch, agents, Outcome::Ended, &[]))
    }

    /// Stops episodes that could have gone on, as at a time limit. What they would have earned is
    /// estimated from `observations`, or if there are none, from each agent's last.
    pub fn interrupt(&mut self, role: usize, agents: &[u64], observations: &[f32]) -> Result<()> {
        self.with(role, |part| {
            part.actor.finish(&mut part.scratch, agents, Outcome::Interrupted, observations)
        })
    }

    /// Forgets agents that have left for good. Their decisions are still learnt from.
    pub fn remove(&mut self, role: usize, agents: &[u64]) -> Result<()> {
        self.with(role, |part| {
            agents.iter().for_each(|&agent| part.actor.remove(agent));
            Ok(())
        })
    }

    /// Makes a role learn, or freezes it, from now on. `None` hands it back to the schedule.
    pub fn set_learning(&mut self, role: usize, is_learning: Option<bool>) -> Result<()> {
        self.with(role, |_| Ok(()))?;
        self.parts[role].actor.state.forced = is_learning;
        self.follow_schedule();
        Ok(())
    }

    /// How a role is doing. It never waits. A file that could not be written is reported here,
    /// once for each try; learning goes on.
    pub fn statistics(&mut self, role: usize) -> Result<RoleStatistics> {
        self.save_if_due();
        self.collect(false);
        let statistics = self.with(role, |part| Ok(part.actor.statistics()))?;
        self.trouble.take().map_or(Ok(statistics), Err)
    }

    /// A role's model file, for `Policy`: the latest, or the one with the highest
    /// mean return so far.
    pub fn export(&mut self, role: usize, best: bool) -> Result<Vec<u8>> {
        self.with(role, |part| Ok(part.actor.export(best)))
    }

    /// Waits for updates under way, then writes the checkpoint and each role's best model. That
    /// also happens every 5 seconds, with no waiting.
    pub fn save(&mut self) -> Result<()> {
        self.saved_at.ok_or_else(|| {
            Error::argument("this scene has nowhere to be saved. Open it with a folder.")
        })?;
        self.collect(true);
        let earlier = self.trouble.take();
        self.start_saving();
        self.collect(true);
        std::mem::replace(&mut self.trouble, earlier).map_or(Ok(()), Err)
    }

    /// What a checkpoint holds, for an owner that keeps it in a file of its own. It must be in step.
    #[doc(hidden)]
    pub fn snapshot(&self) -> Result<Snapshot> {
        let actors = self.parts.iter().map(|part| part.actor.clone()).collect();
        let workspace = self.updater.workspace().expect("a run's scene is in step");
        workspace.snapshot(actors, self.turn, true).map(Snapshot)
    }

    #[doc(hidden)]
    pub fn set_done(&mut self, role: usize, done: f32) {
        self.parts[role].done = Some(done);
    }

    /// The generations that a role has judged. `None` if it does not evolve.
    #[doc(hidden)]
    pub fn generation(&self, role: usize) -> Option<u64> {
        Some(self.parts[role].actor.state.breeder.as_ref()?.population.generation)
    }

    /// Fills in the figures of a role's learner.
    #[doc(hidden)]
    pub fn report(&self, role: usize, progress: &mut Progress) {
        let ActorState { health, breeder, .. } = &self.parts[role].actor.state;
        progress.set_health(*health);
        breeder.iter().for_each(|it| progress.set_fitness(it.population.fitness));
    }

    #[doc(hidden)]
    pub fn is_learning(&self, role: usize) -> bool {
        self.parts[role].actor.state.is_learning
    }

    /// Saves for the last time, if there is a folder.
    #[doc(hidden)]
    pub fn close(&mut self) -> Result<()> {
        let saved = if self.saved_at.is_some() { self.save() } else { Ok(()) };
        self.saved_at = None;
        saved
    }

    fn save_if_due(&mut self) {
        if self.saved_at.is_some_and(|time| time.elapsed() >= SAVE_PERIOD) {
            self.start_saving();
        }
    }

    fn start_saving(&mut self) {
        self.saved_at = Some(Instant::now());
        let actors = self.parts.iter().map(|part| part.actor.clone()).collect();
        self.updater.submit(Task::Save(actors, self.turn));
    }

    /// Passes a role's ready decisions on, once there are enough.
    fn hand_over(&mut self, role: usize) {
        let Part { actor, is_updating, done, .. } = &mut self.parts[role];
        let (state, enough) = (&mut actor.state, actor.plan.update_every);
        let (ready, is_behind) = (state.agents.ready, state.is_learning && *is_updating);
        if ready < if is_behind { MOST_BACKLOG * enough } else { enough } {
            return;
        }
        let trajectories = state.agents.take_ready(&actor.spaces);
        if is_behind {
            state.dropped += ready as u64;
        } else if state.is_learning && state.breeder.is_none() {
            let planned = actor.plan.steps.map(|steps| state.learnt as f32 / steps as f32);
            let done = done.or(planned).unwrap_or(0.0);
            self.updater.submit(Task::Update { role, trajectories, done });
            state.learnt += ready as u64;
            *is_updating = true;
        }
        if self.saved_at.is_some() {
            self.updater.submit(Task::Log(actor.plan.role.name.clone(), actor.statistics()));
        }
    }

    fn collect(&mut self, waits: bool) {
        while let Some(answer) = self.updater.answer(waits) {
            match answer {
                Ok(Some((role, parameters, health))) => {
                    self.parts[role].waiting = Some((parameters, health))
                }
                Ok(None) => {}
                Err(error) => self.trouble = Some(error),
            }
        }
        for part in self.parts.iter_mut().filter(|part| part.actor.state.is_learning) {
            if let Some((parameters, health)) = part.waiting.take() {
                part.actor.install(parameters, health);
                part.is_updating = false;
            }
        }
    }

    fn phase(&self) -> Option<&Phase> {
        self.schedule.get(self.turn.phase % self.schedule.len().max(1))
    }

    pub(super) fn follow_schedule(&mut self) {
        if self.phase().is_some_and(|phase| self.turn.steps >= phase.steps) {
            self.turn = Turn { phase: self.turn.phase + 1, steps: 0 };
        }
        for role in 0..self.parts.len() {
            let is_scheduled = self.phase().is_none_or(|phase| phase.learners.contains(&role));
            let state = &mut self.parts[role].actor.state;
            state.is_learning = state.forced.unwrap_or(is_scheduled);
        }
    }
}

impl Drop for Scene {
    fn drop(&mut self) {
        // An owner who wanted the outcome would have saved it.
        let _ = self.close();
    }
}
