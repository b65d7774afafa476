//! Who decides for each role, and the learner and policies that do. It knows nothing of the engine.

use std::collections::{HashMap, VecDeque};

use levelsmith::{
    Decisions, Policy, PolicyOptions, RoleStatistics, RuntimeOptions, Scene, SceneOptions,
};

use super::agent::{Credit, Ending, News};
use crate::errors::{Failure, Result};

/// The episodes that a mean is taken over, as in training.
const RECENT_EPISODES: usize = 100;

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Human,
    Train,
    Infer,
}

#[derive(Clone)]
pub struct Shape {
    pub observations: usize,
    pub branches: Vec<usize>,
    pub continuous: usize,
    /// The names of the auxiliary inputs, in the order in which they follow the observations.
    pub auxiliary: Vec<String>,
    pub has_ghost: bool,
}

/// How a role has done since its mode was set.
#[derive(Default)]
pub struct Tally {
    pub decisions: u64,
    pub episodes: u64,
    /// Each episode's return and length.
    recent: VecDeque<[f64; 2]>,
}

impl Tally {
    /// The mean return and length; NaN before the first episode.
    pub fn means(&self) -> [f64; 2] {
        [0, 1].map(|at| self.recent.iter().map(|it| it[at]).sum::<f64>() / self.recent.len() as f64)
    }
}

pub struct Part {
    pub name: String,
    pub shape: Shape,
    /// `None` until the first step.
    pub mode: Option<Mode>,
    pub policy: Option<Policy>,
    pub tally: Tally,
    /// What a recurrent policy remembers for each agent.
    memories: HashMap<u64, Vec<f32>>,
}

impl Part {
    pub fn new(name: String, shape: Shape) -> Self {
        Self {
            name,
            shape,
            mode: None,
            policy: None,
            tally: Tally::default(),
            memories: HashMap::new(),
        }
    }

    pub fn load(
        &mut self,
        model: &[u8],
        mut options: PolicyOptions,
        runtime: &RuntimeOptions,
    ) -> Result {
        // The file's own branches are compared below, where the message can name the cure.
        let is_told = levelsmith::PolicyInfo::from_bytes(model)?.branches.iter().all(|&it| it == 0);
        options.branches = if is_told { self.shape.branches.clone() } else { Vec::new() };
        let (wanted, policy) = (&self.shape, Policy::from_bytes(model, &options, runtime)?);
        let info = policy.info();
        for (property, found, wanted) in [
            (
                "observations",
                (info.observation_length() as i64 - wanted.auxiliary.len() as i64).to_string(),
                wanted.observations.to_string(),
            ),
            ("branches", format!("{:?}", info.branches), format!("{:?}", wanted.branches)),
            ("continuous", info.continuous.to_string(), wanted.continuous.to_string()),
        ] {
            if found != wanted {
                return Err(Failure::argument(format!(
                    "its {property} is {wanted}, but its policy was trained with {found}. Change the role, or train again."
                )));
            }
        }
        self.policy = Some(policy);
        Ok(())
    }

    fn infer(
        &mut self,
        agents: &[u64],
        observations: &[f32],
        allowed: &[bool],
        out: &mut Decisions,
    ) -> Result {
        let Some(policy) = &self.policy else { return Ok(()) };
        let (width, blank) = (policy.info().memory, vec![0.0; policy.info().memory]);
        let memory: Vec<f32> =
            agents.iter().flat_map(|it| self.memories.get(it).unwrap_or(&blank)).copied().collect();
        let allowed = if policy.info().takes_masks { allowed } else { &[] };
        let actions = policy.act(observations, allowed, &memory)?;
        self.memories
            .extend(agents.iter().copied().zip(actions.memory.chunks(width.max(1)).map(Vec::from)));
        (out.discrete, out.continuous, out.tickets) =
            (actions.discrete, actions.continuous, vec![0; agents.len()]);
        Ok(())
    }
}

pub struct Director {
    pub parts: Vec<Part>,
    description: String,
    options: SceneOptions,
    /// Opened when a role first trains.
    pub scene: Option<Scene>,
}

impl Director {
    pub fn new(parts: Vec<Part>, description: String, options: SceneOptions) -> Self {
        Self { parts, description, options, scene: None }
    }

    /// The role's agents must have been forgotten, and must start new episodes.
    pub fn set_mode(&mut self, role: usize, mode: Mode) -> Result {
        if mode == Mode::Train && self.scene.is_none() {
            let opened = Scene::open(&self.description, &self.options).map_err(Failure::from);
            // The user never saw the description, so a place in it would only mislead.
            self.scene =
                Some(opened.map_err(|failure| match failure.message.split_once(": ") {
                    Some((place, cause)) if place.starts_with("line ") => {
                        Failure::argument(cause).at("the trainer's settings")
                    }
                    _ => failure,
                })?);
        }
        (self.parts[role].mode, self.parts[role].tally) = (Some(mode), Tally::default());
        let Some(scene) = &mut self.scene else { return Ok(()) };
        // A schedule would wait for ever on a role that is not training.
        let trains = |part: &Part| part.mode == Some(Mode::Train);
        let is_scheduled = self.parts.iter().all(trains);
        for (role, part) in self.parts.iter().enumerate() {
            scene.set_learning(role, (!is_scheduled).then(|| trains(part)))?;
        }
        Ok(())
    }

