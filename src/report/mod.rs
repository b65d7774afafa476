//! Reports: a generator judged beside search and chance, and the papers' experiments run again.

mod adversarial;
mod charts;
mod document;
mod evolution;
mod generalisation;
mod html;
mod judge;
mod lab;
mod momentum;
mod rivals;
mod tasks;
mod tower_defense;

use std::sync::Arc;
use std::time::Duration;

use crate::error::{Error, Result, find};
use crate::generate::Generator;
use crate::learn::dispatch::{self, Dispatch, Task};
use crate::learn::pool::Worker;
use crate::train::fitness::Judging;
use document::Document;
use lab::Lab;
use tasks::{SolverTask, TileTask, TrackTask};

type Study = fn(&Lab) -> Result<Document>;
/// A yield is counted in rounds of this many levels.
const ROUND: usize = 100;
/// Each with the fewest levels that it can judge.
const STUDIES: [(&str, Study, usize); 5] = [
    ("adversarial", adversarial::study, 2),
    ("evolution", evolution::study, ROUND),
    ("generalisation", generalisation::study, 2),
    ("momentum", momentum::study, 2),
    ("tower-defense", tower_defense::study, ROUND),
];

/// Does any task that a study or a population has dispatched.
pub(crate) fn perform(task: &[u8]) -> Result<Vec<u8>> {
    match task.first_chunk().ok_or_else(|| dispatch::unreadable("task"))? {
        SolverTask::SIGNATURE => dispatch::perform::<SolverTask>(task),
        TileTask::SIGNATURE => dispatch::perform::<TileTask>(task),
        TrackTask::SIGNATURE => dispatch::perform::<TrackTask>(task),
        _ => dispatch::perform::<Judging>(task),
    }
}

/// How much a report is to measure. Start from `ReportOptions::default()`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReportOptions {
    /// For a study, the length of each timed training run; a study of tracks or solvers turns it into steps. The default is 30 seconds.
    pub time: Duration,
    /// The levels that each generator is judged on, from 100 (for tracks and solvers, 2) to 100,000. The default is 500.
    pub count: usize,
    /// For a study's training, or 0 for one on each core.
    pub threads: usize,
    /// Where a study sends its training runs.
    pub(crate) dispatch: Option<Dispatch>,
}

impl Default for ReportOptions {
    fn default() -> Self {
        Self { time: Duration::from_secs(30), count: 500, threads: 0, dispatch: None }
    }
}

/// A finished report, in three forms.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Findings {
    /// Every table, curve and level.
    pub json: String,
    /// One page that needs no other file.
    pub html: String,
    /// The tables, for a terminal.
    pub text: String,
}

/// A job that makes a report on its own thread. Dropping it cancels it and waits for that thread.
pub struct Report {
    lab: Arc<Lab>,
    worker: Worker<Findings>,
}

impl Report {
    /// Starts to measure yield, control error, time and expressive range, for a generator's policy,
    /// for search and for chance.
    pub fn judge(generator: &Generator, options: &ReportOptions) -> Result<Self> {
        let generator = generator.clone();
        generator.problem().require_host()?;
        Self::start(options, ROUND, move |lab| judge::judge(lab, &generator))
    }

    /// Starts a study: `adversarial`, `evolution`, `generalisation`, `momentum` or `tower-defense`. Each
    /// trains many generators, on three seeds.
    pub fn study(name: &str, options: &ReportOptions) -> Result<Self> {
        let names = STUDIES.iter().map(|study| study.0);
        let (_, study, least) = STUDIES[find("study", name, names).map_err(Error::argument)?];
        Self::start(options, least, study)
    }

    fn start(
        options: &ReportOptions,
        least: usize,
        work: impl FnOnce(&Lab) -> Result<Document> + Send + 'static,
    ) -> Result<Self> {
        if !(least..=100_000).contains(&options.count) {
            return Err(Error::argument(format!(
                "a report cannot judge {} levels. Use {least} to 100000.",
                options.count
            )));
        }
        if options.time.is_zero() {
            return Err(Error::argument("the training time is 0. Give some seconds."));
        }
        let lab = Arc::new(Lab::new(options));
        let theirs = lab.clone();
        let write = |it: Document| Findings {
            json: it.to_json(),
            html: html::page(&it),
            text: it.to_text(),
        };
        Ok(Self { lab, worker: Worker::start(move || work(&theirs).map(write))? })
    }

    /// The share of the work that is done, from 0 to 1. It never waits.
    pub fn done(&self) -> f32 {
        if self.is_finished() { 1.0 } else { self.lab.done() }
    }

    /// Asks the job to stop, with no findings. It returns at once.
    pub fn cancel(&self) {
        self.lab.cancel();
    }

    /// Whether the job has stopped, for any reason, so that [`Report::wait`] will not wait.
    pub fn is_finished(&self) -> bool {
        self.worker.is_finished()
    }

    /// Waits for the job to stop, and returns its findings, or what stopped it.
    pub fn wait(&self) -> Result<Findings> {
        self.worker.wait()
    }
}

impl Drop for Report {
    fn drop(&mut self) {
        self.cancel();
        // An owner who wanted the outcome would have waited for it.
        let _ = self.wait();
    }
}
