//! Threads for learning, which have all exited once the pool is dropped, as a host that unloads
//! the library needs.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::thread::{self, JoinHandle};

use base::error::{Error, ErrorKind, Result};
use parking_lot::Mutex;

pub struct Pool {
    /// Dropped first, which tells the threads to exit.
    pool: rayon::ThreadPool,
    _threads: Threads,
}

struct Threads(Vec<JoinHandle<()>>);

impl Drop for Threads {
    fn drop(&mut self) {
        for thread in self.0.drain(..) {
            // Their panics have already been handed to `run`.
            let _ = thread.join();
        }
    }
}

impl Pool {
    pub fn new(count: usize) -> Result<Self> {
        let mut threads = Threads(Vec::new());
        let start = |worker: rayon::ThreadBuilder| {
            threads.0.push(spawn(|| worker.run())?);
            Ok(())
        };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(count).spawn_handler(start).build();
        Ok(Self { pool: pool.map_err(no_thread)?, _threads: threads })
    }

    /// Runs `work` with the pool serving its parallel parts, and waits for it.
    pub fn run<T: Send>(&self, work: impl FnOnce() -> T + Send) -> Result<T> {
        catch_unwind(AssertUnwindSafe(|| self.pool.install(work)))
            .map_err(|panic| Error::from_panic(&*panic))
    }
}

/// A job's own thread, and what came of it.
pub struct Worker<T> {
    thread: Mutex<Option<JoinHandle<()>>>,
    ending: Arc<Mutex<Option<Result<T>>>>,
}

impl<T: Clone + Send + 'static> Worker<T> {
    pub fn start(work: impl FnOnce() -> Result<T> + Send + 'static) -> Result<Self> {
        let ending = Arc::new(Mutex::new(None));
        let result = Arc::clone(&ending);
        let run = move || {
            let ending = catch_unwind(AssertUnwindSafe(work));
            *result.lock() = Some(ending.unwrap_or_else(|panic| Err(Error::from_panic(&*panic))));
        };
        Ok(Self { thread: Mutex::new(Some(spawn(run).map_err(no_thread)?)), ending })
    }

    pub fn is_finished(&self) -> bool {
        self.ending.lock().is_some()
    }

    pub fn wait(&self) -> Result<T> {
        // The lock is held while joining, so that a second caller waits too.
        let mut thread = self.thread.lock();
        thread.take().map(JoinHandle::join);
        let lost = || Err(Error::new(ErrorKind::Internal, "a job's thread was lost."));
        self.ending.lock().clone().unwrap_or_else(lost)
    }
}

pub fn spawn(work: impl FnOnce() + Send + 'static) -> std::io::Result<JoinHandle<()>> {
    thread::Builder::new().name("levelsmith".to_owned()).spawn(work)
}

pub fn no_thread(error: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Io, format!("cannot start a thread: {error}. Ask for fewer threads."))
}
