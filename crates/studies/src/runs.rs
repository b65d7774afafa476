//! What the studies of tile problems share: training a recipe on each seed, and sampling the result.

use base::error::Result;
use learn::run::{Budget, Models, Progress};
use level::problem::Problem;
use reports::document::{Cell, Gallery, Series, cell};
use reports::experiment::{Experiment, Sample};
use serde_json::Value;

use crate::{SEEDS, tasks::TrainingTask};

/// The most points on a curve.
const POINTS: usize = 60;

pub struct Run {
    pub history: Vec<Progress>,
    pub last: Progress,
    /// Raw attempts by the generator that was kept.
    pub sample: Sample,
}

/// The runs of one recipe, on each seed.
pub struct Runs {
    pub name: String,
    pub runs: Vec<Run>,
}

impl Runs {
    /// `recipe` needs no version. Each of its runs counts as two samples.
    pub fn train(
        experiment: &Experiment,
        name: &str,
        problem: &Problem,
        recipe: Value,
        budget: Budget,
    ) -> Result<Runs> {
        let least = usize::from(experiment.options.dispatch.is_some());
        let threads = experiment.options.threads.max(least);
        let task = |seed| TrainingTask {
            threads,
            ..TrainingTask::new(problem.source(), &recipe, budget, seed)
        };
        let judged = |(models, history): (Models, Vec<Progress>)| {
            let generator = games::builtin::load_generator(&models.generator.unwrap_or_default())?;
            let sample = experiment.sample(&generator, true, experiment.options.count)?;
            Ok(Run { last: history.last().copied().unwrap_or_default(), history, sample })
        };
        // One at a time, since each has all the threads.
        let runs =
            experiment.run(&SEEDS.map(task), 1)?.into_iter().map(judged).collect::<Result<_>>()?;
        Ok(Runs { name: name.to_owned(), runs })
    }

    pub fn cell(&self, of: impl Fn(&Run) -> f64) -> Cell {
        cell(&self.runs, of)
    }

    /// `point` may give `None` for figures that are not known yet.
    pub fn series(&self, point: impl Fn(&Progress) -> Option<[f64; 2]>) -> Series {
        let thinned = |run: &Run| {
            let points: Vec<[f64; 2]> = run.history.iter().filter_map(&point).collect();
            let every = points.len().div_ceil(POINTS).max(1);
            points.iter().step_by(every).chain(points.last()).copied().collect()
        };
        Series { name: self.name.clone(), runs: self.runs.iter().map(thinned).collect() }
    }

    pub fn gallery(&self, count: usize) -> Gallery {
        self.runs[0].sample.gallery(&self.name, count)
    }
}
