//! The slow work of a scene: updates and files. It is done on a worker, or at once.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::JoinHandle;

use base::error::{Error, ErrorKind, Result};
use serde::{Deserialize, Serialize};

use super::actor::{Actor, ActorState};
use super::description::{RolePlan, Turn};
use super::log::Log;
use super::options::RoleStatistics;
use super::returns::ReturnSize;
use crate::checkpoint::{self, Format};
use crate::experience::{Experience, Trajectory};
use crate::learner::{Learner, LearnerState, Statistics};
use crate::pool::{Pool, no_thread, spawn};

pub const FORMAT: Format = Format { signature: b"LSMSCENE", from_v1: super::v1::migrate };
/// The learning rate never falls below this share, so that a longer run than planned still learns.
const LEAST_RATE: f32 = 0.02;

pub fn checkpoint_in(folder: &Path) -> PathBuf {
    folder.join("scene.checkpoint")
}

/// A scene, as a checkpoint holds it.
#[derive(Serialize, Deserialize)]
pub struct Saved {
    pub(super) roles: Vec<(RolePlan, ActorState, (LearnerState, ReturnSize))>,
    pub(super) turn: Turn,
}

/// The same within a run's checkpoint, to whose owner it is only bytes.
#[derive(Serialize, Deserialize)]
pub struct Snapshot(#[serde(with = "serde_bytes")] pub Vec<u8>);

/// One role's learner.
pub struct RoleLearner {
    pub learner: Box<dyn Learner>,
    pub returns: ReturnSize,
    pub discount: f32,
}

pub enum Task {
    /// `done` is the share of the role's learning that is over.
    Update {
        role: usize,
        trajectories: Vec<Trajectory>,
        done: f32,
    },
    Log(String, RoleStatistics),
    Save(Vec<Actor>, Turn),
}

/// A role's new parameters.
pub type Update = (usize, Vec<f32>, Statistics);

/// All that the tasks work on.
pub struct Workspace {
    pub learners: Vec<RoleLearner>,
    pub files: Option<(PathBuf, Log)>,
    /// `None` if the scene is called from within a pool, as in a training run.
    pub pool: Option<Pool>,
}

impl Workspace {
    pub fn snapshot(&self, actors: Vec<Actor>, turn: Turn, is_exact: bool) -> Result<Vec<u8>> {
        let role = |(actor, own): (Actor, &RoleLearner)| {
            (RolePlan::clone(&actor.plan), actor.state, (own.learner.save(is_exact), own.returns))
        };
        let roles = actors.into_iter().zip(&self.learners).map(role).collect();
        checkpoint::body(&Saved { roles, turn })
    }

    /// On a worker, agents go on with the old policy during an update, so their decisions are stale.
    fn carry_out(&mut self, task: Task, is_stale: bool) -> Result<Option<Update>> {
        match (task, &self.files) {
            (Task::Update { role, trajectories, done }, _) => {
                let RoleLearner { learner, returns, discount } = &mut self.learners[role];
                let reward_scale = Some(returns.add(&trajectories, *discount));
                let mut experience =
                    Experience { reward_scale, is_stale, ..Experience::new(trajectories) };
                let mut update = || learner.update(&mut experience, done.min(1.0 - LEAST_RATE));
                let health = match &self.pool {
                    Some(pool) => pool.run(update)?,
                    None => update(),
                };
                Ok(Some((role, learner.policy().parameters.to_vec(), health)))
            }
            (Task::Log(role, statistics), Some((_, log))) => {
                log.write(&role, &statistics).map(|()| None)
            }
            (Task::Save(actors, turn), Some((folder, _))) => {
                for actor in &actors {
                    let path = folder.join(format!("{}.onnx", actor.plan.role.name));
                    checkpoint::save(&path, &actor.export(true))?;
                }
                let body = self.snapshot(actors, turn, false)?;
                checkpoint::save(&checkpoint_in(folder), &checkpoint::seal(FORMAT.signature, &body))
                    .map(|()| None)
            }
            (_, None) => Ok(None),
        }
    }
}

enum Place {
    InStep(Box<Workspace>, Sender<Result<Option<Update>>>),
    Worker(Sender<Task>, JoinHandle<()>),
}

/// Tasks are carried out in order, and each gives one answer.
pub struct Updater {
    /// `None` only while being dropped.
    place: Option<Place>,
    answers: Receiver<Result<Option<Update>>>,
    unanswered: usize,
}

impl Updater {
    pub fn new(mut workspace: Workspace, in_step: bool) -> Result<Self> {
        let (answer, answers) = channel();
        let place = if in_step {
            Place::InStep(Box::new(workspace), answer)
        } else {
            let (sender, tasks) = channel();
            let work = move || {
                for task in tasks {
                    drop(answer.send(workspace.carry_out(task, true)));
                }
            };
            Place::Worker(sender, spawn(work).map_err(no_thread)?)
        };
        Ok(Self { place: Some(place), answers, unanswered: 0 })
    }

    /// `None` if it is on a worker.
    pub fn workspace(&self) -> Option<&Workspace> {
        if let Some(Place::InStep(workspace, _)) = &self.place { Some(workspace) } else { None }
    }

    pub fn submit(&mut self, task: Task) {
        // Sending fails only if the worker has died, which `answer` reports.
        match &mut self.place {
            Some(Place::InStep(workspace, answer)) => {
                drop(answer.send(workspace.carry_out(task, false)))
            }
            Some(Place::Worker(tasks, _)) => drop(tasks.send(task)),
            None => return,
        }
        self.unanswered += 1;
    }

    /// The next answer. `None` if there is none to come or, unless `waits`, none yet.
    pub fn answer(&mut self, waits: bool) -> Option<Result<Option<Update>>> {
        let left = self.unanswered.checked_sub(1)?;
        let stopped = "the scene's worker has stopped. Please report it.";
        let lost = |_| Err(Error::new(ErrorKind::Internal, stopped));
        let answers = &self.answers;
        let answer =
            if waits { answers.recv().unwrap_or_else(lost) } else { answers.try_recv().ok()? };
        self.unanswered = left;
        Some(answer)
    }
}

impl Drop for Updater {
    fn drop(&mut self) {
        if let Some(Place::Worker(tasks, worker)) = self.place.take() {
            drop(tasks);
            // Its tasks' panics have already been sent as answers.
            let _ = worker.join();
        }
    }
}
