//! `LevelsmithRole`.

use godot::prelude::*;
use levelsmith::RoleMode;
use serde_json::{Value, json};

use super::policy::LevelsmithPolicy;
use crate::errors::{Failure, Result, within};
use crate::values::to_json;

/// One policy, and the form of what it sees and does. Any number of agents play it.
///
/// List roles in [member LevelsmithTrainer.roles]. [member mode], [member policy] and
/// [member deterministic] may change at any time; the rest is read when the trainer takes its first
/// step.
#[derive(GodotClass)]
#[class(init, tool, base = Resource)]
pub struct LevelsmithRole {
    /// What [member LevelsmithAgent.role] calls it, and the name of its model's file. Use `a-z`,
    /// `0-9` and underscores.
    #[export]
    #[init(val = "agent".into())]
    pub role_name: StringName,
    /// Who decides: one of the `MODE_` constants. On a change, its agents start new episodes.
    #[export(enum = (Human, Train, Infer))]
    #[init(val = Self::MODE_TRAIN)]
    mode: i64,
    /// The model for [constant MODE_INFER]. With none, the role's best from training is used: this
    /// run's, or the one in [member LevelsmithTrainer.folder].
    #[export]
    pub policy: Option<Gd<LevelsmithPolicy>>,
    /// When inferring, always take the likeliest action.
    #[export]
    pub deterministic: bool,

    /// How many numbers an agent observes.
    #[export_group(name = "Shape")]
    #[export(range = (1.0, 1024.0, or_greater))]
    #[init(val = 1)]
    observations: i64,
    /// The channels, rows and columns of a grid that the first of those numbers form, channel by
    /// channel; or none. The `convolutions` of [member learning] need one.
    #[export]
    observation_grid: PackedInt32Array,
    /// The number of choices in each discrete action.
    #[export]
    branches: PackedInt32Array,
    /// The number of continuous actions.
    #[export(range = (0.0, 256.0))]
    continuous: i64,

    /// Scale each observation by its running mean and spread. The trained model does the same.
    #[export_group(name = "Learning")]
    #[export]
    #[init(val = true)]
    normalise: bool,
    /// How many of an agent's decisions later [method LevelsmithAgent.credit] may still come.
    #[export(range = (0.0, 10000.0))]
    credit_delay: i64,
    /// Settings of the learner, by name, such as `hidden`, `discount` and `learning_rate`. Its
    /// `algorithm` may be `ppo`, `dqn` or `reinforce`. With one
    /// of `genetic` or `mu_lambda` the role evolves: each episode is played by one of its
    /// `population`, and `updates` counts generations.
    #[export]
    learning: VarDictionary,

    /// Inputs that the library draws for each episode and adds to the observations: by name, an array of
    /// values from -1 to 1 to draw from, or an empty one for any.
    #[export_group(name = "Adversarial")]
    #[export]
    auxiliary: VarDictionary,
    /// What [method LevelsmithAgent.send_signal] is worth. By name, a dictionary of `weights`, which gives
    /// a factor for some auxiliary inputs, and perhaps `aim`: the total that an episode should have, at
    /// even steps of the one input.
    #[export]
    signals: VarDictionary,
    /// In training, the chance that an agent's last action is given again, in place of its new one.
    #[export(range = (0.0, 0.9, 0.01))]
    sticky: f64,
    /// For [method LevelsmithAgent.reward_variety]: `buffer`, `kinds` and `reward`.
    #[export]
    variety: VarDictionary,
    /// For [member LevelsmithAction.wants_ghost]: `chance` and `reward`.
    #[export]
    ghost: VarDictionary,
}

#[godot_api]
impl LevelsmithRole {
    /// Each agent's `_heuristic` decides: a player's input, or a script.
    #[constant]
    const MODE_HUMAN: i64 = 0;
    /// The learner decides, and learns.
    #[constant]
    const MODE_TRAIN: i64 = 1;
    /// A trained model decides.
    #[constant]
    const MODE_INFER: i64 = 2;

    pub fn mode(&self) -> Result<RoleMode> {
        Ok([RoleMode::Human, RoleMode::Train, RoleMode::Infer]
            [within(self.mode, 0, 2, "the mode")?])
    }

    fn inputs(&self) -> Result<Value> {
        let (grid, count) = (self.observation_grid.as_slice(), self.observations);
        if grid.is_empty() {
            return Ok(json!({ "observations": count }));
        }
        let cells = grid.iter().fold(1i64, |cells, &side| cells.saturating_mul(side.max(0).into()));
        if grid.len() != 3 || !(1..=count).contains(&cells) {
            return Err(Failure::argument(format!(
                "its observation_grid is {grid:?}. Give channels, rows and columns, whose product is from 1 to its {count} observations."
            )));
        }
        Ok(match count - cells {
            0 => json!({ "grid": grid }),
            rest => json!({ "grid": grid, "observations": rest }),
        })
    }

    /// Its entry in a scene's description.
    pub fn description(&self) -> Result<Value> {
        let mut description = json!({
            "observations": self.inputs()?,
            "branches": self.branches.as_slice(),
            "continuous": self.continuous,
            "normalise": self.normalise,
            "credit_delay": self.credit_delay,
            "sticky": self.sticky,
        });
        let tables = [
            ("learning", &self.learning),
            ("auxiliary", &self.auxiliary),
            ("signals", &self.signals),
            ("variety", &self.variety),
        ];
        for (key, table) in
            tables.into_iter().chain((!self.ghost.is_empty()).then_some(("ghost", &self.ghost)))
        {
            description[key] = to_json(&table.to_variant())?;
        }
        Ok(description)
    }
}