    fn learner(&mut self, role: usize) -> Option<&mut Scene> {
        self.scene.as_mut().filter(|_| self.parts[role].mode == Some(Mode::Train))
    }

    /// In human mode it only counts the decisions, and gives zeros.
    pub fn decide(
        &mut self,
        role: usize,
        agents: &[u64],
        observations: &[f32],
        allowed: &[bool],
    ) -> Result<Decisions> {
        let mut decisions = Decisions::default();
        match self.parts[role].mode {
            Some(Mode::Infer) => {
                let part = &mut self.parts[role];
                part.infer(agents, observations, allowed, &mut decisions)
                    .map_err(|failure| failure.at(format_args!("role {:?}", part.name)))?
            }
            _ => match self.learner(role) {
                Some(scene) => scene.decide(role, agents, observations, allowed, &mut decisions)?,
                None => {
                    let shape = &self.parts[role].shape;
                    decisions.discrete = vec![0; agents.len() * shape.branches.len()];
                    decisions.continuous = vec![0.0; agents.len() * shape.continuous];
                    decisions.tickets = vec![0; agents.len()];
                }
            },
        }
        self.parts[role].tally.decisions += agents.len() as u64;
        Ok(decisions)
    }

    pub fn reward(&mut self, role: usize, agent: u64, news: &News) -> Result {
        let Some(scene) = self.learner(role) else { return Ok(()) };
        let latest = (news.reward != 0.0).then_some((0, Credit::Reward(news.reward)));
        for &(ticket, ref credit) in latest.iter().chain(&news.credits) {
            match credit {
                Credit::Reward(amount) => scene.reward(role, &[agent], &[*amount], &[ticket]),
                Credit::Signal(name, amount) => {
                    scene.signal(role, agent, name, *amount, ticket).map(drop)
                }
                Credit::Variety(transition) => {
                    scene.reward_variety(role, agent, transition, ticket).map(drop)
                }
                Credit::Ghost { has_passed } => {
                    scene.report_ghost(role, agent, *has_passed, ticket).map(drop)
                }
            }?;
        }
        Ok(())
    }

    /// Before a decision, takes the auxiliary inputs that an agent has been given, which may be none.
    pub fn steer(
        &mut self,
        role: usize,
        agent: u64,
        given: &[f32],
        observations: &mut Vec<f32>,
    ) -> Result {
        let count = self.parts[role].shape.auxiliary.len();
        match self.learner(role) {
            Some(scene) => scene.set_auxiliary(role, agent, given)?,
            None => {
                observations.extend(given.iter().copied().chain(std::iter::repeat(0.0)).take(count))
            }
        }
        Ok(())
    }

    /// After it: the auxiliary inputs that were used, and whether a ghost is wanted.
    pub fn wishes(
        &mut self,
        role: usize,
        agent: u64,
        mut given: Vec<f32>,
    ) -> Result<(Vec<f32>, bool)> {
        let (count, has_ghost) =
            (self.parts[role].shape.auxiliary.len(), self.parts[role].shape.has_ghost);
        given.resize(count, 0.0);
        let Some(scene) = self.learner(role) else { return Ok((given, false)) };
        Ok((
            if count > 0 { scene.auxiliary(role, agent)? } else { given },
            has_ghost && scene.wants_ghost(role)?,
        ))
    }

    /// `last` is what an interrupted agent observes now, or is empty.
    pub fn finish(
        &mut self,
        role: usize,
        agent: u64,
        ending: Ending,
        last: &[f32],
        result: [f64; 2],
    ) -> Result {
        let Part { tally, memories, .. } = &mut self.parts[role];
        memories.remove(&agent);
        tally.episodes += 1;
        tally.recent.push_front(result);
        tally.recent.truncate(RECENT_EPISODES);
        match (self.learner(role), ending) {
            (Some(scene), Ending::Ended) => scene.end(role, &[agent])?,
            (Some(scene), Ending::Interrupted) => scene.interrupt(role, &[agent], last)?,
            (None, _) => {}
        }
        Ok(())
    }

    pub fn forget(&mut self, role: usize, agent: u64) -> Result {
        self.parts[role].memories.remove(&agent);
        Ok(self.scene.as_mut().map_or(Ok(()), |scene| scene.remove(role, &[agent]))?)
    }

    pub fn learning(&mut self, role: usize) -> Result<Option<RoleStatistics>> {
        Ok(self.learner(role).map(|scene| scene.statistics(role)).transpose()?)
    }
}
