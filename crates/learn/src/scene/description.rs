//! Reads what a host says of its scene: the roles, and when each learns.

use base::error::{Result, quoted};
use base::json::{self, Fields, Node};
use base::random::Random;
use base::text;
use model::policy::{Observation, Role};
use nn::actions::{ActionSpace, MAX_BRANCHES};
use nn::convolution::Grid;
use nn::inputs::InputShape;
use serde::{Deserialize, Serialize};

use super::adversary::{self, Adversary};
use crate::environment::Spaces;
use crate::settings::{self, Algorithm, Breeding, Settings};

const VERSION: usize = 1;
const MAX_ROLES: usize = 32;
const MAX_INPUTS: usize = 1 << 16;
/// Bounds the memory of one role: its weights, and the values in one update's observations.
const MAX_WEIGHTS: usize = 1 << 23;
const MAX_EXPERIENCE: usize = 1 << 27;
/// The same for several roles together: their policies' weights, and the values in their populations,
/// replay buffers and updates.
const MAX_SCENE_WEIGHTS: usize = 1 << 25;
const MAX_SCENE_VALUES: usize = 1 << 29;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RolePlan {
    pub role: Role,
    pub is_normalised: bool,
    /// How many further decisions an agent may make before an earlier one can no longer be
    /// credited.
    pub credit_delay: usize,
    /// The decisions that each update learns from.
    pub update_every: usize,
    /// The decisions over which the learning rate falls; it is constant without.
    pub steps: Option<u64>,
    pub settings: Settings,
    pub adversary: Adversary,
}

impl RolePlan {
    /// With the default settings. It must be [`RolePlan::checked`] before it is used.
    pub fn new(name: &str, observations: Vec<Observation>, actions: ActionSpace) -> Self {
        Self {
            role: Role { name: name.to_owned(), observations, actions },
            is_normalised: true,
            credit_delay: 0,
            update_every: 4096,
            steps: None,
            settings: Settings {
                discount: 0.99,
                entropy: 0.01,
                learning_rate: 1e-3,
                epochs: 4,
                batch: 256,
                breeding: Breeding { episodes: 2, is_greedy: true, ..Settings::default().breeding },
                ..Settings::default()
            },
            adversary: Adversary::default(),
        }
    }

    /// Takes up `normalise`, `learning` and an adversary's keys.
    pub fn read(&mut self, fields: &Fields) -> Result<()> {
        self.adversary = Adversary::read(fields)?;
        let auxiliary = self.adversary.auxiliary.iter();
        self.role.observations.extend(auxiliary.map(|it| Observation::new(&it.name, vec![1])));
        self.is_normalised = fields.read("normalise", Node::boolean)?.unwrap_or(true);
        let Some(learning) = fields.read("learning", Node::fields)? else { return Ok(()) };
        let learning =
            learning.only(&[&settings::KEYS[..], &["update_every", "steps"]].concat())?;
        let steps = learning.read("steps", |it| it.whole(1..=u32::MAX as usize))?;
        self.steps = steps.map(|steps| steps as u64);
        self.read_learning(&learning)
    }

    /// Takes up `update_every` and the learner's keys.
    pub fn read_learning(&mut self, fields: &Fields) -> Result<()> {
        self.settings.read(fields)?;
        let Settings { algorithm, batch, .. } = self.settings;
        let usual = if algorithm == Algorithm::Dqn { batch.max(1024) } else { self.update_every };
        self.update_every =
            fields.read("update_every", |it| it.whole(batch..=1 << 20))?.unwrap_or(usual);
        Ok(())
    }

    /// Itself, or why it cannot be trained.
    pub fn checked(self) -> Result<Self, String> {
        let (name, inputs) = (quoted(&self.role.name), self.inputs());
        if self.role.actions.outputs() == 0 || self.observed() == 0 {
            return Err(format!(
                "{name} needs observations, and \"branches\" or \"continuous\" actions."
            ));
        }
        if inputs > MAX_INPUTS
            || inputs * self.settings.hidden[0] > MAX_WEIGHTS
            || self.row_width() * self.update_every > MAX_EXPERIENCE
        {
            let cure = "Observe less, or lower \"update_every\" or the first of \"hidden\".";
            return Err(format!("{name}, with {inputs} inputs, is too large to train. {cure}"));
        }
        self.settings.check(&self.spaces()).map_err(|cause| format!("in {name}, {cause}"))?;
        Ok(self)
    }

    pub fn inputs(&self) -> usize {
        self.role.observations.iter().map(Observation::length).fold(0, usize::saturating_add)
    }

    /// The inputs that the host gives. The auxiliary ones follow them.
    pub fn observed(&self) -> usize {
        self.inputs() - self.adversary.auxiliary.len()
    }

    pub fn spaces(&self) -> Spaces {
        let grid = match self.role.observations.first().map(|first| &first.shape[..]) {
            Some(&[channels, rows, columns]) => {
                Some(Grid { rows, columns, channels, is_planar: true })
            }
            _ => None,
        };
        let observation = InputShape::of_numbers(self.inputs());
        Spaces { grid, ..Spaces::new(observation, self.role.actions.clone()) }
    }

    /// The most decisions of an episode that are kept back until it ends, so that their returns are whole.
    pub fn held_back(&self) -> usize {
        if self.settings.algorithm == Algorithm::Reinforce { self.update_every } else { 0 }
    }

