//! What every kind of training is told: its budget, its files, and what to go on from.

use std::path::{Path, PathBuf};
use std::time::Duration;

use base::error::{Error, Result};
use serde::{Deserialize, Serialize};

use crate::checkpoint::unusable;
use crate::dispatch::{Dispatch, NOT_SPREAD};

/// When a run ends. It counts what was done before a resume.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Budget {
    /// After this much time.
    Time(Duration),
    /// After this many decisions, rounded up to a whole update or generation. Such a run gives the same
    /// weights on any machine and thread count, however often it is stopped and resumed.
    Steps(u64),
    /// After this many generations of evolution. It is as repeatable as a run by steps.
    Generations(u64),
}

/// How to train. Start from `TrainOptions::default()`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct TrainOptions {
    /// By default 60 seconds, or for tracks and solvers the recipe's steps, or on resuming, what the run was started with.
    pub budget: Option<Budget>,
    /// By default 0, or on resuming, what the run was started with.
    pub seed: Option<u64>,
    /// The number of threads, or 0 for one on each core.
    pub threads: usize,
    /// Where to keep the best model so far. The checkpoint goes beside it.
    pub out: Option<PathBuf>,
    /// Go on from the checkpoint beside `out`, or start afresh if there is none.
    pub resume: bool,
    /// The editor, the network and the learner: a name from `recipe_names`, or the contents of a
    /// recipe file. By default PPO, or on resuming, what the run was started with.
    pub recipe: Option<Vec<u8>>,
    /// Where evolution sends its population to be judged.
    #[doc(hidden)]
    pub dispatch: Option<Dispatch>,
}

impl TrainOptions {
    /// Where the checkpoint is kept: `out` with `.checkpoint` added.
    pub fn checkpoint(&self) -> Option<PathBuf> {
        self.out.as_deref().map(|out: &Path| out.with_added_extension("checkpoint"))
    }

    /// Refuses a dispatch, for a run that cannot use one.
    #[doc(hidden)]
    pub fn require_one_machine(&self) -> Result<()> {
        self.dispatch.as_ref().map_or(Ok(()), |_| Err(Error::argument(NOT_SPREAD)))
    }

    /// Refuses to resume from a checkpoint whose recipe is not the one that is given, if one is.
    #[doc(hidden)]
    pub fn require_recipe<R: PartialEq>(&self, given: &R, saved: &R) -> Result<()> {
        match self.recipe {
            Some(_) if given != saved => {
                Err(unusable("the checkpoint was trained with another recipe"))
            }
            _ => Ok(()),
        }
    }
}
