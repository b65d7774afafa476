//! How a solver fares on levels.

use std::collections::BTreeMap;

use base::{error::Result, sampling, threads::for_seeds};
use level::grid::Level;
use serde_json::json;

use super::game::{Dungeon, DungeonEnding};
use super::solver::DungeonSolver;

/// What came of a solver's games.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct DungeonPlaytest {
    /// The games on each level.
    pub runs: usize,
    /// For each level, the games that finished it.
    pub finished: Vec<usize>,
    /// How many games were lost, by the level, counted from 0, and the cause.
    pub failures: BTreeMap<(usize, DungeonEnding), usize>,
    /// The mean steps of a finished game; NaN if there was none.
    pub steps: f64,
    /// The mean score of all games.
    pub score: f64,
}

impl DungeonSolver {
    /// Plays each level `runs` times, on one thread for each core. The same seed gives the same result.
    pub fn playtest(&self, levels: &[Level], runs: usize, seed: u64) -> Result<DungeonPlaytest> {
        self.playtest_on(0, levels, runs, seed)
    }

    #[doc(hidden)]
    pub fn playtest_on(
        &self,
        threads: usize,
        levels: &[Level],
        runs: usize,
        seed: u64,
    ) -> Result<DungeonPlaytest> {
        let count = sampling::tries(levels.len(), runs, "games")?;
        let games = for_seeds(0, count, threads, |index| {
            let level = index as usize / runs;
            let game = Dungeon::new(&levels[level], seed.wrapping_add(index));
            let mut game = game.map_err(|error| error.at(format_args!("level {level}")))?;
            let mut choose = self.player(&game)?;
            loop {
                if let Some(ending) = game.ending() {
                    return Ok((level, ending, game.steps(), game.score()));
                }
                game.act(choose(&game))?;
            }
        })?;
        let mut test =
            DungeonPlaytest { runs, finished: vec![0; levels.len()], ..Default::default() };
        for (level, ending, steps, score) in games {
            test.score += score as f64;
            if ending == DungeonEnding::Escaped {
                test.finished[level] += 1;
                test.steps += f64::from(steps);
            } else {
                *test.failures.entry((level, ending)).or_default() += 1;
            }
        }
        test.steps /= test.finished.iter().sum::<usize>() as f64;
        test.score /= count as f64;
        Ok(test)
    }
}

impl DungeonPlaytest {
    /// The share of games that were finished.
    pub fn success_rate(&self) -> f64 {
        sampling::rate(&self.finished, self.runs)
    }

    /// Wilson's 95% interval around that. Games on one of several levels count as one, being alike.
    pub fn interval(&self) -> (f64, f64) {
        sampling::interval(&self.finished, self.runs)
    }

    /// The same as a JSON object.
    pub fn to_json(&self) -> String {
        let failure = |(&(level, cause), count): (&(usize, DungeonEnding), _)| json!({ "level": level, "cause": cause.name(), "count": count });
        json!({
            "success_rate": self.success_rate(),
            "interval": self.interval(),
            "levels": self.finished.len(),
            "runs": self.runs,
            "steps": self.steps,
            "score": self.score,
            "failures": self.failures.iter().map(failure).collect::<Vec<_>>(),
        })
        .to_string()
    }
}
