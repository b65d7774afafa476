//! What the studies of tracks share: training a pair on each seed, and unchecked tracks from it.

use base::error::Result;
use games::track::{Playtest, Solver, Track, TrackGenerator};
use generate::GenerateOptions;
use learn::run::{Budget, Models, Progress};
use reports::document::{Cell, Series, TrackGallery, cell, mean};
use reports::experiment::Experiment;
use serde_json::Value;

use crate::{SEEDS, tasks::TrainingTask};

/// Far from the seeds that anything was tuned on.
const FIRST_SEED: u64 = 1 << 40;

pub struct Pair {
    pub generator: TrackGenerator,
    history: Vec<Progress>,
}

/// The pairs of one recipe, on each seed.
pub struct Pairs(pub Vec<Pair>);

/// Trains each recipe for its steps, on every seed. Runs go side by side, each on one thread.
pub fn train_all(
    experiment: &Experiment,
    game: &str,
    recipes: &[(Value, u64)],
) -> Result<Vec<Pairs>> {
    let task = |(recipe, steps): &(Value, u64), seed| {
        TrainingTask::new(game, recipe, Budget::Steps((*steps).max(1)), seed)
    };
    let tasks =
        Vec::from_iter(recipes.iter().flat_map(|recipe| SEEDS.map(|seed| task(recipe, seed))));
    let pair = |(models, history): (Models, _)| {
        let (generator, solver) = (models.generator.as_deref(), models.solver.as_deref());
        let generator = TrackGenerator::trained(generator, solver.unwrap_or_default())?;
        Ok(Pair { generator, history })
    };
    let pairs = experiment.run(&tasks, experiment.options.threads)?.into_iter().map(pair);
    let mut pairs = pairs.collect::<Result<Vec<_>>>()?.into_iter();
    Ok(recipes.iter().map(|_| Pairs(pairs.by_ref().take(SEEDS.len()).collect())).collect())
}

pub fn unchecked(
    experiment: &Experiment,
    generator: &TrackGenerator,
    difficulty: f64,
) -> Result<Vec<Track>> {
    let options =
        base::with_defaults!(GenerateOptions { raw: true, threads: experiment.options.threads });
    experiment.go_on()?;
    let generator = generator.with_control("difficulty", difficulty)?;
    generator.generate_batch(FIRST_SEED, experiment.options.count, &options)
}

/// The mean of a metric over each seed's tracks.
pub fn metric(tracks: &[Vec<Track>], name: &str) -> Cell {
    let value = |track: &Track| {
        track.metrics().into_iter().find(|it| it.0 == name).map_or(f64::NAN, |it| it.1)
    };
    cell(tracks, |tracks| mean(tracks.iter().map(value)))
}

pub fn gallery(name: String, tracks: &[Track]) -> TrackGallery {
    TrackGallery { name, tracks: tracks.iter().take(3).cloned().collect() }
}

impl Pairs {
    pub fn solvers(&self) -> impl Iterator<Item = &Solver> + Clone {
        self.0.iter().map(|pair| pair.generator.solver())
    }

    /// Each seed's tracks.
    pub fn tracks(&self, experiment: &Experiment, difficulty: f64) -> Result<Vec<Vec<Track>>> {
        self.0.iter().map(|pair| unchecked(experiment, &pair.generator, difficulty)).collect()
    }

    /// Each seed's tracks, ridden once by the solver of the seed `shift` further on.
    pub fn ride(&self, tracks: &[Vec<Track>], shift: usize) -> Result<Vec<Playtest>> {
        let pairs = tracks.iter().zip(self.solvers().cycle().skip(shift));
        pairs.map(|(tracks, solver)| solver.playtest(tracks, 1, 0)).collect()
    }

    /// The share of tracks finished in training, at one of the five difficulties.
    pub fn curve(&self, name: &str, level: usize) -> Series {
        let point = |it: &Progress| {
            Some([f64::from(it.done), it.success_by_difficulty?[level].into()])
                .filter(|it| it[1].is_finite())
        };
        let run = |pair: &Pair| pair.history.iter().step_by(4).filter_map(point).collect();
        Series { name: name.to_owned(), runs: self.0.iter().map(run).collect() }
    }
}
