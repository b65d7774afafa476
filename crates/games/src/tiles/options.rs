//! What every kind of training is told: its budget, its files, and what to go on from.

use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use base::error::{Error, Result};
use learn::checkpoint;
use learn::dispatch::Dispatch;

pub const NOT_SPREAD: &str = "only evolution with the library's own metrics is spread over machines. Run this on one, or spread a sweep of such runs.";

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
    /// By default 60 seconds, or on resuming, what the run was started with.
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

    /// Checks the budget and the paths, and returns where the model and the checkpoint go.
    #[doc(hidden)]
    pub fn files(&self) -> Result<Option<(PathBuf, PathBuf)>> {
        if matches!(
            self.budget,
            Some(Budget::Steps(0) | Budget::Generations(0) | Budget::Time(Duration::ZERO))
        ) {
            return Err(Error::argument("the training budget is 0. Give some seconds or steps."));
        }
        match &self.out {
            Some(out) if out.is_dir() || out.file_name().is_none() => {
                Err(Error::argument("this is a folder. Name the model's file.").in_file(out))
            }
            None if self.resume => {
                Err(Error::argument("there is nothing to resume from. Give the model's path."))
            }
            out => Ok(out.clone().zip(self.checkpoint())),
        }
    }

    /// The same for a run that hosts a scene.
    #[doc(hidden)]
    pub fn files_without_generations(&self) -> Result<Option<(PathBuf, PathBuf)>> {
        match self.budget {
            Some(Budget::Generations(_)) => Err(Error::argument(
                "this game is not trained by generations. Give seconds or steps.",
            )),
            _ if self.dispatch.is_some() => Err(Error::argument(NOT_SPREAD)),
            _ => self.files(),
        }
    }

    /// The checkpoint to go on from, if there is to be one. `identify` gives whether it has the recipe
    /// of these options, and its seed.
    #[doc(hidden)]
    pub fn resumed<T: DeserializeOwned>(
        &self,
        signature: &[u8; 8],
        identify: impl Fn(&T) -> Result<(bool, u64)>,
    ) -> Result<Option<T>> {
        let Some(path) = self.checkpoint().filter(|_| self.resume) else { return Ok(None) };
        let checked = |state: T| match (identify(&state)?, self.seed) {
            ((false, _), _) if self.recipe.is_some() => {
                Err(checkpoint::unusable("the checkpoint was trained with another recipe"))
            }
            ((_, own), Some(seed)) if seed != own => {
                Err(checkpoint::unusable(&format!("the checkpoint has seed {own}, not {seed}")))
            }
            _ => Ok(state),
        };
        let state = checkpoint::read(signature, &path).and_then(|it| it.map(checked).transpose());
        state.map_err(|error| error.in_file(path))
    }
}
