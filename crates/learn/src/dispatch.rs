//! Work that a job hands to its host as bytes, to be done on any machine.

use std::collections::{BTreeMap, VecDeque};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::{Arc, Weak};
use std::time::Duration;

use parking_lot::{Condvar, Mutex};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::checkpoint;
use base::error::{Error, Result};

pub type Stop<'a> = &'a (dyn Fn() -> bool + Sync);

/// Tasks are not stored, so only the version that wrote one need read it.
const RELEASE: &str = env!("CARGO_PKG_VERSION");
const OUTCOME: &[u8; 8] = b"LSMREPLY";
/// How long a job that waits may take to see that it is cancelled.
const PATIENCE: Duration = Duration::from_millis(20);

/// It holds all that its outcome depends on.
pub trait Task: Serialize + DeserializeOwned + Sync {
    const SIGNATURE: &[u8; 8];
    type Outcome: Serialize + DeserializeOwned + Send;

    /// `None` if it was told to stop.
    fn run(&self, should_stop: Stop) -> Result<Option<Self::Outcome>>;
}

pub fn unreadable(what: &str) -> Error {
    Error::argument(format!(
        "this is not a whole {what} from Levelsmith {RELEASE}. Install one version on every machine."
    ))
}

/// Does a task that [`Queue::take`] gave, and returns what [`Queue::give`] needs.
pub fn perform<T: Task>(bytes: &[u8]) -> Result<Vec<u8>> {
    let read = checkpoint::decode::<(String, u64, T)>(T::SIGNATURE, bytes).ok();
    let (_, ticket, task) = read.filter(|it| it.0 == RELEASE).ok_or_else(|| unreadable("task"))?;
    checkpoint::encode(OUTCOME, &(ticket, task.run(&|| false)?))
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
        let ticket =
            checkpoint::decode::<u64>(OUTCOME, outcome).map_err(|_| unreadable("outcome"))?;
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
                queue.untaken.push_back((
                    ticket,
                    checkpoint::encode(T::SIGNATURE, &(RELEASE, ticket, task))?,
                ));
                queue.awaited.insert(ticket, None);
            }
            queue.issued = tickets.end;
            tickets
        };
        let mut come = BTreeMap::new();
        while come.len() < tasks.len() {
            let shared = self.0.upgrade().ok_or_else(freed)?;
            let (mut queue, is_stopped, before) = (shared.0.lock(), should_stop(), come.len());
            come.extend(
                queue
                    .awaited
                    .extract_if(tickets.clone(), |_, outcome| outcome.is_some() || is_stopped),
            );
            if is_stopped {
                queue.untaken.retain(|task| !tickets.contains(&task.0));
                return Ok(None);
            } else if come.len() == before {
                shared.1.wait_for(&mut queue, PATIENCE);
            }
            (before..come.len()).for_each(|_| count());
        }
        let read = |bytes: Vec<u8>| {
            checkpoint::decode::<(u64, Option<T::Outcome>)>(OUTCOME, &bytes).ok()?.1
        };
        let outcomes = come.into_values().map(|bytes| bytes.and_then(read)).collect::<Option<_>>();
        outcomes.map(Some).ok_or_else(|| unreadable("outcome"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    impl Task for u32 {
        const SIGNATURE: &[u8; 8] = b"SQUARING";
        type Outcome = u32;

        fn run(&self, _: Stop) -> Result<Option<u32>> {
            Ok(Some(self * self))
        }
    }

    fn taken(queue: &Queue) -> Option<Vec<u8>> {
        let mut task = Vec::new();
        let keep = |bytes: &[u8]| {
            task.extend(bytes);
            Ok::<_, Error>(true)
        };
        queue.take(keep).unwrap();
        (!task.is_empty()).then_some(task)
    }

    #[test]
    fn outcomes_may_come_in_any_order_and_twice() {
        let queue = Queue::default();
        let dispatch = queue.dispatch();
        let job = std::thread::spawn(move || dispatch.run(&[2, 3, 4], &|| false, || ()));
        let tasks = Vec::from_iter(std::iter::repeat_with(|| taken(&queue)).flatten().take(3));
        assert!(perform::<u32>(&tasks[0][..20]).is_err() && queue.give(&tasks[0]).is_err());
        [2, 2, 0, 1, 0]
            .iter()
            .for_each(|&at| queue.give(&perform::<u32>(&tasks[at]).unwrap()).unwrap());
        assert_eq!(job.join().unwrap().unwrap(), Some(vec![4, 9, 16]));
    }

    #[test]
    fn a_job_does_not_wait_once_it_is_stopped_or_its_queue_is_gone() {
        let queue = Queue::default();
        let dispatch = queue.dispatch();
        assert_eq!((dispatch.run(&[2], &|| true, || ()).unwrap(), taken(&queue)), (None, None));
        let job = std::thread::spawn(move || dispatch.run(&[2], &|| false, || ()));
        while taken(&queue).is_none() {}
        drop(queue);
        assert!(job.join().unwrap().unwrap_err().to_string().contains("freed"));
    }
}
