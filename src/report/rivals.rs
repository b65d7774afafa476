//! What the studies of tracks share: training a pair on each seed, and unchecked tracks from it.

use std::sync::atomic::Ordering::Relaxed;

use serde_json::{Value, json};

use super::document::{Cell, Series, TrackGallery, mean};
use super::lab::{Lab, SEEDS, cancelled};
use crate::error::Result;
use crate::generate::{GenerateOptions, for_seeds};
use crate::track::{Playtest, Solver, Track, TrackGenerator, TrackProgress, train};
use crate::train::{Budget, TrainOptions};

/// Far from the seeds that anything was tuned on.
const FIRST_SEED: u64 = 1 << 40;
const POINTS: f32 = 50.0;

pub struct Pair {
    pub generator: TrackGenerator,
    history: Vec<TrackProgress>,
}

/// The pairs of one recipe, on each seed.
pub struct Pairs(pub Vec<Pair>);

/// Trains each recipe for its steps, on every seed. Runs go side by side, each on one thread.
pub fn train_all(lab: &Lab, game: &str, recipes: &[(Value, u64)]) -> Result<Vec<Pairs>> {
    let run = |index: u64| {
        let (mut recipe, steps) = recipes[index as usize / SEEDS.len()].clone();
        recipe["version"] = json!(1);
        let options = TrainOptions {
            budget: Some(Budget::Steps(steps.max(1))),
            seed: Some(SEEDS[index as usize % SEEDS.len()]),
            threads: 1,
            recipe: Some(recipe.to_string().into_bytes()),
            ..TrainOptions::default()
        };
        let mut history = Vec::new();
        let generator = train::train(game, &options, |progress| {
            if progress.done * POINTS >= history.len() as f32 {
                history.push(progress);
            }
            !lab.is_cancelled.load(Relaxed)
        })?;
        lab.count_one()?;
        Ok(Pair { generator, history })
    };
    let mut pairs =
        for_seeds(0, recipes.len() * SEEDS.len(), lab.options.threads, run)?.into_iter();
    Ok(recipes.iter().map(|_| Pairs(pairs.by_ref().take(SEEDS.len()).collect())).collect())
}

pub fn unchecked(lab: &Lab, generator: &TrackGenerator, difficulty: f64) -> Result<Vec<Track>> {
    let options =
        GenerateOptions { raw: true, threads: lab.options.threads, ..GenerateOptions::default() };
    if lab.is_cancelled.load(Relaxed) {
        return Err(cancelled());
    }
    generator.with_control("difficulty", difficulty)?.generate_batch(
        FIRST_SEED,
        lab.options.count,
        &options,
    )
}

pub fn cell<T>(seeds: &[T], of: impl Fn(&T) -> f64) -> Cell {
    Cell::Numbers(seeds.iter().map(of).collect())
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
    pub fn tracks(&self, lab: &Lab, difficulty: f64) -> Result<Vec<Vec<Track>>> {
        self.0.iter().map(|pair| unchecked(lab, &pair.generator, difficulty)).collect()
    }

    /// Each seed's tracks, ridden once by the solver of the seed `shift` further on.
    pub fn ride(&self, tracks: &[Vec<Track>], shift: usize) -> Result<Vec<Playtest>> {
        tracks
            .iter()
            .zip(self.solvers().cycle().skip(shift))
            .map(|(tracks, solver)| solver.playtest(tracks, 1, 0))
            .collect()
    }

    /// The share of tracks finished in training, at one of the five difficulties.
    pub fn curve(&self, name: &str, level: usize) -> Series {
        let point = |it: &TrackProgress| {
            Some([f64::from(it.done), it.success[level].into()]).filter(|it| it[1].is_finite())
        };
        Series {
            name: name.to_owned(),
            runs: self
                .0
                .iter()
                .map(|pair| pair.history.iter().filter_map(point).collect())
                .collect(),
        }
    }
}
