//! Policies that act for agents: our own roles on any backend, and other tools' on ONNX Runtime.

mod act;
mod graph;
mod mind;
mod own;
mod recognise;

use parking_lot::Mutex;
use serde_json::json;

use super::Model;
use super::runtime::{Backend, RuntimeOptions, Session};
pub use act::Actions;
pub use act::{check_finite, check_length, check_masks};
use base::error::Result;
use base::random::Random;
pub use mind::Mind;
use nn::actions::ActionSpace;
pub use own::Role;

/// The tool that exported a policy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Tool {
    /// Unity's ML-Agents, model version 3.
    MlAgents,
    /// Godot RL Agents.
    GodotRl,
    /// Stable-Baselines3, by the export in its documentation.
    StableBaselines3,
    /// A role that was trained in a scene.
    Levelsmith,
}

impl Tool {
    /// Its usual name.
    pub fn name(self) -> &'static str {
        ["ML-Agents", "godot_rl", "Stable-Baselines3", "Levelsmith"][self as usize]
    }
}

/// One of a policy's inputs.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Observation {
    /// Its name in the model.
    pub name: String,
    /// Its shape for one agent. An image is channels, rows, columns.
    pub shape: Vec<usize>,
}

impl Observation {
    #[doc(hidden)]
    pub fn new(name: &str, shape: Vec<usize>) -> Self {
        Self { name: name.to_owned(), shape }
    }

    #[doc(hidden)]
    pub fn length(&self) -> usize {
        self.shape.iter().fold(1, |length, &side| side.saturating_mul(length))
    }
}

/// What a policy takes and gives, for one agent.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PolicyInfo {
    /// The tool that exported it.
    pub tool: Tool,
    /// Its inputs, in the order in which [`Policy::act`] wants them.
    pub observations: Vec<Observation>,
    /// The number of choices in each discrete action; 0 where the file does not say.
    pub branches: Vec<usize>,
    /// The number of continuous actions.
    pub continuous: usize,
    /// The number of values that it remembers between decisions.
    pub memory: usize,
    /// Whether it can be told which choices are allowed.
    pub takes_masks: bool,
    wiring: recognise::Wiring,
}

impl PolicyInfo {
    /// Reads a model's description. This needs no ONNX Runtime.
    pub fn from_bytes(model: impl AsRef<[u8]>) -> Result<Self> {
        recognise::policy(model.as_ref(), &PolicyOptions::default())
    }

    /// The number of values in all of one agent's observations.
    pub fn observation_length(&self) -> usize {
        self.observations.iter().map(Observation::length).fold(0, usize::saturating_add)
    }

    /// The number of flags in one agent's masks.
    pub fn mask_length(&self) -> usize {
        if self.takes_masks { self.branches.iter().sum() } else { 0 }
    }

    /// The same as a JSON object.
    pub fn to_json(&self) -> String {
        let inputs =
            self.observations.iter().map(|it| json!({ "name": it.name, "shape": it.shape }));
        let description = json!({
            "tool": self.tool.name(),
            "observations": inputs.collect::<Vec<_>>(),
            "branches": self.branches,
            "continuous": self.continuous,
            "memory": self.memory,
            "takes_masks": self.takes_masks,
        });
        description.to_string()
    }
}

/// How to load a policy. Start from `PolicyOptions::default()`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct PolicyOptions {
    /// The number of choices in each discrete action. A godot_rl file does not record this: its
    /// first outputs are taken for these, and the rest for continuous actions.
    pub branches: Vec<usize>,
    /// Always take the likeliest action. It is an error if the file can only sample.
    pub deterministic: bool,
    /// For sampling that is done outside the graph, as ours and godot_rl's is.
    pub seed: u64,
}

#[derive(Debug)]
enum Engine {
    Builtin(Box<own::Runner>),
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
            None => Engine::Builtin(Box::new(own::Runner::new(Model::from_bytes(model.as_ref())?))),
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
}
