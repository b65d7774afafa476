//! From many agents' observations to their actions.

use std::{borrow::Cow, ops::Range};

use base::error::{Error, Result};
use base::random::Random;
use nn::actions::ActionSpace;
use parking_lot::Mutex;

use super::info::{PolicyInfo, PolicyOptions, Tool};
use super::own::Runner;
use super::recognise::{self, DUMMY_STATE, MASKS, MEMORY_IN, MEMORY_OUT};
use crate::contents::{INPUT, Model, OUTPUT};
use crate::runtime::{Backend, Feed, RuntimeOptions, Session};

/// What some agents do. Each list holds the first agent's values, then the second's, and so on.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Actions {
    /// The choice in each branch.
    pub discrete: Vec<u32>,
    /// From -1 to 1, except from Stable-Baselines3, whose bounds are not in its files.
    pub continuous: Vec<f32>,
    /// What to pass as `memory` at each agent's next decision.
    pub memory: Vec<f32>,
}

pub fn check_length(name: &str, length: usize, agents: usize, width: usize) -> Result<()> {
    if length == agents * width {
        return Ok(());
    }
    Err(Error::argument(format!(
        "the {name} have {length} values. Give {width} for each of the {agents} agents."
    )))
}

/// `agent` gives the name of the agent at each place.
pub fn check_finite(
    name: &str,
    values: &[f32],
    width: usize,
    agent: impl Fn(usize) -> u64,
) -> Result<()> {
    // A pass with no early exit is vectorised.
    if values.iter().fold(true, |all, value| all & value.is_finite()) {
        return Ok(());
    }
    let at = values.iter().position(|value| !value.is_finite()).unwrap_or(0);
    let (agent, index, value) = (agent(at / width), at % width, values[at]);
    Err(Error::argument(format!("agent {agent}: {name} {index} is {value}. Give finite numbers.")))
}

pub fn check_masks(
    allowed: &[bool],
    branches: &[usize],
    agent: impl Fn(usize) -> u64,
) -> Result<()> {
    for (place, mut flags) in allowed.chunks(branches.iter().sum::<usize>().max(1)).enumerate() {
        for (branch, &size) in branches.iter().enumerate() {
            if !flags.split_off(..size).is_some_and(|flags| flags.contains(&true)) {
                let cause = format!("agent {}: branch {branch} is all masked.", agent(place));
                return Err(Error::argument(format!("{cause} Allow one choice.")));
            }
        }
    }
    Ok(())
}

/// Some agents' share of a list that has `width` values for each.
fn share<'a, T>(values: &'a [T], agents: &Range<usize>, width: usize) -> &'a [T] {
    &values[agents.start * width..agents.end * width]
}

/// `values`, or if there are none, `length` of `default`.
fn or_filled<T: Clone>(values: &[T], default: T, length: usize) -> Cow<'_, [T]> {
    if values.is_empty() { vec![default; length].into() } else { values.into() }
}

#[derive(Debug)]
enum Engine {
    Builtin(Box<Runner>),
    Session(Session),
}

/// A policy that is ready to act. Threads that share one take turns.
#[derive(Debug)]
pub struct Policy {
    info: PolicyInfo,
    engine: Engine,
    /// What is drawn here from the network's outputs, and not chosen inside its graph.
    drawn: ActionSpace,
    /// `None` if it is deterministic.
    random: Option<Mutex<Random>>,
}

impl Policy {
    /// Loads a model file. Another tool's needs a backend of ONNX Runtime, or a fallback to one.
    pub fn from_bytes(
        model: impl AsRef<[u8]>,
        options: &PolicyOptions,
        runtime: &RuntimeOptions,
    ) -> Result<Self> {
        let info = recognise::policy(model.as_ref(), options)?;
        let is_ours = info.tool == Tool::Levelsmith;
        let engine = match runtime.open(model.as_ref(), is_ours)? {
            Some(session) => Engine::Session(session),
            None => Engine::Builtin(Box::new(Runner::new(Model::from_bytes(model.as_ref())?))),
        };
        let branches =
            if info.wiring.choices.is_none() { info.branches.clone() } else { Vec::new() };
        let drawn = ActionSpace { branches, continuous: if is_ours { info.continuous } else { 0 } };
        let random = (!options.deterministic && !info.wiring.is_greedy)
            .then(|| Mutex::new(Random::new(options.seed)));
        Ok(Self { info, engine, drawn, random })
    }

    /// What it takes and gives.
    pub fn info(&self) -> &PolicyInfo {
        &self.info
    }

    /// The backend in use.
    pub fn backend(&self) -> Backend {
        match &self.engine {
            Engine::Builtin(_) => Backend::Builtin,
            Engine::Session(session) => session.backend(),
        }
    }

