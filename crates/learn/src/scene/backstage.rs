//! The slow work of a scene: updates and files. It is done on a worker, or at once.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::{self, JoinHandle};

use serde::{Deserialize, Serialize};

use super::actor::{Actor, ActorState};
use super::description::RolePlan;
use super::learner::{Learner, LearnerState};
use super::log::Log;
use super::trail::Segment;
use super::{RoleStatistics, Turn};
use crate::checkpoint;
use crate::pool::{Pool, no_thread};
use crate::ppo::Statistics;
use base::error::{Error, ErrorKind, Result};

pub const SIGNATURE: &[u8; 8] = b"LSMSCENE";

pub fn checkpoint_in(folder: &Path) -> PathBuf {
    folder.join("scene.checkpoint")
}

#[derive(Serialize, Deserialize)]
pub struct Saved {
    pub roles: Vec<(RolePlan, ActorState, LearnerState)>,
    pub turn: Turn,
}

impl Saved {
    pub fn new(actors: Vec<Actor>, learners: &[Learner], turn: Turn) -> Self {
        let role = |(actor, learner): (Actor, &Learner)| {
            (RolePlan::clone(&actor.plan), actor.state, learner.save())
        };
        Self { roles: actors.into_iter().zip(learners).map(role).collect(), turn }
    }
}

pub enum Task {
    Update { role: usize, segments: Vec<Segment>, done: f32 },
    Log(String, RoleStatistics),
    Save(Vec<Actor>, Turn),
}

/// A role's new parameters.
pub type Update = (usize, Vec<f32>, Statistics);

pub struct Crew {
    pub learners: Vec<Learner>,
    pub files: Option<(PathBuf, Log)>,
    pub pool: Pool,
}

impl Crew {
    fn carry_out(&mut self, task: Task) -> Result<Option<Update>> {
        let Self { learners, files, pool } = self;
        pool.run(|| match (task, files) {
            (Task::Update { role, segments, done }, _) => {
                let health = learners[role].update(&segments, done);
                Ok(Some((role, learners[role].policy().parameters.to_vec(), health)))
            }
            (Task::Log(role, statistics), Some((_, log))) => {
                log.write(&role, &statistics).map(|()| None)
            }
            (Task::Save(actors, turn), Some((folder, _))) => {
                save(folder, actors, learners, turn).map(|()| None)
            }
            (_, None) => Ok(None),
        })?
    }
}

fn save(folder: &Path, actors: Vec<Actor>, learners: &[Learner], turn: Turn) -> Result<()> {
    for actor in &actors {
        checkpoint::save(
            &folder.join(format!("{}.onnx", actor.plan.role.name)),
            &actor.export(true),
        )?;
    }
    let saved = Saved::new(actors, learners, turn);
    checkpoint::save(&checkpoint_in(folder), &checkpoint::encode(SIGNATURE, &saved)?)
}

enum Place {
    InStep(Box<Crew>, Sender<Result<Option<Update>>>),
    Worker(Sender<Task>, JoinHandle<()>),
}

/// Tasks are carried out in order, and each gives one answer.
pub struct Backstage {
    /// `None` only while being dropped.
    place: Option<Place>,
    answers: Receiver<Result<Option<Update>>>,
    unanswered: usize,
}

impl Backstage {
    pub fn new(mut crew: Crew, in_step: bool) -> Result<Self> {
        let (answer, answers) = channel();
        let place = if in_step {
            Place::InStep(Box::new(crew), answer)
        } else {
            let (sender, tasks) = channel();
            let work =
                move || tasks.into_iter().for_each(|task| drop(answer.send(crew.carry_out(task))));
            Place::Worker(
                sender,
                thread::Builder::new()
                    .name("levelsmith".to_owned())
                    .spawn(work)
                    .map_err(no_thread)?,
            )
        };
        Ok(Self { place: Some(place), answers, unanswered: 0 })
    }

    /// `None` if it is on a worker.
    pub fn crew(&self) -> Option<&Crew> {
        if let Some(Place::InStep(crew, _)) = &self.place { Some(crew) } else { None }
    }

    pub fn submit(&mut self, task: Task) {
        // Sending fails only if the worker has died, which `answer` reports.
        match &mut self.place {
            Some(Place::InStep(crew, answer)) => drop(answer.send(crew.carry_out(task))),
            Some(Place::Worker(tasks, _)) => drop(tasks.send(task)),
            None => return,
        }
        self.unanswered += 1;
    }

    /// The next answer. `None` if there is none to come or, unless `waits`, none yet.
    pub fn answer(&mut self, waits: bool) -> Option<Result<Option<Update>>> {
        let left = self.unanswered.checked_sub(1)?;
        let dead = |_| {
            Err(Error::new(
                ErrorKind::Internal,
                "the scene's worker has stopped. Please report it.",
            ))
        };
        let answer = if waits {
            self.answers.recv().unwrap_or_else(dead)
        } else {
            self.answers.try_recv().ok()?
        };
        self.unanswered = left;
        Some(answer)
    }
}

impl Drop for Backstage {
    fn drop(&mut self) {
        if let Some(Place::Worker(tasks, worker)) = self.place.take() {
            drop(tasks);
            // Its tasks' panics have already been sent as answers.
            let _ = worker.join();
        }
    }
}
