//! What a policy takes and gives, and the options for loading one.

use serde_json::json;

use crate::role::Observation;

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

/// What a policy takes and gives, for one agent.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PolicyInfo {
    /// The tool that exported it.
    pub tool: Tool,
    /// Its inputs, in the order in which `Policy::act` wants them.
    pub observations: Vec<Observation>,
    /// The number of choices in each discrete action; 0 where the file does not say.
    pub branches: Vec<usize>,
    /// The number of continuous actions.
    pub continuous: usize,
    /// The number of values that it remembers between decisions.
    pub memory: usize,
    /// Whether it can be told which choices are allowed.
    pub takes_masks: bool,
    pub(super) wiring: Wiring,
}

impl PolicyInfo {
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

/// Where a policy's actions come out.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Wiring {
    /// The output that holds the choice in each branch.
    pub choices: Option<String>,
    /// The output that holds each branch's logits, if there is no `choices`, then continuous
    /// actions.
    pub numbers: Option<String>,
    pub takes_one_agent: bool,
    /// It was trained to take its likeliest action.
    pub is_greedy: bool,
}

pub fn blank(tool: Tool) -> PolicyInfo {
    let (observations, branches, wiring) = Default::default();
    let (continuous, memory, takes_masks) = (0, 0, false);
    PolicyInfo { tool, observations, branches, continuous, memory, takes_masks, wiring }
}
