//! Judging a generator beside search and chance, and the pages that show any findings.

mod charts;
pub mod document;
pub mod experiment;
pub mod html;
pub mod judge;

use std::time::Duration;

use learn::dispatch::Dispatch;

/// A yield is counted in rounds of this many levels.
pub const ROUND: usize = 100;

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
    #[doc(hidden)]
    pub dispatch: Option<Dispatch>,
}

impl Default for ReportOptions {
    fn default() -> Self {
        Self { time: Duration::from_secs(30), count: 500, threads: 0, dispatch: None }
    }
}

/// A finished report, in three forms.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Findings {
    /// Every table, curve and level.
    pub json: String,
    /// One page that needs no other file.
    pub html: String,
    /// The tables, for a terminal.
    pub text: String,
}
