//! Judges a policy in training by the yield of its raw attempts.

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::error::Result;
use crate::generate::GenerateOptions;
use crate::generate::job::Job;
use crate::generate::policy::TilePolicy;
use crate::level::grid::Level;
use crate::level::problem::Problem;

/// Yield is defined on this many attempts: among more, fewer are unlike all the others.
const ROUND: usize = 100;
const MOST_ATTEMPTS: usize = 4 * ROUND;
/// Large levels get fewer attempts, so that a trial covers about this many cells.
const CELLS: usize = 150_000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Score {
    /// The steps that the policy had been trained for.
    pub steps: u64,
    attempts: u32,
    valid: u32,
    distinct: u32,
    /// The attempts' mean penalty.
    penalty: f64,
}

impl Score {
    pub fn success(self) -> f32 {
        self.valid as f32 / self.attempts.max(1) as f32
    }

    pub fn diversity(self) -> f32 {
        self.distinct as f32 / self.valid.max(1) as f32
    }

    pub fn yielded(self) -> f32 {
        self.distinct as f32 / self.attempts.max(1) as f32
    }

    /// Yield decides, then nearness to the goals. A tie goes to `self`, the longer trained.
    pub fn replaces(self, earlier: Self) -> bool {
        (self.distinct, -self.penalty) >= (earlier.distinct, -earlier.penalty)
    }
}

/// `None` if `should_stop` cut the trial short. Every trial of a run starts from the same levels.
pub fn run(
    problem: &Problem,
    policy: &TilePolicy,
    steps: u64,
    should_stop: &(impl Fn() -> bool + Sync),
) -> Result<Option<Score>> {
    let attempts = (CELLS / problem.size.cells()).clamp(2, MOST_ATTEMPTS);
    let raw = GenerateOptions { raw: true, ..GenerateOptions::default() };
    let attempt = |index: usize| -> Result<Option<(Level, f64)>> {
        if should_stop() {
            return Ok(None);
        }
        // Seeds that nobody is likely to judge the finished generator on.
        let mut job = Job::new(policy, problem, u64::MAX / 3 + index as u64, &raw, None)?;
        while job.decide() && !should_stop() {}
        let draft = &job.player.game.draft;
        Ok(Some((draft.board().level().clone(), draft.penalty())))
    };
    let levels: Option<Vec<(Level, f64)>> =
        (0..attempts).into_par_iter().map(attempt).collect::<Result<_>>()?;
    let Some(levels) = levels.filter(|_| !should_stop()) else { return Ok(None) };
    fn valid(levels: &[(Level, f64)]) -> impl Iterator<Item = &Level> {
        levels.iter().filter(|(_, penalty)| *penalty == 0.0).map(|(level, _)| level)
    }
    Ok(Some(Score {
        steps,
        attempts: attempts as u32,
        valid: valid(&levels).count() as u32,
        distinct: levels
            .par_chunks(ROUND)
            .map(|round| problem.count_distinct(valid(round)) as u32)
            .sum(),
        penalty: levels.iter().map(|(_, penalty)| penalty).sum::<f64>() / attempts as f64,
    }))
}
