//! A trainer at work: it passes its roles and agents to the library's loop, and does the loop's tasks.
//!
//! Scripts run in those tasks, and may call anything or free any agent. So the loop is never locked
//! while one runs.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use godot::prelude::*;
use levelsmith::{
    AgentLoop, AgentRules, AgentTask, Policy, PolicyInfo, PolicyOptions, RoleMode, RoleState,
    SceneOptions,
};
use parking_lot::Mutex;
use serde_json::{Map, Value, json};

use super::action::LevelsmithAction;
use super::agent::{LevelsmithAgent, WAITING};
use super::policy::LevelsmithPolicy;
use super::role::LevelsmithRole;
use crate::errors::{Failure, Result, reported};
use crate::paths;
use crate::runtime::LevelsmithRuntime;

/// A role's policy is loaded again when any of this changes.
type PolicySource = (Option<Gd<LevelsmithPolicy>>, bool, Option<Gd<LevelsmithRuntime>>);
type NodeAndAction = (Gd<LevelsmithAgent>, Option<Gd<LevelsmithAction>>);

pub struct Runner {
    pub agents: Arc<Mutex<AgentLoop>>,
    roles: Vec<(Gd<LevelsmithRole>, Cell<Option<PolicySource>>)>,
    /// A copy, for reading names and lengths while a script runs.
    shapes: Vec<RoleState>,
    /// By each agent's number in the loop.
    nodes: RefCell<BTreeMap<u64, NodeAndAction>>,
    folder: Option<PathBuf>,
    seed: u64,
}

/// The user never saw the description, so a place in it would only mislead.
fn in_settings(error: levelsmith::Error) -> Failure {
    let is_described = error.kind() == levelsmith::ErrorKind::Problem;
    if is_described { error.placeless().at("the trainer's settings") } else { error }.into()
}

impl Runner {
    pub fn new(
        roles: Vec<Gd<LevelsmithRole>>,
        schedule: Value,
        rules: AgentRules,
        options: &SceneOptions,
    ) -> Result<Self> {
        let mut described = Map::new();
        for role in roles.iter().map(Gd::bind) {
            let name = role.role_name.to_string();
            let entry = role.description().map_err(|it| it.at(format_args!("role {name:?}")))?;
            if described.insert(name.clone(), entry).is_some() {
                return Err(Failure::argument(format!(
                    "two roles are called {name:?}. Rename one."
                )));
            }
        }
        let description = json!({ "version": 1, "roles": described, "schedule": schedule });
        let agents = AgentLoop::new(description.to_string(), rules).map_err(in_settings)?;
        Ok(Self {
            shapes: agents.roles().to_vec(),
            agents: Arc::new(Mutex::new(agents.with_training(options)?)),
            roles: roles.into_iter().map(|role| (role, Cell::default())).collect(),
            nodes: RefCell::default(),
            folder: options.folder.clone(),
            seed: options.seed,
        })
    }

    pub fn role(&self, name: &StringName) -> Result<usize> {
        let (names, name) = (self.shapes.iter().map(|it| &*it.name), name.to_string());
        names.clone().position(|known| known == name).ok_or_else(|| {
            let known = names.collect::<Vec<_>>().join(", ");
            Failure::argument(format!("the trainer has no role {name:?}. Use one of: {known}."))
        })
    }

    pub fn enrol(&self, mut node: Gd<LevelsmithAgent>) -> Result {
        let role = self.role(&node.bind().role).map_err(|failure| failure.at(node.get_path()))?;
        let id = self.agents.lock().add(role)?;
        node.remove_from_group(WAITING);
        node.bind_mut().link = (Arc::downgrade(&self.agents), id);
        if node.bind().is_requested.load(Relaxed) {
            node.bind().request_decision();
        }
        self.nodes.borrow_mut().insert(id, (node, None));
        Ok(())
    }

