//! Reads what a host says of its scene: the roles, and when each learns.

use serde::{Deserialize, Serialize};

use super::adversary::{self, Adversary};
use crate::game::Spaces;
use crate::settings::{self, Algorithm, Breeding, Settings};
use base::error::{Result, quoted};
use base::json::{self, Node};
use base::random::Random;
use base::text;
use model::policy::{Observation, Role};
use nn::actions::{ActionSpace, MAX_BRANCHES};
use nn::convolution::Grid;
use nn::inputs::InputShape;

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
        Spaces {
            grid,
            ..Spaces::new(InputShape::of_numbers(self.inputs()), self.role.actions.clone())
        }
    }

    /// The most decisions of an episode that are kept back until it ends, so that their returns are whole.
    pub fn held_back(&self) -> usize {
        if self.settings.algorithm == Algorithm::Reinforce { self.update_every } else { 0 }
    }

    /// The floats that a decision is stored as: its observation, its mask, and its draw.
    pub fn row_width(&self) -> usize {
        self.inputs() + self.role.actions.logits() + self.role.actions.draw_length()
    }
}

#[derive(Clone, Debug)]
pub struct Phase {
    pub learners: Vec<usize>,
    /// It lasts until its learners have made this many decisions between them.
    pub steps: u64,
}

pub struct Description {
    pub roles: Vec<RolePlan>,
    /// Repeats for ever. With no phases, every role learns.
    pub schedule: Vec<Phase>,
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
    } else if roles.len() > 1 && !fit_together(&roles) {
        let cure = "Use fewer roles, or smaller networks, populations or replay buffers.";
        return Err(declared.error(format!("together, the roles are too large to train. {cure}")));
    }
    let phase = |node: Node| {
        let (fields, names) =
            (node.fields()?.only(&["learn", "steps"])?, roles.iter().map(|it| &*it.role.name));
        let learners = fields
            .required("learn")?
            .list(1..=MAX_ROLES)?
            .into_iter()
            .map(|it| it.choice("role", names.clone()));
        let (learners, steps) = (learners.collect::<Result<Vec<_>>>()?, fields.required("steps")?);
        let least: usize = learners.iter().map(|&role| 2 * roles[role].update_every).sum();
        let count = steps.whole(1..=u32::MAX as usize)?;
        if count < least {
            let cure = format!("Give it {least} steps or more.");
            return Err(
                steps.error(format!("a phase needs room for two updates of each learner. {cure}"))
            );
        }
        Ok(Phase { learners, steps: count as u64 })
    };
    let phases = file.read("schedule", |node| node.list(0..=256))?.unwrap_or_default();
    let schedule = phases.into_iter().map(phase).collect::<Result<_>>()?;
    Ok(Description { roles, schedule })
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
    let adversary = Adversary::read(&fields)?;
    let observation = |entry: Node| {
        let shape = entry
            .whole(1..=MAX_INPUTS)
            .map(|length| vec![length])
            .or_else(|_| entry.wholes(1..=3, MAX_INPUTS));
        let shape =
            shape.map_err(|_| entry.expected("a length, or a grid's [channels, rows, columns]"))?;
        Ok(Observation::new(entry.key, shape))
    };
    let observations = fields.required("observations")?.entries(64)?.into_iter().map(observation);
    let auxiliary = adversary.auxiliary.iter().map(|it| Ok(Observation::new(&it.name, vec![1])));
    let actions = ActionSpace {
        branches: fields
            .read("branches", |it| it.wholes(0..=MAX_BRANCHES, 1024))?
            .unwrap_or_default(),
        continuous: fields.read("continuous", |it| it.whole(0..=256))?.unwrap_or(0),
    };
    let mut plan = RolePlan {
        role: Role {
            name: node.key.to_owned(),
            observations: observations.chain(auxiliary).collect::<Result<_>>()?,
            actions,
        },
        is_normalised: fields.read("normalise", Node::boolean)?.unwrap_or(true),
        credit_delay: fields.read("credit_delay", |it| it.whole(0..=10_000))?.unwrap_or(0),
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
        adversary,
    };
    fields.read("learning", |node| learning(node, &mut plan))?;
    let (name, inputs) = (quoted(node.key), plan.inputs());
    if plan.role.actions.outputs() == 0 || plan.observed() == 0 {
        return Err(node.error(format!(
            "{name} needs observations, and \"branches\" or \"continuous\" actions."
        )));
    }
    if inputs > MAX_INPUTS
        || inputs * plan.settings.hidden[0] > MAX_WEIGHTS
        || plan.row_width() * plan.update_every > MAX_EXPERIENCE
    {
        let cure = "Observe less, or lower \"update_every\" or the first of \"hidden\".";
        return Err(
            node.error(format!("{name}, with {inputs} inputs, is too large to train. {cure}"))
        );
    }
    plan.settings
        .check(&plan.spaces())
        .map_err(|cause| node.error(format!("in {name}, {cause}")))?;
    Ok(plan)
}

fn learning(node: Node, plan: &mut RolePlan) -> Result<()> {
    let fields =
        node.fields()?.only(&[&settings::KEYS[..], &["update_every", "steps"]].concat())?;
    let settings = &mut plan.settings;
    settings.read(&fields)?;
    if settings.algorithm == Algorithm::Dqn {
        plan.update_every = settings.batch.max(1024);
    }
    plan.update_every = fields
        .read("update_every", |it| it.whole(settings.batch..=1 << 20))?
        .unwrap_or(plan.update_every);
    plan.steps =
        fields.read("steps", |it| it.whole(1..=u32::MAX as usize))?.map(|steps| steps as u64);
    Ok(())
}
