//! `LevelsmithAction`.

use godot::prelude::*;

/// What a [LevelsmithAgent] is to do. Each decision has a new one, so it may be kept.
#[derive(GodotClass)]
#[class(no_init, tool)]
pub struct LevelsmithAction {
    /// The choice in each of [member LevelsmithRole.branches], from 0.
    #[var]
    pub discrete: PackedInt32Array,
    /// One value for each of [member LevelsmithRole.continuous], from -1 to 1.
    #[var]
    pub continuous: PackedFloat32Array,
    /// Names this decision for [method LevelsmithAgent.credit]. It is 0 unless the role is training.
    #[var(no_set)]
    ticket: i64,
    /// The value of each of [member LevelsmithRole.auxiliary] that it was decided with.
    #[var(no_set)]
    pub auxiliary: VarDictionary,
    /// Whether the trainer asks for a ghost: once the solver has passed this piece, send it over the piece
    /// again from rest, and call [method LevelsmithAgent.report_ghost].
    #[var(no_set)]
    pub wants_ghost: bool,
}

impl LevelsmithAction {
    pub fn of(discrete: &[u32], continuous: &[f32], ticket: u64) -> Gd<Self> {
        Gd::from_object(Self {
            discrete: discrete.iter().map(|&choice| choice as i32).collect(),
            continuous: continuous.into(),
            ticket: ticket as i64,
            auxiliary: VarDictionary::new(),
            wants_ghost: false,
        })
    }
}
