//! Training for a host whose metrics may only be computed on its own thread, when it polls.

use super::{TrainOptions, Training};
use base::error::Result;
use generate::Generator;
use level::problem::Problem;
use level::relay::Relay;

pub struct HostedTraining {
    /// First, so that it is closed before the job is waited for.
    relay: Relay,
    pub job: Training,
    /// With the host's own callback.
    problem: Problem,
}

impl HostedTraining {
    pub fn start(problem: &Problem, options: &TrainOptions) -> Result<Self> {
        let relay = Relay::default();
        let relayed = problem.with_host(relay.asker());
        let job =
            Training::start(if problem.host.is_some() { &relayed } else { problem }, options)?;
        Ok(Self { relay, job, problem: problem.clone() })
    }

    /// Answers the job's questions on this thread, for a moment.
    pub fn serve(&self) {
        if let Some(host) = &self.problem.host {
            self.relay.serve(|metric, level| host.ask(metric, level));
        }
    }

    pub fn best(&self) -> Option<Generator> {
        Some(self.job.best()?.with_problem(self.problem.clone()))
    }

    /// Also releases the workers that wait for an answer, since the host may never poll again.
    pub fn cancel(&self) {
        self.job.cancel();
        self.relay.close();
    }

    pub fn stop(&self) {
        self.cancel();
        self.job.stop();
    }
}

impl Drop for HostedTraining {
    fn drop(&mut self) {
        self.cancel();
    }
}
