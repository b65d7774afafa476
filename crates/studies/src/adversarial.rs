//! Gisslén's tables III to VII: what the dial does, and which training gives the most general solver.

use base::error::Result;
use games::track::{Playtest, Track, validation};
use reports::document::{Cell, Chart, Document, Section, cell};
use reports::experiment::Experiment;
use serde_json::json;

use crate::SEEDS;
use crate::rivals::{Pairs, gallery, metric, train_all};

const VALIDATION_RUNS: usize = 4;
const DIFFICULTIES: [f64; 5] = [0.0, 0.25, 0.5, 0.75, 1.0];
const METHODS: [&str; 4] = ["Fixed tracks", "Rules", "Fixed input", "Adversarial"];

/// What the paper found in one game.
struct Paper {
    game: &'static str,
    /// Our solver's decisions for each second of the study's time. The platformer's dial needs many.
    pace: f64,
    /// The numbers of its tables on the dial, and on other solvers.
    tables: [&'static str; 2],
    success: [f64; 5],
    /// Our metric, and the paper's value at each difficulty.
    shapes: &'static [(&'static str, &'static str, [f64; 5])],
    /// By method.
    unseen: [f64; 4],
    /// At each difficulty, the solvers of fixed tracks, of rules, and of adversarial training.
    others: [[f64; 3]; 5],
}

const PAPERS: [Paper; 2] = [
    Paper {
        game: "platformer",
        pace: 250_000.0,
        tables: ["III", "VII"],
        success: [0.97, 0.92, 0.88, 0.74, 0.69],
        shapes: &[
            ("Distance", "mean_distance", [6.73, 6.98, 7.15, 7.11, 7.46]),
            ("Size", "mean_size", [5.95, 5.77, 5.42, 4.52, 4.01]),
        ],
        unseen: [0.081, 0.233, 0.173, 0.457],
        others: [
            [0.0, 0.776, 0.824],
            [0.0, 0.692, 0.741],
            [0.0, 0.386, 0.728],
            [0.0, 0.148, 0.36],
            [0.0, 0.053, 0.183],
        ],
    },
    Paper {
        game: "racing",
        pace: 50_000.0,
        tables: ["IV", "VI"],
        success: [0.99, 0.89, 0.77, 0.64, 0.61],
        shapes: &[
            ("Curve", "mean_curve", [14.4, 14.7, 15.1, 15.3, 16.8]),
            ("Length", "mean_length", [28.4, 27.1, 25.1, 23.0, 21.8]),
            ("Height", "mean_height", [1.5, 2.0, 2.5, 3.1, 3.9]),
        ],
        unseen: [0.219, 0.174, 0.163, 0.331],
        others: [
            [0.743, 0.788, 0.997],
            [0.507, 0.632, 0.89],
            [0.28, 0.622, 0.772],
            [0.281, 0.46, 0.643],
            [0.206, 0.425, 0.613],
        ],
    },
];

pub fn study(experiment: &Experiment) -> Result<Document> {
    let steps = PAPERS.map(|it| (experiment.options.time.as_secs_f64() * it.pace) as u64);
    let count = experiment.options.count;
    experiment.plan(PAPERS.len() * METHODS.len() * SEEDS.len());
    let fixed_input = json!({ "generator": { "auxiliary": { "difficulty": [-1] } } });
    let recipes =
        [json!({ "tracks": "fixed" }), json!({ "tracks": "rules" }), fixed_input, json!({})];
    let mut sections = Vec::new();
    for (paper, steps) in PAPERS.iter().zip(steps) {
        let unseen = validation::tracks(paper.game, count)?;
        let methods = train_all(experiment, paper.game, &recipes.clone().map(|it| (it, steps)))?;
        let tracks = DIFFICULTIES.iter().map(|&it| methods[3].tracks(experiment, it));
        let tracks = tracks.collect::<Result<Vec<_>>>()?;
        sections.push(dial(paper, &methods[3], &tracks)?);
        sections.push(generality(paper, &methods, &unseen)?);
        sections.push(others(paper, &methods, &tracks)?);
    }
    let method = format!(
        "Every solver learns from {} decisions in the platformer, and {} in racing. Each setting has {count} unchecked tracks.",
        steps[0], steps[1]
    );
    Ok(crate::findings("Adversarial tracks: Gisslén's experiments", &method, sections))
}

fn success(tests: Vec<Playtest>) -> Cell {
    cell(&tests, Playtest::success_rate)
}

fn dial(paper: &Paper, pairs: &Pairs, tracks: &[Vec<Vec<Track>>]) -> Result<Section> {
    let mut section = Section::new(
        format!("Table {}: the dial in {}", paper.tables[0], paper.game),
        "The paper's auxiliary input runs from 1, our difficulty 0, to -1. The other solver is that of another seed.",
    );
    for (level, tracks) in tracks.iter().enumerate() {
        section.add([
            ("Difficulty", DIFFICULTIES[level].into()),
            ("Own solver", success(pairs.ride(tracks, 0)?)),
            ("Other solver", success(pairs.ride(tracks, 1)?)),
            ("Paper", paper.success[level].into()),
        ]);
        for &(name, key, found) in paper.shapes {
            section.rows[level].push((name.to_owned(), metric(tracks, key)));
            section.rows[level].push((format!("{name}, paper"), found[level].into()));
        }
    }
    let levels = [("Easiest", 0), ("Middle", 2), ("Hardest", 4)];
    let series = levels.map(|(name, level)| pairs.curve(name, level));
    section.charts.push(Chart::new("Tracks finished in training", "share of the run", series));
    section.tracks = [0, 4]
        .map(|level| gallery(format!("Difficulty {}", DIFFICULTIES[level]), &tracks[level][0]))
        .into();
    Ok(section)
}

fn generality(paper: &Paper, methods: &[Pairs], unseen: &[Track]) -> Result<Section> {
    let mut section = Section::new(
        format!("Table V: unseen tracks in {}", paper.game),
        format!(
            "The validation tracks are of five themes, and are fixed before training. Each is ridden {VALIDATION_RUNS} times."
        ),
    );
    for ((name, pairs), found) in METHODS.into_iter().zip(methods).zip(paper.unseen) {
        let tests = pairs.solvers().map(|solver| solver.playtest(unseen, VALIDATION_RUNS, 0));
        let tests = tests.collect::<Result<Vec<_>>>()?;
        let ever = |test: &Playtest| {
            test.finished.iter().filter(|&&count| count > 0).count() as f64 / unseen.len() as f64
        };
        section.add([
            ("Trained on", name.into()),
            ("Success", cell(&tests, Playtest::success_rate)),
            ("Paper", found.into()),
            ("Tracks ever finished", cell(&tests, ever)),
            ("Seconds to finish", cell(&tests, |test| test.seconds)),
            ("Metres", cell(&tests, |test| test.distance)),
        ]);
    }
    section.tracks.push(gallery("Validation tracks".to_owned(), unseen));
    Ok(section)
}

fn others(paper: &Paper, methods: &[Pairs], tracks: &[Vec<Vec<Track>>]) -> Result<Section> {
    let Paper { game, tables: [_, table], .. } = paper;
    let title = format!("Table {table}: each kind of solver on the generator's tracks in {game}");
    let mut section = Section::new(title, "The share of rides that finish.");
    for ((difficulty, tracks), found) in DIFFICULTIES.into_iter().zip(tracks).zip(paper.others) {
        let mut row = vec![("Difficulty".to_owned(), difficulty.into())];
        for (method, found) in [0, 1, 3].into_iter().zip(found) {
            row.push((METHODS[method].to_owned(), success(methods[method].ride(tracks, 0)?)));
            row.push((format!("{}, paper", METHODS[method]), found.into()));
        }
        section.rows.push(row);
    }
    Ok(section)
}
