//! Levels and models that others made. They are not in the repository; `LEVELSMITH_DATA` names their folder.

use std::path::{Path, PathBuf};

use levelsmith::{MetricStatus, Problem};
use serde_json::Value;

use crate::sokoban::{Puzzle, unlimited};

pub fn path(file: &str) -> PathBuf {
    Path::new(&std::env::var_os("LEVELSMITH_DATA").unwrap()).join(file)
}

pub fn read(file: &str) -> String {
    std::fs::read_to_string(path(file)).unwrap()
}

#[test]
#[ignore = "needs LEVELSMITH_DATA"]
fn evaluation_agrees_with_every_pcgrl_level() {
    for name in ["binary", "sokoban", "zelda"] {
        let (problem, file) =
            (Problem::builtin(name).unwrap(), read(&format!("pcgrl/{name}.jsonl")));
        let levels = problem.read_levels(&file).unwrap();
        assert_eq!(levels.len(), file.lines().count());
        for (level, line) in levels.iter().zip(file.lines()) {
            let mut report: Value =
                serde_json::from_str(&problem.evaluate(level).unwrap().to_json(false)).unwrap();
            report["metrics"]["valid"] = report["valid"].clone();
            assert_eq!(
                report["metrics"],
                serde_json::from_str::<Value>(line).unwrap()["expected"],
                "{line}"
            );
        }
    }
}

#[test]
#[ignore = "needs LEVELSMITH_DATA"]
fn no_published_puzzle_is_called_unsolvable_and_every_solution_replays() {
    let problem = unlimited("\"budget\": 50000");
    for (file, count) in
        [("microban/microban1.xsb", 155), ("boxoban/unfiltered-test-000.txt", 1000)]
    {
        let levels = problem.read_levels(read(file)).unwrap();
        assert_eq!(levels.len(), count);
        for level in &levels {
            let report = problem.evaluate(level).unwrap().metrics.remove(2);
            let replays =
                || report.moves.is_some() && Puzzle::new(&problem, level).is_solved_by(&report);
            assert!(
                report.status == MetricStatus::OverBudget || replays(),
                "{:#?}",
                problem.rows(level)
            );
        }
    }
}

#[cfg(feature = "onnxruntime")]
mod policies;
