//! The one trait for the ways to make a level.

use std::{fmt::Debug, ops::RangeInclusive, sync::Arc};

use base::{error::Result, threads::for_seeds};
use level::{candidate::History, problem::Problem};
use model::runtime::Session;
use serde_json::Value;

use crate::generated::{Generated, Made};
use crate::options::GenerateOptions;

/// What one call asks for, checked once for any number of seeds.
pub struct Task<'a> {
    /// With the size and the constraints that were asked for.
    pub problem: Problem,
    pub options: &'a GenerateOptions,
}

/// A way to make levels, such as a trained policy or search. It never changes, so threads can share it.
pub trait Method: Debug + Send + Sync {
    /// What reports call it.
    fn name(&self) -> &'static str;

    /// Refuses a task that it cannot honour, and adds its own controls to the task's constraints.
    /// Returns false to leave the task to search, which also takes every repair.
    fn prepare(&self, _task: &mut Task) -> Result<bool> {
        Ok(true)
    }

    /// The level of one seed, with all that it misses listed. The edits go into `history`, if given.
    fn make(&self, task: &Task, seed: u64, history: Option<History>) -> Result<Made>;

    /// The levels of `count` seeds, in their order.
    fn make_batch(&self, task: &Task, first_seed: u64, count: usize) -> Result<Vec<Generated>> {
        make_each(self, task, first_seed, count)
    }

    /// The controls that it has besides the problem's metrics, each with its range.
    fn controls(&self, _problem: &Problem) -> Vec<(&'static str, RangeInclusive<f64>)> {
        Vec::new()
    }

    /// The same method with a control set. `None` if that is not one of its own.
    fn with_control(&self, _name: &str, _value: f64) -> Option<Result<Arc<dyn Method>>> {
        None
    }

    /// The number that a word stands for. `None` if the control takes no words.
    fn word_value(&self, _control: &str, _word: &str) -> Option<Result<f64>> {
        None
    }

    /// Its model file, if it runs a network.
    fn model_file(&self) -> Option<Vec<u8>> {
        None
    }

    /// The ONNX Runtime session that runs its network. `None` on the built-in runtime.
    fn session(&self) -> Option<&Session> {
        None
    }

    /// The same method on another session. `None` if it runs no network.
    fn with_session(&self, _session: Option<Session>) -> Option<Arc<dyn Method>> {
        None
    }

    /// Sets its own keys in a generator's description.
    fn describe(&self, _description: &mut Value) {}
}

/// Makes a batch one level at a time on each thread.
pub fn make_each(
    method: &(impl Method + ?Sized),
    task: &Task,
    first_seed: u64,
    count: usize,
) -> Result<Vec<Generated>> {
    for_seeds(first_seed, count, task.options.threads, |seed| Ok(method.make(task, seed, None)?.0))
}
