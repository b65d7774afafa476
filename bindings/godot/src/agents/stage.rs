//! A trainer at work: the agents that it has taken on, and its roles as they are now set.

use std::cell::{Cell, RefCell};
use std::path::PathBuf;

use godot::prelude::*;
use levelsmith::{PolicyOptions, SceneOptions};
use serde_json::{Map, Value, json};

use super::agent::{LevelsmithAgent, WAITING};
use super::director::{Director, Mode, Part};
use super::policy::LevelsmithPolicy;
use super::role::LevelsmithRole;
use super::step::{self, Member};
use crate::errors::{Failure, Result, reported};
use crate::paths;
use crate::runtime::LevelsmithRuntime;

/// A role's policy is loaded again when any of this changes.
type PolicySource = (Option<Gd<LevelsmithPolicy>>, bool, Option<Gd<LevelsmithRuntime>>);

pub struct Stage {
    pub director: RefCell<Director>,
    roles: Vec<(Gd<LevelsmithRole>, Cell<Option<PolicySource>>)>,
    members: RefCell<Vec<Member>>,
    enrolled: Cell<u64>,
    tick: Cell<i64>,
    folder: Option<PathBuf>,
    seed: u64,
}

impl Stage {
    pub fn new(
        roles: Vec<Gd<LevelsmithRole>>,
        schedule: Value,
        options: SceneOptions,
    ) -> Result<Self> {
        let (mut parts, mut described) = (Vec::new(), Map::new());
        for role in roles.iter().map(Gd::bind) {
            let name = role.role_name.to_string();
            let blame = |failure: Failure| failure.at(format_args!("role {name:?}"));
            if described.insert(name.clone(), role.description().map_err(blame)?).is_some() {
                return Err(Failure::argument(format!(
                    "two roles are called {name:?}. Rename one."
                )));
            }
            parts.push(Part::new(name.clone(), role.shape().map_err(blame)?));
        }
        let description = json!({ "version": 1, "roles": described, "schedule": schedule });
        Ok(Self {
            folder: options.folder.clone(),
            seed: options.seed,
            director: RefCell::new(Director::new(parts, description.to_string(), options)),
            roles: roles.into_iter().map(|role| (role, Cell::default())).collect(),
            members: RefCell::default(),
            enrolled: Cell::default(),
            tick: Cell::default(),
        })
    }

    pub fn role(&self, name: &StringName) -> Result<usize> {
        let (parts, name) = (&self.director.borrow().parts, name.to_string());
        parts.iter().position(|part| part.name == name).ok_or_else(|| {
            let known = parts.iter().map(|part| &*part.name).collect::<Vec<_>>().join(", ");
            Failure::argument(format!("the trainer has no role {name:?}. Use one of: {known}."))
        })
    }

    pub fn enrol(&self, mut node: Gd<LevelsmithAgent>) -> Result {
        let role = self.role(&node.bind().role).map_err(|failure| failure.at(node.get_path()))?;
        node.remove_from_group(WAITING);
        let (episode, number) =
            (node.bind().episode.clone(), self.enrolled.replace(self.enrolled.get() + 1));
        self.members.borrow_mut().push(Member { node, number, role, episode, has_begun: false });
        Ok(())
    }

    pub fn step(&self, runtime: &Option<Gd<LevelsmithRuntime>>) -> Result {
        let members = &mut *self.members.borrow_mut();
        for mut member in members.extract_if(.., |member| member.has_left()) {
            self.release(&mut member)?;
        }
        for role in 0..self.roles.len() {
            self.follow_switch(role, members, runtime)?;
        }
        step::run(&self.director, members, self.tick.replace(self.tick.get() + 1))
    }

    fn release(&self, member: &mut Member) -> Result {
        member.settle(&self.director, None)?;
        member.has_begun = false;
        self.director.borrow_mut().forget(member.role, member.number)
    }

    fn follow_switch(
        &self,
        role: usize,
        members: &mut [Member],
        runtime: &Option<Gd<LevelsmithRuntime>>,
    ) -> Result {
        let (resource, loaded) = &self.roles[role];
        let name = resource.bind().role_name.clone();
        let blame = |failure: Failure| failure.at(format_args!("role \"{name}\""));
        let mode = resource.bind().mode().map_err(blame)?;
        let source =
            (resource.bind().policy.clone(), resource.bind().deterministic, runtime.clone());
        let source = (mode == Mode::Infer).then_some(source);
        let is_same =
            loaded.take() == source && self.director.borrow().parts[role].mode == Some(mode);
        if !is_same {
            members.iter_mut().filter(|it| it.role == role).try_for_each(|it| self.release(it))?;
            source.iter().try_for_each(|source| self.load(role, source)).map_err(blame)?;
            self.director.borrow_mut().set_mode(role, mode)?;
        }
        loaded.set(source);
        Ok(())
    }

    fn load(&self, role: usize, (policy, deterministic, runtime): &PolicySource) -> Result {
        let model = match policy {
            Some(policy) => policy.bind().model()?.to_vec(),
            None => self.trained(role, true)?,
        };
        let mut options = PolicyOptions::default();
        (options.deterministic, options.seed) =
            (*deterministic, self.seed.wrapping_add(role as u64));
        let runtime =
            runtime.as_ref().map(|it| it.bind().options()).transpose()?.unwrap_or_default();
        self.director.borrow_mut().parts[role].load(&model, options, &runtime)
    }

    /// A role's model from this run or, if it has not trained in this one, from the folder.
    pub fn trained(&self, role: usize, best: bool) -> Result<Vec<u8>> {
        let director = &mut *self.director.borrow_mut();
        if let Some(scene) = &mut director.scene
            && scene.statistics(role)?.decisions > 0
        {
            return Ok(scene.export(role, best)?);
        }
        let name = format!("{}.onnx", director.parts[role].name);
        let file =
            self.folder.as_ref().map(|folder| folder.join(name)).filter(|file| file.exists());
        let lack = || Failure::unconfigured("it has no model. Train it first, or set its policy.");
        Ok(paths::read(&GString::from(&*file.ok_or_else(lack)?.to_string_lossy()))?.to_vec())
    }

    pub fn save(&self) -> Result {
        let scene = &mut self.director.borrow_mut().scene;
        let lack = || Failure::unconfigured("no role has trained, so there is nothing to save.");
        Ok(scene.as_mut().ok_or_else(lack)?.save()?)
    }
}

impl Drop for Stage {
    fn drop(&mut self) {
        for member in self.members.get_mut().iter_mut().filter(|member| !member.has_left()) {
            member.node.add_to_group(WAITING);
        }
        // The scene would save itself, but with nobody to hear of a failure.
        if self.folder.is_some() && self.director.get_mut().scene.is_some() {
            reported(|| self.save());
        }
    }
}
