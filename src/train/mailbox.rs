//! Training for a host whose metrics may only be computed on its own thread.
//!
//! A worker that needs a value posts the level and waits. The host answers when it polls.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::time::{Duration, Instant};

use parking_lot::{Condvar, Mutex};

use super::{TrainOptions, Training};
use crate::error::Result;
use crate::generate::Generator;
use crate::level::grid::Level;
use crate::level::problem::Problem;

/// The longest that one poll goes on answering.
const SERVING_TIME: Duration = Duration::from_millis(4);
/// With no question for this long, the job is busy learning and the poll can end.
const PATIENCE: Duration = Duration::from_micros(300);

type Question = (String, Level, SyncSender<Option<f64>>);

struct Mailbox {
    /// `None` once closed.
    questions: Mutex<Option<Vec<Question>>>,
    posted: Condvar,
}

impl Mailbox {
    fn post(&self, metric: &str, level: &Level) -> Option<Receiver<Option<f64>>> {
        let (sender, receiver) = sync_channel(1);
        self.questions.lock().as_mut()?.push((metric.to_owned(), level.clone(), sender));
        self.posted.notify_one();
        Some(receiver)
    }

    fn take(&self) -> Vec<Question> {
        let mut questions = self.questions.lock();
        self.posted.wait_while_for(
            &mut questions,
            |it| it.as_ref().is_some_and(Vec::is_empty),
            PATIENCE,
        );
        questions.as_mut().map(std::mem::take).unwrap_or_default()
    }
}

pub struct HostedTraining {
    pub job: Training,
    /// With the host's own callback.
    problem: Problem,
    mailbox: Arc<Mailbox>,
}

impl HostedTraining {
    pub fn start(problem: &Problem, options: &TrainOptions) -> Result<Self> {
        let mailbox =
            Arc::new(Mailbox { questions: Mutex::new(Some(Vec::new())), posted: Condvar::new() });
        let theirs = mailbox.clone();
        let by_post =
            problem.with_host(move |metric, level| theirs.post(metric, level)?.recv().ok()?);
        let job =
            Training::start(if problem.host.is_some() { &by_post } else { problem }, options)?;
        Ok(Self { job, problem: problem.clone(), mailbox })
    }

    /// Answers the job's questions on this thread, for a moment.
    pub fn serve(&self) {
        let (Some(host), began) = (&self.problem.host, Instant::now()) else { return };
        while began.elapsed() < SERVING_TIME {
            let questions = self.mailbox.take();
            if questions.is_empty() {
                return;
            }
            for (metric, level, answer) in questions {
                // The asker waits until it has an answer, so this cannot fail.
                let _ = answer.send(host.ask(&metric, &level));
            }
        }
    }

    pub fn best(&self) -> Option<Generator> {
        Some(self.job.best()?.with_problem(self.problem.clone()))
    }

    /// Also releases the workers that wait for an answer, since the host may never poll again.
    pub fn cancel(&self) {
        self.job.cancel();
        *self.mailbox.questions.lock() = None;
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
