//! A report under way: its samples of levels and its tasks, which are counted and can be cancelled.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::time::Instant;

use base::error::{Error, Result};
use base::threads::for_seeds;
use generate::{GenerateOptions, Generator};
use learn::dispatch::Task;
use level::{evaluation::Evaluation, grid::Level, problem::Problem};

use crate::document::{Gallery, mean};
use crate::{ROUND, ReportOptions};

/// A level that resists must not hold a report up.
pub const EFFORT: u32 = 30;

fn cancelled() -> Error {
    Error::argument("the report was cancelled.")
}

pub struct Experiment {
    pub options: ReportOptions,
    is_cancelled: AtomicBool,
    planned: AtomicUsize,
    finished: AtomicUsize,
}

pub struct Made {
    pub level: Level,
    pub evaluation: Evaluation,
    /// Controls included.
    pub is_valid: bool,
    pub milliseconds: f64,
}

pub struct Sample {
    pub problem: Problem,
    pub levels: Vec<Made>,
}

impl Experiment {
    pub fn new(options: &ReportOptions) -> Self {
        let options = options.clone();
        Self { options, is_cancelled: false.into(), planned: 1.into(), finished: 0.into() }
    }

    /// Says how many samples will be taken.
    pub fn plan(&self, samples: usize) {
        self.planned.store(samples, Relaxed);
    }

    pub fn cancel(&self) {
        self.is_cancelled.store(true, Relaxed);
    }

    /// It is an error once the report has been cancelled.
    pub fn go_on(&self) -> Result<()> {
        if self.is_cancelled.load(Relaxed) { Err(cancelled()) } else { Ok(()) }
    }

    pub fn done(&self) -> f32 {
        (self.finished.load(Relaxed) as f32 / self.planned.load(Relaxed) as f32).min(1.0)
    }

    pub fn sample(&self, generator: &Generator, raw: bool, count: usize) -> Result<Sample> {
        let options = base::with_defaults!(GenerateOptions { raw, effort: EFFORT });
        let problem = generator.problem();
        let make = |seed: u64| {
            self.go_on()?;
            let began = Instant::now();
            let made = generator.generate(seed, &options)?;
            let milliseconds = began.elapsed().as_secs_f64() * 1e3;
            let evaluation = problem.evaluate(&made.level)?;
            Ok(Made { evaluation, is_valid: made.is_valid(), level: made.level, milliseconds })
        };
        let levels = (0..count as u64).map(make).collect::<Result<_>>()?;
        self.finished.fetch_add(1, Relaxed);
        self.go_on().map(|()| Sample { problem: problem.clone(), levels })
    }

    /// Does tasks on `threads` of this machine, unless the report has a dispatch. Each counts as a sample.
    pub fn run<T: Task>(&self, tasks: &[T], threads: usize) -> Result<Vec<T::Outcome>> {
        let should_stop = || self.is_cancelled.load(Relaxed);
        let count = || _ = self.finished.fetch_add(1, Relaxed);
        let one = |index: u64| {
            tasks[index as usize].run(&should_stop)?.inspect(|_| count()).ok_or_else(cancelled)
        };
        match &self.options.dispatch {
            Some(dispatch) => dispatch.run(tasks, &should_stop, count)?.ok_or_else(cancelled),
            None => for_seeds(0, tasks.len(), threads, one),
        }
    }
}

impl Made {
    /// NaN if it has no value.
    pub fn value(&self, metric: &str) -> f64 {
        self.evaluation.metric(metric).and_then(|metric| metric.value).unwrap_or(f64::NAN)
    }
}

impl Sample {
    pub fn percent(&self, test: impl Fn(&Made) -> bool) -> f64 {
        mean(self.levels.iter().map(|made| if test(made) { 100.0 } else { 0.0 }))
    }

    /// How many of 100 levels pass a test and are unlike each other.
    pub fn distinct(&self, test: impl Fn(&Made) -> bool) -> f64 {
        let count = |round: &[Made]| {
            self.problem.count_distinct(round.iter().filter(|it| test(it)).map(|it| &it.level))
        };
        mean(self.levels.chunks_exact(ROUND).map(|round| count(round) as f64))
    }

    /// The first levels, as they came.
    pub fn gallery(&self, name: &str, count: usize) -> Gallery {
        let levels = self.levels.iter().take(count).map(|made| made.level.clone()).collect();
        Gallery { name: name.to_owned(), problem: self.problem.clone(), levels }
    }
}