    /// Decides for as many agents as `observations` holds: each one's inputs in turn, joined.
    ///
    /// `allowed` has a flag for every choice of every branch, or is empty to allow all. `memory` is
    /// from each agent's last decision, with zeros at the start of an episode; empty means all
    /// zeros.
    pub fn act(&self, observations: &[f32], allowed: &[bool], memory: &[f32]) -> Result<Actions> {
        let (info, width, masks) =
            (&self.info, self.info.observation_length(), self.info.mask_length());
        let (agents, place) = (observations.len().div_ceil(width), |place| place as u64);
        check_length("observations", observations.len(), agents, width)?;
        check_finite("observation", observations, width, place)?;
        let allowed = or_filled(allowed, true, agents * masks);
        let memory = or_filled(memory, 0.0, agents * info.memory);
        check_length("masks", allowed.len(), agents, masks)?;
        check_masks(&allowed, &info.branches, place)?;
        check_length("memories", memory.len(), agents, info.memory)?;
        check_finite("memory", &memory, info.memory, place)?;

        let mut actions = Actions::default();
        let at_once = if info.wiring.takes_one_agent { 1 } else { agents.max(1) };
        for agents in (0..agents).step_by(at_once).map(|first| first..first + at_once) {
            let observations = share(observations, &agents, width);
            let allowed = share(&allowed, &agents, masks);
            let mut numbers = vec![0.0; at_once * self.number_width()];
            match &self.engine {
                Engine::Builtin(runner) => runner.run(observations, &mut numbers),
                Engine::Session(session) => {
                    let memory = share(&memory, &agents, info.memory);
                    self.run(session, (observations, allowed, memory), &mut numbers, &mut actions)?;
                }
            }
            self.interpret(&numbers, allowed, &mut actions);
        }
        Ok(actions)
    }

    /// What is drawn from, then any continuous actions that are taken as they are.
    fn number_width(&self) -> usize {
        self.drawn.outputs() + self.info.continuous - self.drawn.continuous
    }

    /// Fills `numbers`, and appends what the graph itself chose and remembered.
    fn run(
        &self,
        session: &Session,
        (observations, allowed, memory): (&[f32], &[bool], &[f32]),
        numbers: &mut [f32],
        actions: &mut Actions,
    ) -> Result<()> {
        let (info, width) = (&self.info, self.info.observation_length());
        let count = observations.len() / width;
        let feed = |name, shape: &[usize], values| Feed {
            name,
            shape: [&[count], shape].concat(),
            values,
        };
        if info.tool == Tool::Levelsmith {
            return session.run(&[feed(INPUT, &[width], observations)], &mut [(OUTPUT, numbers)]);
        }
        let mut inputs = vec![Vec::new(); info.observations.len()];
        for mut values in observations.chunks(width) {
            for (input, observation) in inputs.iter_mut().zip(&info.observations) {
                input.extend(values.split_off(..observation.length()).unwrap_or_default());
            }
        }
        let (masks, zeros): (Vec<f32>, _) =
            (allowed.iter().copied().map(f32::from).collect(), vec![0.0; count]);
        let named = info.observations.iter().zip(&inputs);
        let mut feeds = Vec::from_iter(named.map(|(it, values)| feed(&it.name, &it.shape, values)));
        feeds.extend((info.tool == Tool::GodotRl).then(|| feed(DUMMY_STATE, &[], &zeros)));
        if info.tool == Tool::MlAgents && info.takes_masks {
            feeds.push(feed(MASKS, &[info.mask_length()], &masks));
        }
        feeds.extend((info.memory > 0).then(|| feed(MEMORY_IN, &[1, info.memory], memory)));

        let chosen = info.branches.len() - self.drawn.branches.len();
        let [mut choices, mut memory] = [chosen, info.memory].map(|width| vec![0.0; count * width]);
        let names = [
            info.wiring.choices.as_deref(),
            info.wiring.numbers.as_deref(),
            (info.memory > 0).then_some(MEMORY_OUT),
        ];
        let outputs = names.into_iter().zip([&mut choices[..], numbers, &mut memory]);
        let outputs = outputs.filter_map(|(name, buffer)| Some((name?, buffer)));
        session.run(&feeds, &mut Vec::from_iter(outputs))?;
        actions.discrete.extend(choices.into_iter().map(|choice| choice as u32));
        actions.memory.extend(memory);
        Ok(())
    }

    fn interpret(&self, numbers: &[f32], allowed: &[bool], actions: &mut Actions) {
        let logits = self.drawn.logits();
        let mut random = self.random.as_ref().map(|random| random.lock());
        let mut scratch = vec![0.0; logits + self.drawn.draw_length()];
        let (chances, draw) = scratch.split_at_mut(logits);
        let bound = if self.info.tool == Tool::StableBaselines3 { f32::INFINITY } else { 1.0 };
        for (agent, numbers) in numbers.chunks(self.number_width().max(1)).enumerate() {
            let (outputs, values) = numbers.split_at(self.drawn.outputs());
            let allowed = share(allowed, &(agent..agent + 1), logits);
            self.drawn.draw(outputs, allowed, random.as_deref_mut(), chances, draw);
            self.drawn.deliver(draw, &mut actions.discrete, &mut actions.continuous);
            actions.continuous.extend(values.iter().map(|value| value.clamp(-bound, bound)));
        }
    }
}
