//! The loop's side of training: its scene, which is opened on first use.

use std::sync::Arc;

use super::agent::{AgentState, Ending};
use super::{AgentLoop, AgentRules, Credit, RoleMode, find};
use crate::scene::{Decisions, Resume, Scene, SceneOptions};
use base::error::{Error, Result};
use model::policy::Policy;

#[derive(Default)]
pub struct Training {
    description: Vec<u8>,
    options: SceneOptions,
    pub scene: Option<Scene>,
    decisions: Decisions,
}

impl Training {
    pub fn new(description: &[u8]) -> Self {
        Self { description: description.to_vec(), ..Self::default() }
    }

    fn open(&mut self) -> Result<&mut Scene> {
        match &mut self.scene {
            Some(scene) => Ok(scene),
            none => Ok(none.insert(Scene::open(&self.description, &self.options)?)),
        }
    }

    /// Returns what the learner has made a signal, a transition or a ghost worth.
    pub fn credit(&mut self, role: usize, agent: u64, credit: Credit, ticket: u64) -> Result<f32> {
        let Some(scene) = &mut self.scene else { return Ok(0.0) };
        match credit {
            Credit::Reward(it) => {
                scene.reward(role, &[agent], &[it as f32], &[ticket]).map(|()| 0.0)
            }
            Credit::Signal(name, amount) => scene.signal(role, agent, name, amount, ticket),
            Credit::Variety(transition) => scene.reward_variety(role, agent, transition, ticket),
            Credit::Ghost(has_passed) => scene.report_ghost(role, agent, has_passed, ticket),
        }
    }

    pub fn finish(&mut self, agent: u64, state: &AgentState, ending: Ending) -> Result<()> {
        let Some(scene) = self.scene.as_mut().filter(|_| state.is_training) else { return Ok(()) };
        let last_look = if state.has_observed { &state.observations[..] } else { &[] };
        match ending {
            Ending::Ended => scene.end(state.role, &[agent]),
            Ending::Interrupted => scene.interrupt(state.role, &[agent], last_look),
        }
    }
}

impl AgentLoop {
    /// Says how to train. The options are read when the scene opens.
    pub fn with_training(mut self, options: &SceneOptions) -> Result<Self> {
        if options.resume == Resume::MidEpisode {
            return Err(Error::argument(
                "a loop cannot resume in mid-episode. Start new episodes.",
            ));
        }
        self.training.options = options.clone();
        Ok(self)
    }

    /// The scene that trains the roles, if it has been opened: for statistics, export and saving.
    pub fn scene(&mut self) -> Option<&mut Scene> {
        self.training.scene.as_mut()
    }

    /// The same, opened now and not at the first decision in training.
    pub fn open_scene(&mut self) -> Result<&mut Scene> {
        if self.training.scene.is_none() {
            self.training.open()?;
            self.pass_learning()?;
        }
        self.training.open()
    }

    pub(super) fn pass_learning(&mut self) -> Result<()> {
        let Some(scene) = &mut self.training.scene else { return Ok(()) };
        // A schedule would wait for ever on a role that is not training.
        let is_suspended = self.rules.has(AgentRules::SUSPEND_SCHEDULE)
            && self.roles.iter().any(|role| role.mode != RoleMode::Train);
        self.roles.iter().enumerate().try_for_each(|(place, role)| {
            let unscheduled = is_suspended.then_some(role.mode == RoleMode::Train);
            scene.set_learning(place, role.is_learning.or(unscheduled))
        })
    }

    pub(super) fn load_learnt(&mut self, role: usize) -> Result<()> {
        let state = &mut self.roles[role];
        if let (None, None, Some(scene)) = (&state.policy, &state.learnt, &mut self.training.scene)
            && scene.statistics(role)?.decisions > 0
        {
            let model = scene.export(role, false)?;
            let policy = Policy::from_bytes(model, &Default::default(), &Default::default())?;
            state.learnt = Some(Arc::new(policy));
        }
        Ok(())
    }

    pub(super) fn train(&mut self, role: usize) -> Result<()> {
        self.open_scene()?;
        self.gather(role, None);
        let mut decisions = std::mem::take(&mut self.training.decisions);
        let (scene, batch) = (self.training.open()?, &self.batch);
        // Auxiliary inputs are fixed at an episode's first decision.
        let draws = |state: &AgentState| !state.is_training && !state.auxiliary.is_empty();
        for agent in batch.agents.iter().filter(|agent| draws(&self.agents[agent])) {
            scene.set_auxiliary(role, *agent, &self.agents[agent].given_auxiliary)?;
        }
        scene.decide(role, &batch.agents, &batch.observations, &batch.allowed, &mut decisions)?;
        for &agent in &batch.agents {
            let state = find(&mut self.agents, agent)?;
            if draws(state) {
                state.auxiliary = scene.auxiliary(role, agent)?;
            }
            state.wants_ghost = self.roles[role].has_ghost && scene.wants_ghost(role)?;
        }
        self.deliver(role, (&decisions.discrete, &decisions.continuous), &[], &decisions.tickets)?;
        self.training.decisions = decisions;
        Ok(())
    }
}
