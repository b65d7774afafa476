//! Host metrics for an engine whose scripts may only run on its own thread.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::time::{Duration, Instant};

use parking_lot::{Condvar, Mutex};

use crate::grid::Level;

/// The longest that one poll goes on answering.
const SERVING_TIME: Duration = Duration::from_millis(4);
/// With no question for this long, the workers are busy with other things and the poll can end.
const PATIENCE: Duration = Duration::from_micros(300);

/// How soon a worker that waits for an answer sees that the relay has closed.
const CLOSING_TIME: Duration = Duration::from_millis(20);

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
        let is_empty = |it: &mut Option<Vec<_>>| it.as_ref().is_some_and(Vec::is_empty);
        self.posted.wait_while_for(&mut questions, is_empty, PATIENCE);
        questions.as_mut().map(std::mem::take).unwrap_or_default()
    }
}

/// Carries questions about host metrics from workers to the thread that can answer them.
///
/// Give [`Relay::asker`] to `Problem::with_host`, start the work on
/// other threads, and call [`Relay::serve`] each frame. Dropping a relay closes it.
pub struct Relay(Arc<Mailbox>);

impl Default for Relay {
    fn default() -> Self {
        Self(Arc::new(Mailbox { questions: Mutex::new(Some(Vec::new())), posted: Condvar::new() }))
    }
}

impl Relay {
    /// A measure that posts each question, and waits for its answer.
    pub fn asker(&self) -> impl Fn(&str, &Level) -> Option<f64> + Send + Sync + use<> {
        let mailbox = self.0.clone();
        move |metric, level| {
            let answer = mailbox.post(metric, level)?;
            // The host may close the relay, and wait for us, in the middle of answering.
            loop {
                match answer.recv_timeout(CLOSING_TIME) {
                    Err(RecvTimeoutError::Timeout) if mailbox.questions.lock().is_some() => {}
                    answer => return answer.ok()?,
                }
            }
        }
    }

    /// Answers questions on this thread, for up to 4 ms.
    pub fn serve(&self, mut measure: impl FnMut(&str, &Level) -> Option<f64>) {
        let began = Instant::now();
        while began.elapsed() < SERVING_TIME {
            let questions = self.0.take();
            if questions.is_empty() {
                return;
            }
            for (metric, level, answer) in questions {
                // The asker has gone only if the relay has closed.
                let _ = answer.send(measure(&metric, &level));
            }
        }
    }

    /// Leaves every question unanswered from now on, so that no worker waits.
    pub fn close(&self) {
        *self.0.questions.lock() = None;
    }
}

impl Drop for Relay {
    fn drop(&mut self) {
        self.close();
    }
}