    pub fn step(&self, runtime: &Option<Gd<LevelsmithRuntime>>) -> Result {
        let nodes = &mut *self.nodes.borrow_mut();
        nodes.retain(|&id, _| self.agents.lock().agent(id).is_ok());
        for (&id, (node, _)) in nodes.iter() {
            let agent = node.bind();
            let [period, limit] =
                [agent.decision_period, agent.max_decisions].map(|it| it.max(0) as u64);
            self.agents.lock().set_timing(id, period, limit, !node.can_process())?;
        }
        (0..self.roles.len()).try_for_each(|role| self.pass_mode(role, runtime))?;
        self.agents.lock().start_step()?;
        loop {
            let Some((task, id)) = self.agents.lock().next_task()? else { return Ok(()) };
            // An earlier task may have paused it. Only a reset would be missed for good.
            if let Some((node, action)) = nodes.get_mut(&id)
                && (node.can_process() || task == AgentTask::Begin)
                && let Err(failure) = self.perform(task, id, node, action)
                // What a script gave as it left the tree does not matter.
                && self.agents.lock().agent(id).is_ok()
            {
                return Err(failure.at(node.get_path()));
            }
        }
    }

    fn perform(
        &self,
        task: AgentTask,
        id: u64,
        node: &Gd<LevelsmithAgent>,
        action: &mut Option<Gd<LevelsmithAction>>,
    ) -> Result {
        let role = self.agents.lock().agent(id)?.role;
        let (shape, is_human) =
            (&self.shapes[role], self.agents.lock().roles()[role].mode == RoleMode::Human);
        let new_action = || self.agents.lock().agent(id).map(|it| LevelsmithAction::of(it, shape));
        match task {
            AgentTask::Begin => LevelsmithAgent::begin_episode(node.clone()),
            AgentTask::Observe => {
                let seen = observations(LevelsmithAgent::observe(node.clone()), shape)?;
                self.agents.lock().observe(id, seen.as_slice())?;
                self.pass_auxiliary(id, node, shape)?;
            }
            AgentTask::Mask if !shape.branches.is_empty() => {
                let flags = flags(LevelsmithAgent::mask(node.clone()))?;
                let masked =
                    self.agents.lock().mask(id, flags.as_slice().iter().map(|&it| it != 0));
                masked.map_err(|it| {
                    Failure::argument(it.to_string().replace("the agent", "_mask"))
                })?;
            }
            AgentTask::Choose => {
                self.pass_auxiliary(id, node, shape)?;
                LevelsmithAgent::heuristic(node.clone(), action.insert(new_action()?).clone());
            }
            AgentTask::Act | AgentTask::Repeat => {
                let kept = action.take().filter(|_| is_human || task == AgentTask::Repeat);
                let action = action.insert(kept.map_or_else(new_action, Ok)?);
                action.bind_mut().is_new = task == AgentTask::Act;
                LevelsmithAgent::act(node.clone(), action.clone());
            }
            AgentTask::Ended => {
                let total = self.agents.lock().agent(id)?.episode_return;
                node.signals().episode_ended().emit(total);
            }
            _ => {}
        }
        Ok(())
    }

    fn pass_auxiliary(&self, id: u64, node: &Gd<LevelsmithAgent>, role: &RoleState) -> Result {
        let given = node.bind().auxiliary.clone();
        let mut values = vec![0.0; if given.is_empty() { 0 } else { role.auxiliary.len() }];
        for (name, value) in given.iter_shared() {
            let place = role.auxiliary.iter().position(|known| *known == name.to_string());
            let (place, number) = place.zip(value.try_to_relaxed::<f32>().ok()).ok_or_else(|| {
                let known = role.auxiliary.join(", ");
                Failure::argument(format!(
                    "its auxiliary has {name}: {value}. Give -1 to 1, for the role's: [{known}]."
                ))
            })?;
            values[place] = number;
        }
        Ok(self.agents.lock().set_auxiliary(id, &values)?)
    }

