//! The arithmetic that playtests share. `finished` has, for each level, its tries that succeeded.

use crate::error::{Error, Result};

const MOST_TRIES: usize = 10_000_000;

/// The tries in all. `noun` is what they are called.
pub fn tries(levels: usize, runs: usize, noun: &str) -> Result<usize> {
    let count = levels.saturating_mul(runs);
    (1..=MOST_TRIES).contains(&count).then_some(count).ok_or_else(|| {
        Error::argument(format!("a playtest cannot have {count} {noun}. Use 1 to {MOST_TRIES}."))
    })
}

pub fn rate(finished: &[usize], runs: usize) -> f64 {
    finished.iter().sum::<usize>() as f64 / (runs * finished.len()) as f64
}

/// Wilson's, at 95%.
pub fn interval(finished: &[usize], runs: usize) -> (f64, f64) {
    let count = if finished.len() > 1 { finished.len() } else { runs } as f64;
    let (rate, pull) = (rate(finished, runs), 1.96 * 1.96 / count);
    let spread = (pull * rate * (1.0 - rate) + pull * pull / 4.0).sqrt();
    let least = (rate + pull / 2.0 - spread).max(0.0) / (1.0 + pull);
    (least, ((rate + pull / 2.0 + spread) / (1.0 + pull)).min(1.0))
}
