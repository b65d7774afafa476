//! Making levels with a trained policy: try it, check, retry, then repair by search.

use std::sync::Arc;

use base::error::{Error, Result};
use level::{candidate::History, grid::Size};
use model::runtime::Session;
use serde_json::Value;

use crate::generated::{Generated, Made};
use crate::job::Job;
use crate::lockstep;
use crate::method::{Method, Task, make_each};
use crate::policy::TilePolicy;

#[derive(Debug)]
pub struct Trained {
    pub policy: Arc<TilePolicy>,
    /// That of the policy's problem.
    pub size: Size,
    pub session: Option<Session>,
}

impl Method for Trained {
    fn name(&self) -> &'static str {
        "Policy"
    }

    fn prepare(&self, task: &mut Task) -> Result<bool> {
        let fits = !self.policy.layout.editor.sees_all() || task.problem.size == self.size;
        if task.options.raw && !fits {
            return Err(Error::argument(
                "this model sees the whole level, so it has raw output only at its own size. Ask for checked levels, which come from search.",
            ));
        }
        Ok(fits)
    }

    fn make(&self, task: &Task, seed: u64, history: Option<History>) -> Result<Made> {
        let mut job = Job::new(&self.policy, &task.problem, seed, task.options, history)?;
        if let Some(session) = &self.session {
            let jobs = [Ok(job)].into_iter();
            return Ok(lockstep::run(session, &self.policy.model.network, jobs)?.remove(0));
        }
        while job.decide() {}
        Ok(job.finish())
    }

    fn make_batch(&self, task: &Task, first_seed: u64, count: usize) -> Result<Vec<Generated>> {
        let Some(session) = &self.session else { return make_each(self, task, first_seed, count) };
        let job = |index| {
            let seed = first_seed.wrapping_add(index as u64);
            Job::new(&self.policy, &task.problem, seed, task.options, None)
        };
        let levels = lockstep::run(session, &self.policy.model.network, (0..count).map(job))?;
        let mut levels: Vec<_> = levels.into_iter().map(|(level, _)| level).collect();
        levels.sort_by_key(|level| level.seed.wrapping_sub(first_seed));
        Ok(levels)
    }

    fn model_file(&self) -> Option<Vec<u8>> {
        Some(self.policy.model.to_bytes())
    }

    fn session(&self) -> Option<&Session> {
        self.session.as_ref()
    }

    fn with_session(&self, session: Option<Session>) -> Option<Arc<dyn Method>> {
        Some(Arc::new(Self { policy: self.policy.clone(), size: self.size, session }))
    }

    fn describe(&self, description: &mut Value) {
        description["model"] = self.policy.describe();
    }
}