    /// The values that a decision is stored as: its observation, its mask, and its draw.
    fn row_width(&self) -> usize {
        self.inputs() + self.role.actions.logits() + self.role.actions.draw_length()
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Phase {
    pub learners: Vec<usize>,
    /// It lasts until its learners have made this many decisions between them.
    pub steps: u64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Description {
    pub roles: Vec<RolePlan>,
    /// Repeats for ever. With no phases, every role learns.
    pub schedule: Vec<Phase>,
}

/// How far the schedule has come.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Turn {
    pub phase: usize,
    pub steps: u64,
}

pub fn parse(bytes: &[u8]) -> Result<Description> {
    let text = text::decode_settings(bytes, "scene's description")?;
    let tree = json::parse(&text)?;
    let file =
        Node::root(&text, &tree, "scene").file(VERSION, &["version", "roles", "schedule"])?;
    let declared = file.required("roles")?;
    let roles = declared.entries(MAX_ROLES)?.into_iter().map(role).collect::<Result<Vec<_>>>()?;
    if roles.is_empty() {
        return Err(declared.error("there are no roles. Add one."));
    }
    let phase = |node: Node| {
        let fields = node.fields()?.only(&["learn", "steps"])?;
        let names = roles.iter().map(|it| &*it.role.name);
        let learners = fields.required("learn")?.list(1..=MAX_ROLES)?;
        let learners = learners.into_iter().map(|it| it.choice("role", names.clone()));
        Phase::read(learners.collect::<Result<_>>()?, fields.required("steps")?, &roles)
    };
    let phases = file.read("schedule", |node| node.list(0..=256))?.unwrap_or_default();
    let schedule = phases.into_iter().map(phase).collect::<Result<_>>()?;
    Description::new(roles, schedule).map_err(|cause| declared.error(cause))
}

impl Description {
    pub fn new(roles: Vec<RolePlan>, schedule: Vec<Phase>) -> Result<Self, &'static str> {
        if roles.len() > 1 && !fit_together(&roles) {
            return Err(
                "together, the roles are too large to train. Use fewer roles, or smaller networks, populations or replay buffers.",
            );
        }
        Ok(Self { roles, schedule })
    }
}

impl Phase {
    pub fn read(learners: Vec<usize>, steps: Node, roles: &[RolePlan]) -> Result<Self> {
        let least: usize = learners.iter().map(|&role| 2 * roles[role].update_every).sum();
        let count = steps.whole(1..=u32::MAX as usize)?;
        if count < least {
            let cause = "a phase needs room for two updates of each learner.";
            return Err(steps.error(format!("{cause} Give it {least} steps or more.")));
        }
        Ok(Self { learners, steps: count as u64 })
    }
}

fn fit_together(roles: &[RolePlan]) -> bool {
    let (mut weights, mut values) = (0, 0);
    roles.iter().all(|plan| {
        let settings = &plan.settings;
        let own = settings.policy(&plan.spaces(), 0.0, &mut Random::new(0)).parameters.len();
        let replay = if settings.algorithm == Algorithm::Dqn { settings.values.replay } else { 0 };
        let copies = if settings.algorithm.evolves() { settings.breeding.population } else { 0 };
        weights += own;
        values += own * copies + plan.row_width() * (plan.update_every + replay);
        weights <= MAX_SCENE_WEIGHTS && values <= MAX_SCENE_VALUES
    })
}

fn role(node: Node) -> Result<RolePlan> {
    // The name becomes a file's, and a cell of a spreadsheet.
    let is_plain =
        node.key.chars().all(|it| it.is_ascii_lowercase() || it.is_ascii_digit() || it == '_');
    if !(is_plain && node.key.starts_with(char::is_alphabetic) && node.key.len() < 64) {
        let cure = "Use up to 63 of a-z, 0-9 and _, starting with a letter.";
        return Err(node.key_error(format!("{} cannot name a role. {cure}", quoted(node.key))));
    }
    let keys = ["observations", "branches", "continuous", "normalise", "credit_delay", "learning"];
    let fields = node.fields()?.only(&[&keys[..], &adversary::KEYS].concat())?;
    let observation = |entry: Node| {
        let length = entry.whole(1..=MAX_INPUTS).map(|length| vec![length]);
        let shape = length.or_else(|_| entry.wholes(1..=3, MAX_INPUTS));
        let shape =
            shape.map_err(|_| entry.expected("a length, or a grid's [channels, rows, columns]"))?;
        Ok(Observation::new(entry.key, shape))
    };
    let observations = fields.required("observations")?.entries(64)?.into_iter().map(observation);
    let branches = fields.read("branches", |it| it.wholes(0..=MAX_BRANCHES, 1024))?;
    let continuous = fields.read("continuous", |it| it.whole(0..=256))?.unwrap_or(0);
    let actions = ActionSpace { branches: branches.unwrap_or_default(), continuous };
    let mut plan = RolePlan::new(node.key, observations.collect::<Result<_>>()?, actions);
    plan.credit_delay = fields.read("credit_delay", |it| it.whole(0..=10_000))?.unwrap_or(0);
    plan.read(&fields)?;
    plan.checked().map_err(|cause| node.error(cause))
}
