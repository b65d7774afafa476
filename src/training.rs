//! Training jobs.

use crate::{Generator, Problem, Progress, Result, TrainOptions};

/// A training job. Dropping it cancels it and waits for its threads.
pub struct Training(games::tiles::Training);

impl Training {
    /// Starts to train. Bad options and unusable checkpoints are reported here.
    pub fn start(problem: &Problem, options: &TrainOptions) -> Result<Self> {
        games::tiles::Training::start(&problem.0, options).map(Self)
    }

    /// The latest figures. It never waits.
    pub fn progress(&self) -> Progress {
        self.0.progress()
    }

    /// The best generator so far, once there has been a trial.
    pub fn best(&self) -> Option<Generator> {
        self.0.best().map(Generator::new)
    }

    /// Asks the job to save and stop. It returns at once.
    pub fn cancel(&self) {
        self.0.cancel();
    }

    /// Whether the job has stopped, for any reason, so that [`Training::wait`] will not wait.
    pub fn is_finished(&self) -> bool {
        self.0.is_finished()
    }

    /// Waits for the job to stop, and returns the best generator, or what stopped it.
    pub fn wait(&self) -> Result<Generator> {
        self.0.wait().map(Generator::new)
    }
}
