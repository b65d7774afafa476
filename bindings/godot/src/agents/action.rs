//! `LevelsmithAction`.

use godot::prelude::*;
use levelsmith::{AgentState, RoleState};

/// What a [LevelsmithAgent] is to do. Each decision has a new one, so it may be kept.
#[derive(GodotClass)]
#[class(no_init, tool)]
pub struct LevelsmithAction {
    /// The choice in each of [member LevelsmithRole.branches], from 0.
    #[var]
    discrete: PackedInt32Array,
    /// One value for each of [member LevelsmithRole.continuous], from -1 to 1.
    #[var]
    continuous: PackedFloat32Array,
    /// Names this decision for [method LevelsmithAgent.credit]. It is 0 unless the role is training.
    #[var(no_set)]
    ticket: i64,
    /// The value of each of [member LevelsmithRole.auxiliary] that it was decided with.
    #[var(no_set)]
    auxiliary: VarDictionary,
    /// Whether the trainer asks for a ghost: once the solver has passed this piece, send it over the piece
    /// again from rest, and call [method LevelsmithAgent.report_ghost].
    #[var(no_set)]
    wants_ghost: bool,
    /// False when it is given again between two decisions; see [member LevelsmithTrainer.rules].
    #[var(no_set)]
    pub is_new: bool,
}

impl LevelsmithAction {
    /// In human mode the agent has no action, and this one is zeros.
    pub fn of(agent: &AgentState, role: &RoleState) -> Gd<Self> {
        let mut action = Self {
            discrete: agent.discrete.iter().map(|&choice| choice as i32).collect(),
            continuous: agent.continuous.as_slice().into(),
            ticket: if agent.is_training { agent.ticket as i64 } else { 0 },
            auxiliary: VarDictionary::new(),
            wants_ghost: agent.wants_ghost,
            is_new: true,
        };
        action.discrete.resize(role.branches.len());
        action.continuous.resize(role.continuous);
        for (name, &value) in role.auxiliary.iter().zip(&agent.auxiliary) {
            action.auxiliary.set(name.as_str(), value);
        }
        Gd::from_object(action)
    }
}
