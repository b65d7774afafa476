//! One role's shape, and who decides for it.

use std::collections::VecDeque;
use std::sync::Arc;

use super::rules::AgentRules;
use base::error::{Error, Result, quoted};
use base::json::{self, Node};
use base::text;
use model::policy::{Observation, Policy, PolicyInfo};

/// Bounds an agent's memory. Training has tighter limits, but a role need never train.
const MOST_VALUES: usize = 1 << 24;
const MOST_ENTRIES: usize = 1024;
/// The episodes that a mean is taken over, as in training.
const RECENT_EPISODES: usize = 100;

/// Who decides for a role's agents.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum RoleMode {
    /// The host, from a player's input or a script.
    #[default]
    Human,
    /// A policy that learns from their rewards.
    Train,
    /// A finished policy.
    Infer,
}

/// A role of an agent loop. Lengths are for one agent.
#[derive(Clone, Debug, Default)]
pub struct RoleState {
    /// Its name in the description.
    pub name: String,
    /// The number of values that the host observes.
    pub observations: usize,
    /// The number of choices in each discrete action.
    pub branches: Vec<usize>,
    /// The number of continuous actions.
    pub continuous: usize,
    /// The names of the auxiliary inputs, in the order in which they follow the observations.
    pub auxiliary: Vec<String>,
    /// The mode in effect.
    pub mode: RoleMode,
    /// The decisions since its mode or policy last changed.
    pub decisions: u64,
    /// The episodes finished since then.
    pub episodes: u64,

    /// The return and length of the latest of those episodes.
    pub(super) recent: VecDeque<[f64; 2]>,
    pub(super) has_ghost: bool,
    pub(super) next_mode: RoleMode,
    pub(super) must_restart: bool,
    pub(super) is_learning: Option<bool>,
    pub(super) policy: Option<Arc<Policy>>,
    /// What it had learnt when it began to infer with no policy given.
    pub(super) learnt: Option<Arc<Policy>>,
    /// Tickets rise in every mode, so their order tells which episode and mode each is from.
    pub(super) last_ticket: u64,
    /// What is added to the learner's tickets to keep that order.
    pub(super) ticket_offset: u64,
}

impl RoleState {
    /// The mean return and length of the last 100 of its `episodes`; NaN before the first.
    pub fn means(&self) -> [f64; 2] {
        [0, 1].map(|at| self.recent.iter().map(|it| it[at]).sum::<f64>() / self.recent.len() as f64)
    }

    pub(super) fn count_episode(&mut self, episode_return: f64, decisions: u64) {
        self.episodes += 1;
        self.recent.truncate(RECENT_EPISODES - 1);
        self.recent.push_front([episode_return, decisions as f64]);
    }

    pub(super) fn choices(&self) -> usize {
        self.branches.iter().sum()
    }

    pub(super) fn check_mask(&self, allowed: &[bool], rules: AgentRules) -> Result<()> {
        let (name, choices, mut rest) = (&self.name, self.choices(), allowed);
        if !allowed.is_empty() && allowed.len() != choices {
            return Err(Error::argument(format!(
                "the agent gave {} flags, but the role {name:?} has {choices} choices. Give one for each.",
                allowed.len()
            )));
        } else if self.mode == RoleMode::Human || !allowed.contains(&false) {
            return Ok(());
        }
        let is_shut = |&size: &usize| !rest.split_off(..size).is_some_and(|it| it.contains(&true));
        if let Some(branch) = self.branches.iter().position(is_shut) {
            return Err(Error::argument(format!(
                "the agent forbids every choice of branch {branch} of the role {name:?}. Allow one."
            )));
        }
        let takes_none = self.policy.as_ref().is_some_and(|it| !it.info().takes_masks);
        if takes_none && self.mode == RoleMode::Infer && !rules.has(AgentRules::RAW_MODELS) {
            return Err(Error::model(format!(
                "the agent forbids a choice, but the model of the role {name:?} takes no masks. Forbid none, or use another model."
            )));
        }
        Ok(())
    }

    pub(super) fn check_fit(&self, model: &PolicyInfo) -> Result<()> {
        let ours = (self.observations + self.auxiliary.len(), &self.branches, self.continuous);
        let theirs = (model.observation_length(), &model.branches, model.continuous);
        // Some files do not say how many choices a branch has.
        let branches_fit = ours.1.len() == theirs.1.len()
            && ours.1.iter().zip(theirs.1).all(|(ours, theirs)| *theirs == 0 || theirs == ours);
        if branches_fit && (ours.0, ours.2) == (theirs.0, theirs.2) {
            return Ok(());
        }
        let [ours, theirs] = [ours, theirs].map(|(inputs, branches, values)| {
            format!("{inputs} observations, branches {branches:?} and {values} continuous actions")
        });
        let (name, cure) = (&self.name, "Change the role, or train again.");
        Err(Error::model(format!(
            "the role {name:?} has {ours}, but its policy was trained with {theirs}. {cure}"
        )))
    }
}

/// Reads the roles' shapes. The rest of a description is checked when a role first trains.
pub fn parse(description: &[u8]) -> Result<Vec<RoleState>> {
    let text = text::decode_settings(description, "scene's description")?;
    let tree = json::parse(&text)?;
    let file = Node::root(&text, &tree, "scene").file(1, &["version", "roles", "schedule"])?;
    let declared = file.required("roles")?;
    let roles = declared.entries(MOST_ENTRIES)?;
    if roles.is_empty() {
        return Err(declared.error("there are no roles. Add one."));
    }
    roles.into_iter().map(read_role).collect()
}

fn read_role(node: Node) -> Result<RoleState> {
    let (fields, mut observations) = (node.fields()?, 0usize);
    for input in fields.required("observations")?.entries(MOST_ENTRIES)? {
        let length = || input.whole(1..=MOST_VALUES).map(|length| vec![length]);
        let shape = input.wholes(1..=3, MOST_VALUES).or_else(|_| length())?;
        observations = observations.saturating_add(Observation::new(input.key, shape).length());
    }
    let branches = fields.read("branches", |it| it.wholes(0..=MOST_ENTRIES, MOST_VALUES))?;
    let branches = branches.unwrap_or_default();
    let choices = branches.iter().copied().fold(0, usize::saturating_add);
    if observations == 0 || observations.max(choices) > MOST_VALUES {
        let limits = format!("1 to {MOST_VALUES} observations, and at most as many choices");
        return Err(node.error(format!("{} needs {limits}.", quoted(node.key))));
    }
    let auxiliary = fields.read("auxiliary", |it| it.entries(MOST_ENTRIES))?.unwrap_or_default();
    Ok(RoleState {
        name: node.key.to_owned(),
        observations,
        branches,
        continuous: fields.read("continuous", |it| it.whole(0..=MOST_VALUES))?.unwrap_or(0),
        auxiliary: auxiliary.iter().map(|input| input.key.to_owned()).collect(),
        has_ghost: fields.optional("ghost").is_some(),
        ..RoleState::default()
    })
}
