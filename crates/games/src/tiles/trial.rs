//! Judges a policy in training by its raw attempts: their yield, and how many land on their controls.

use base::error::Result;
use generate::{GenerateOptions, editing::Layout, job::Job, policy::TilePolicy};
use learn::{dispatch::Stop, run::Trial};
use level::{constraints::Control, grid::Level, problem::Problem};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

/// Yield is defined on this many attempts: among more, fewer are unlike all the others.
const ROUND: usize = 100;
const MOST_ATTEMPTS: usize = 3 * ROUND;
/// Large levels and networks get fewer attempts, so that a trial covers about this many cells.
const CELLS: usize = 120_000;
/// The valid levels that it takes to judge diversity. Below `LEAST_DIVERSITY`, it is collapsing.
const LEAST_VALID: u32 = 20;
const LEAST_DIVERSITY: f32 = 0.6;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Score {
    /// The steps that the policy had been trained for.
    pub steps: u64,
    attempts: u32,
    valid: u32,
    distinct: u32,
    /// Further attempts with a control set, and how many of those were valid.
    controlled: (u32, u32),
    /// The attempts' means.
    penalty: f64,
    pub reward: f32,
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

    /// `None` if the problem has no controls.
    pub fn control(self) -> Option<f32> {
        (self.controlled.0 > 0).then(|| self.controlled.1 as f32 / self.controlled.0 as f32)
    }

    /// `None` if too few levels were valid to tell.
    pub fn known_diversity(self) -> Option<f32> {
        (self.valid >= LEAST_VALID).then(|| self.diversity())
    }

    pub fn is_collapsing(self) -> bool {
        self.known_diversity().is_some_and(|diversity| diversity < LEAST_DIVERSITY)
    }

    /// Yield and control decide, then nearness to the goals. Wang's agents go by the paper's reward.
    pub fn as_trial(self, layout: Layout) -> Trial {
        let worth = match layout.editor.is_wangs() {
            true => (self.reward.into(), 0.0),
            false => ((self.yielded() + self.control().unwrap_or(0.0) / 3.0).into(), -self.penalty),
        };
        Trial { worth, yielded: self.yielded() }
    }
}

struct Attempt {
    level: Level,
    penalty: f64,
    reward: f32,
}

/// `None` if `should_stop` cut the trial short. Every trial of a run starts from the same levels.
pub fn run(
    problem: &Problem,
    policy: &TilePolicy,
    controls: &[Control],
    steps: u64,
    should_stop: Stop,
) -> Result<Option<Score>> {
    let slowness = policy.slowness(&policy.game(problem)?);
    let count = (CELLS / problem.size.cells()).clamp(2, MOST_ATTEMPTS).div_ceil(slowness).max(2);
    let controlled = if controls.is_empty() { 0 } else { count.div_ceil(3) };
    let raw = base::with_defaults!(GenerateOptions { raw: true });
    let attempt = |index: usize| -> Result<Option<Attempt>> {
        let mut problem = problem.clone();
        if let Some(index) = index.checked_sub(count) {
            let share = (index as f64 + 0.5) / controlled as f64;
            let request = problem.rules.request_at(controls[index % controls.len()], share);
            problem.constraints.requests.push(request);
        }
        // Seeds that nobody is likely to judge the finished generator on.
        let mut job = Job::new(policy, &problem, u64::MAX / 3 + index as u64, &raw, None)?;
        while !should_stop() && job.decide() {}
        let (candidate, reward) = (&job.game.candidate, job.game.score);
        Ok((!should_stop()).then(|| Attempt {
            level: candidate.board().level().clone(),
            penalty: candidate.penalty(),
            reward,
        }))
    };
    let attempts = (0..count + controlled).into_par_iter().with_max_len(4).map(attempt);
    let Some(attempts) = attempts.collect::<Result<Option<Vec<_>>>>()? else { return Ok(None) };
    fn valid(attempts: &[Attempt]) -> impl Iterator<Item = &Level> {
        attempts.iter().filter(|attempt| attempt.penalty == 0.0).map(|attempt| &attempt.level)
    }
    let (free, aimed) = attempts.split_at(count);
    let distinct = |round: &[Attempt]| problem.count_distinct(valid(round)) as u32;
    Ok(Some(Score {
        steps,
        attempts: count as u32,
        valid: valid(free).count() as u32,
        distinct: free.par_chunks(ROUND).map(distinct).sum(),
        controlled: (controlled as u32, valid(aimed).count() as u32),
        penalty: attempts.iter().map(|attempt| attempt.penalty).sum::<f64>()
            / attempts.len() as f64,
        reward: free.iter().map(|attempt| attempt.reward).sum::<f32>() / count as f32,
    }))
}
