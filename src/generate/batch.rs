//! Many levels at once.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use super::job::Job;
use super::{GenerateOptions, Generated, Generator, lockstep};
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
        let problem = self.request(options)?;
        let mut levels =
            if let (Some(policy), Some(session)) = (self.policy_for(&problem), &self.session) {
                let job = |index| {
                    Job::new(policy, &problem, first_seed.wrapping_add(index as u64), options, None)
                };
                let levels = lockstep::run(session, &policy.model.network, (0..count).map(job))?;
                levels.into_iter().map(|(level, _)| level).collect()
            } else {
                self.on_threads(first_seed, count, options)?
            };
        levels.sort_by_key(|level| level.seed.wrapping_sub(first_seed));
        Ok(levels)
    }

    /// The levels in any order.
    fn on_threads(
        &self,
        first_seed: u64,
        count: usize,
        options: &GenerateOptions,
    ) -> Result<Vec<Generated>> {
        let next = AtomicUsize::new(0);
        let work = || -> Result<Vec<Generated>> {
            let indices = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
            let level =
                |index: usize| self.generate(first_seed.wrapping_add(index as u64), options);
            indices.take_while(|&index| index < count).map(level).collect()
        };
        let threads = if count > 1 { thread_count(options.threads).min(count) } else { 1 };
        if threads == 1 {
            return work();
        }
        thread::scope(|scope| {
            // Where the system refuses a thread, the others do its share.
            let helper = |_| thread::Builder::new().spawn_scoped(scope, work).ok();
            let helpers: Vec<_> = (1..threads).filter_map(helper).collect();
            let mut levels = work()?;
            for helper in helpers {
                levels.extend(helper.join().map_err(|panic| Error::from_panic(&*panic))??);
            }
            Ok(levels)
        })
    }
}
