//! Work that a job hands to its host as bytes, to be done on any machine.

use std::collections::{BTreeMap, VecDeque};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::{Arc, Weak};
use std::time::Duration;

use base::error::{Error, Result};
use parking_lot::{Condvar, Mutex};
use serde::Serialize;
use serde::de::{DeserializeOwned, IgnoredAny};

use crate::checkpoint;

pub type Stop<'a> = &'a (dyn Fn() -> bool + Sync);

pub const NOT_SPREAD: &str = "only evolution with the library's own metrics is spread over machines. Run this on one, or spread a sweep of such runs.";

/// Tasks are not stored, so only the version that wrote one need read it.
const RELEASE: &str = env!("CARGO_PKG_VERSION");
const OUTCOME: &[u8; 8] = b"LSMREPLY";
/// How long a job that waits may take to see that it is cancelled.
const PATIENCE: Duration = Duration::from_millis(20);

/// It holds all that its outcome depends on.
pub trait Task: Serialize + DeserializeOwned + Sync {
    const SIGNATURE: &'static [u8; 8];
    type Outcome: Serialize + DeserializeOwned + Send;

    /// `None` if it was told to stop.
    fn run(&self, should_stop: Stop) -> Result<Option<Self::Outcome>>;
}

pub fn unreadable(what: &str) -> Error {
    Error::argument(format!(
        "this is not a whole {what} from Levelsmith {RELEASE}. Install one version on every machine."
    ))
}

fn encode(signature: &[u8; 8], content: &impl Serialize) -> Result<Vec<u8>> {
    Ok(checkpoint::seal(signature, &checkpoint::body(content)?))
}

fn decode<T: DeserializeOwned>(signature: &'static [u8; 8], bytes: &[u8]) -> Option<T> {
    checkpoint::Format { signature, from_v1: |_| Err(checkpoint::damaged()) }.decode(bytes).ok()
}

/// Does a task that [`Queue::take`] gave, and returns what [`Queue::give`] needs.
pub fn perform<T: Task>(bytes: &[u8]) -> Result<Vec<u8>> {
    let read = decode::<(String, u64, T)>(T::SIGNATURE, bytes);
    let (_, ticket, task) = read.filter(|it| it.0 == RELEASE).ok_or_else(|| unreadable("task"))?;
    encode(OUTCOME, &(ticket, task.run(&|| false)?))
}

#[derive(Default)]
struct Tickets {
    issued: u64,
    untaken: VecDeque<(u64, Vec<u8>)>,
    /// Each task that a job is waiting for, with its outcome once that has come.
    awaited: BTreeMap<u64, Option<Vec<u8>>>,
}

/// The host's end.
#[derive(Default)]
pub struct Queue(Arc<(Mutex<Tickets>, Condvar)>);

/// A job's end. Once the queue is dropped, the job fails and does not wait for ever.
#[derive(Clone, Debug)]
pub struct Dispatch(Weak<(Mutex<Tickets>, Condvar)>);

impl PartialEq for Dispatch {
    fn eq(&self, other: &Self) -> bool {
        self.0.ptr_eq(&other.0)
    }
}

impl Eq for Dispatch {}

// So that the public options which hold one stay so. A panic leaves the queue whole.
impl UnwindSafe for Dispatch {}
impl RefUnwindSafe for Dispatch {}

impl Queue {
    pub fn dispatch(&self) -> Dispatch {
        Dispatch(Arc::downgrade(&self.0))
    }

    /// Shows the next task to `take`, or no bytes if there is none. It stays unless that returns true.
    pub fn take<E>(&self, take: impl FnOnce(&[u8]) -> Result<bool, E>) -> Result<(), E> {
        let untaken = &mut self.0.0.lock().untaken;
        if take(untaken.front().map_or(&[], |task| &task.1))? {
            untaken.pop_front();
        }
        Ok(())
    }

    /// An outcome that nobody waits for is dropped: its job has stopped, or its task was done twice.
    pub fn give(&self, outcome: &[u8]) -> Result<()> {
        let (ticket, IgnoredAny) = decode(OUTCOME, outcome).ok_or_else(|| unreadable("outcome"))?;
        if let Some(place) = self.0.0.lock().awaited.get_mut(&ticket) {
            *place = Some(outcome.to_vec());
        }
        self.0.1.notify_all();
        Ok(())
    }
}

impl Dispatch {
    /// The tasks' outcomes in their order, or `None` if it was told to stop. `count` is called as each comes.
    pub fn run<T: Task>(
        &self,
        tasks: &[T],
        should_stop: Stop,
        count: impl Fn(),
    ) -> Result<Option<Vec<T::Outcome>>> {
        let freed = || Error::argument("the job's dispatch has been freed. Free the job first.");
        let tickets = {
            let shared = self.0.upgrade().ok_or_else(freed)?;
            let mut queue = shared.0.lock();
            let tickets = queue.issued..queue.issued + tasks.len() as u64;
            for (ticket, task) in tickets.clone().zip(tasks) {
                queue.untaken.push_back((ticket, encode(T::SIGNATURE, &(RELEASE, ticket, task))?));
                queue.awaited.insert(ticket, None);
            }
            queue.issued = tickets.end;
            tickets
        };
        let mut come = BTreeMap::new();
        while come.len() < tasks.len() {
            let shared = self.0.upgrade().ok_or_else(freed)?;
            let (mut queue, is_stopped, before) = (shared.0.lock(), should_stop(), come.len());
            let is_over = |_: &u64, outcome: &mut Option<_>| outcome.is_some() || is_stopped;
            come.extend(queue.awaited.extract_if(tickets.clone(), is_over));
            if is_stopped {
                queue.untaken.retain(|task| !tickets.contains(&task.0));
                return Ok(None);
            } else if come.len() == before {
                shared.1.wait_for(&mut queue, PATIENCE);
            }
            (before..come.len()).for_each(|_| count());
        }
        let read = |bytes: Vec<u8>| decode::<(u64, Option<T::Outcome>)>(OUTCOME, &bytes)?.1;
        let outcomes = come.into_values().map(|bytes| bytes.and_then(read)).collect::<Option<_>>();
        outcomes.map(Some).ok_or_else(|| unreadable("outcome"))
    }
}
