//! Many levels at once, on several threads.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use super::{GenerateOptions, Generated, Generator};
use crate::error::{Error, Result};

/// The most threads that one call starts.
const MAX_THREADS: usize = 256;

/// The threads to use when `wanted` are asked for; 0 asks for one on each core.
pub(crate) fn thread_count(wanted: usize) -> usize {
    let cores = || thread::available_parallelism().map_or(1, usize::from);
    if wanted == 0 { cores() } else { wanted }.min(MAX_THREADS)
}

impl Generator {
    /// The levels of `count` seeds from `first_seed` on. Its threads end before it returns.
    pub fn generate_batch(
        &self,
        first_seed: u64,
        count: usize,
        options: &GenerateOptions,
    ) -> Result<Vec<Generated>> {
        self.request(options)?;
        let next = AtomicUsize::new(0);
        let work = || -> Result<Vec<Generated>> {
            let indices = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
            let level =
                |index: usize| self.generate(first_seed.wrapping_add(index as u64), options);
            indices.take_while(|&index| index < count).map(level).collect()
        };
        let threads = if count > 1 { thread_count(options.threads).min(count) } else { 1 };
        let mut levels = thread::scope(|scope| {
            // Where the system refuses a thread, the others do its share.
            let helper = |_| thread::Builder::new().spawn_scoped(scope, work).ok();
            let helpers: Vec<_> = (1..threads).filter_map(helper).collect();
            let mut levels = work()?;
            for helper in helpers {
                levels.extend(helper.join().map_err(|panic| Error::from_panic(&*panic))??);
            }
            Ok(levels)
        })?;
        levels.sort_by_key(|level| level.seed.wrapping_sub(first_seed));
        Ok(levels)
    }
}