    fn pass_mode(&self, role: usize, runtime: &Option<Gd<LevelsmithRuntime>>) -> Result {
        let (resource, loaded) = (self.roles[role].0.bind(), &self.roles[role].1);
        let blame = |failure: Failure| failure.at(format_args!("role \"{}\"", resource.role_name));
        let mode = resource.mode().map_err(blame)?;
        let source = (mode == RoleMode::Infer)
            .then(|| (resource.policy.clone(), resource.deterministic, runtime.clone()));
        if let Some(source) = source.as_ref().filter(|&it| loaded.take().as_ref() != Some(it)) {
            let policy = self.load(role, source).map_err(blame)?;
            let fitted = self.agents.lock().set_policy(role, Some(Arc::new(policy)));
            fitted.map_err(|error| Failure::argument(error.to_string()))?;
        } else if mode == RoleMode::Train {
            self.agents.lock().open_scene().map_err(in_settings)?;
        }
        loaded.set(source);
        Ok(self.agents.lock().set_mode(role, mode)?)
    }

    fn load(&self, role: usize, (policy, deterministic, runtime): &PolicySource) -> Result<Policy> {
        let model = match policy {
            Some(policy) => policy.bind().model()?.to_vec(),
            None => self.trained(role, true)?,
        };
        let mut options = PolicyOptions::default();
        (options.deterministic, options.seed) =
            (*deterministic, self.seed.wrapping_add(role as u64));
        // A file's own branches are left for the loop to compare, whose message names the cure.
        if PolicyInfo::from_bytes(&model)?.branches.iter().all(|&it| it == 0) {
            options.branches.clone_from(&self.shapes[role].branches);
        }
        let runtime = runtime.as_ref().map(|it| it.bind().options()).transpose()?;
        Ok(Policy::from_bytes(&model, &options, &runtime.unwrap_or_default())?)
    }

    /// A role's model from this run or, if it has not trained in this one, from the folder.
    pub fn trained(&self, role: usize, best: bool) -> Result<Vec<u8>> {
        if let Some(scene) = self.agents.lock().scene()
            && scene.statistics(role)?.decisions > 0
        {
            return Ok(scene.export(role, best)?);
        }
        let name = format!("{}.onnx", self.shapes[role].name);
        let file =
            self.folder.as_ref().map(|folder| folder.join(name)).filter(|file| file.exists());
        let lack = || Failure::unconfigured("it has no model. Train it first, or set its policy.");
        Ok(paths::read(&GString::from(&*file.ok_or_else(lack)?.to_string_lossy()))?.to_vec())
    }

    pub fn save(&self) -> Result {
        let lack = || Failure::unconfigured("no role has trained, so there is nothing to save.");
        Ok(self.agents.lock().scene().ok_or_else(lack)?.save()?)
    }
}

fn observations(seen: Variant, role: &RoleState) -> Result<PackedFloat32Array> {
    let seen = seen.try_to_relaxed::<PackedFloat32Array>().or_else(|_| {
        let doubles = seen.try_to::<PackedFloat64Array>();
        doubles.map(|it| it.as_slice().iter().map(|&value| value as f32).collect())
    });
    let wanted = role.observations;
    Err(Failure::argument(match seen {
        Ok(seen) if seen.len() == wanted => return Ok(seen),
        Ok(seen) => format!(
            "_observe gave {} numbers, but the role's observations is {wanted}. Make them agree.",
            seen.len()
        ),
        Err(_) => format!("_observe must return an array of {wanted} numbers."),
    }))
}

fn flags(mask: Variant) -> Result<PackedByteArray> {
    let flags = if mask.is_nil() { Ok(PackedByteArray::new()) } else { mask.try_to_relaxed() };
    flags.map_err(|_| Failure::argument("_mask must return an array, with a flag for each choice."))
}

impl Drop for Runner {
    fn drop(&mut self) {
        for (&id, (node, _)) in self.nodes.get_mut() {
            if let Ok(state) = self.agents.lock().agent(id) {
                node.bind().is_requested.store(state.is_requested || state.is_due, Relaxed);
                node.add_to_group(WAITING);
            }
        }
        // The scene would save itself, but with nobody to hear of a failure.
        if self.folder.is_some() && self.agents.lock().scene().is_some() {
            reported(|| self.save());
        }
    }
}
