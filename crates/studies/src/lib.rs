//! The papers' experiments, run again. No game needs this crate.

mod adversarial;
mod evolution;
mod generalisation;
mod momentum;
mod rivals;
mod runs;
mod tasks;
mod tower_defense;

use base::error::{Error, Result, find};
use learn::dispatch::{self, Task};
use reports::ROUND;
use reports::document::{Document, Section};
use reports::experiment::Experiment;

use tasks::{SolverTask, TrainingTask};

const SEEDS: [u64; 3] = [1, 2, 3];

pub type Study = fn(&Experiment) -> Result<Document>;

/// Each with the fewest levels that it can judge.
const STUDIES: [(&str, Study, usize); 5] = [
    ("adversarial", adversarial::study, 2),
    ("evolution", evolution::study, ROUND),
    ("generalisation", generalisation::study, 2),
    ("momentum", momentum::study, 2),
    ("tower-defense", tower_defense::study, ROUND),
];

/// `method` goes on from what all studies have in common.
fn findings(title: &str, method: &str, sections: Vec<Section>) -> Document {
    let common = "Three seeds; a figure is their mean, with their range in brackets.";
    Document { title: title.to_owned(), method: format!("{common} {method}"), sections }
}

/// A study, and the fewest levels that it can judge.
pub fn named(name: &str) -> Result<(Study, usize)> {
    let names = STUDIES.iter().map(|study| study.0);
    let (_, study, least) = STUDIES[find("study", name, names).map_err(Error::argument)?];
    Ok((study, least))
}

/// Does a task that a study has dispatched. `None` if it is another kind of task.
pub fn perform(task: &[u8]) -> Option<Result<Vec<u8>>> {
    match task.first_chunk()? {
        SolverTask::SIGNATURE => Some(dispatch::perform::<SolverTask>(task)),
        TrainingTask::SIGNATURE => Some(dispatch::perform::<TrainingTask>(task)),
        _ => None,
    }
}
