//! Threads for learning, which have all exited once the pool is dropped, as a host that unloads
//! the library needs.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::thread::{self, JoinHandle};

use crate::error::{Error, ErrorKind, Result};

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
        let spawn = |worker: rayon::ThreadBuilder| {
            threads
                .0
                .push(thread::Builder::new().name("levelsmith".to_owned()).spawn(|| worker.run())?);
            Ok(())
        };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(count).spawn_handler(spawn).build();
        Ok(Self { pool: pool.map_err(no_thread)?, _threads: threads })
    }

    /// Runs `work` with the pool serving its parallel parts, and waits for it.
    pub fn run<T: Send>(&self, work: impl FnOnce() -> T + Send) -> Result<T> {
        catch_unwind(AssertUnwindSafe(|| self.pool.install(work)))
            .map_err(|panic| Error::from_panic(&*panic))
    }
}

pub fn no_thread(error: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Io, format!("cannot start a thread: {error}. Ask for fewer threads."))
}
