//! Many levels at once.

use std::collections::HashSet;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use super::job::Job;
use super::{GenerateOptions, Generated, Generator, lockstep};
use crate::error::{Error, Result};

/// The most threads that one call starts.
const MAX_THREADS: usize = 256;
/// Levels made before any is handed over, which bounds a long run's memory.
const LEVELS_AT_ONCE: u64 = 1024;
/// After this many repeats in a row, a generator is taken to have no more levels.
pub(crate) const MOST_REPEATS: usize = 1000;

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
        let mut levels = Vec::new();
        let keep = |made| {
            levels.push(made);
            Ok(())
        };
        self.generate_each(first_seed, count as u64, options, keep).map(|()| levels)
    }

    /// The same, handing each level to `take` in order, so that they need not all be in memory.
    pub fn generate_each<E: From<Error>>(
        &self,
        first_seed: u64,
        count: u64,
        options: &GenerateOptions,
        mut take: impl FnMut(Generated) -> Result<(), E>,
    ) -> Result<(), E> {
        let (mut seed, mut left, mut known, mut repeats) = (first_seed, count, HashSet::new(), 0);
        self.request(options)?;
        while left > 0 {
            let together = left.min(LEVELS_AT_ONCE);
            for made in self.generate_together(seed, together as usize, options)? {
                repeats = if !options.distinct || known.insert(made.level.clone()) {
                    0
                } else {
                    repeats + 1
                };
                if repeats == MOST_REPEATS {
                    let found = known.len();
                    return Err(Error::argument(format!(
                        "the generator gave {found} different levels, and then only repeats. Ask for fewer, or larger ones."
                    )).into());
                } else if repeats == 0 {
                    left -= 1;
                    take(made)?;
                }
            }
            seed = seed.wrapping_add(together);
        }
        Ok(())
    }

    fn generate_together(
        &self,
        first_seed: u64,
        count: usize,
        options: &GenerateOptions,
    ) -> Result<Vec<Generated>> {
        let problem = self.request(options)?;
        let (Some(policy), Some(session)) = (self.policy_for(&problem), &self.session) else {
            return for_seeds(first_seed, count, options.threads, |seed| {
                self.generate(seed, options)
            });
        };
        let job = |index| {
            Job::new(policy, &problem, first_seed.wrapping_add(index as u64), options, None)
        };
        let levels = lockstep::run(session, &policy.model.network, (0..count).map(job))?;
        let mut levels: Vec<_> = levels.into_iter().map(|(level, _)| level).collect();
        levels.sort_by_key(|level| level.seed.wrapping_sub(first_seed));
        Ok(levels)
    }
}

/// What `make` gives for each of `count` seeds, in their order. Its threads end before it returns.
pub(crate) fn for_seeds<T: Send>(
    first_seed: u64,
    count: usize,
    threads: usize,
    make: impl Fn(u64) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    let next = AtomicUsize::new(0);
    let work = || -> Result<Vec<(usize, T)>> {
        let indices = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        let one = |index: usize| Ok((index, make(first_seed.wrapping_add(index as u64))?));
        indices.take_while(|&index| index < count).map(one).collect()
    };
    let threads = if count > 1 { thread_count(threads).min(count) } else { 1 };
    let on_threads = || {
        thread::scope(|scope| {
            // Where the system refuses a thread, the others do its share.
            let helper = |_| thread::Builder::new().spawn_scoped(scope, work).ok();
            let helpers: Vec<_> = (1..threads).filter_map(helper).collect();
            let mut made = work()?;
            for helper in helpers {
                made.extend(helper.join().map_err(|panic| Error::from_panic(&*panic))??);
            }
            Ok(made)
        })
    };
    // A scope leaves state on the caller's thread, which a lone level must not.
    let mut made = if threads == 1 { work() } else { on_threads() }?;
    made.sort_by_key(|made| made.0);
    Ok(made.into_iter().map(|made| made.1).collect())
}
