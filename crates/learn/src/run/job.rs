//! A run on threads of its own.

use std::{sync::Arc, sync::atomic::Ordering};

use base::error::{Error, ErrorKind, Result};
use parking_lot::MutexGuard;

use super::trainer::{Models, Progress};
use super::training::{Run, Shared};
use crate::pool::{Pool, Worker};

/// Dropping it cancels it and waits for its threads.
pub struct Job {
    shared: Arc<Shared>,
    worker: Worker<()>,
}

impl Job {
    pub fn start(run: Run) -> Result<Self> {
        let (shared, threads) = (run.shared.clone(), run.threads);
        let worker = Worker::start(move || Pool::new(threads)?.run(|| run.train())?)?;
        Ok(Self { shared, worker })
    }

    pub fn progress(&self) -> Progress {
        *self.shared.progress.lock()
    }

    /// Its figures at up to 200 even steps of the run.
    pub fn history(&self) -> Vec<Progress> {
        self.shared.history.lock().clone()
    }

    /// The models that it would end with now, once there are any.
    pub fn models(&self) -> Option<Arc<Models>> {
        self.shared.models.lock().clone()
    }

    /// The latest trouble that did not stop it, for the owner to take.
    pub fn warning(&self) -> MutexGuard<'_, Option<String>> {
        self.shared.warning.lock()
    }

    pub fn cancel(&self) {
        self.shared.is_cancelled.store(true, Ordering::Relaxed);
    }

    pub fn is_finished(&self) -> bool {
        self.worker.is_finished()
    }

    pub fn wait(&self) -> Result<Arc<Models>> {
        self.worker.wait()?;
        self.models()
            .ok_or_else(|| Error::new(ErrorKind::Internal, "training ended with no model."))
    }

    pub fn stop(&self) {
        self.cancel();
        // An owner who wanted the outcome would have waited for it.
        let _ = self.worker.wait();
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        self.stop();
    }
}
