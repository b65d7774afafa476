//! Wolff's cross-play: sabotaged solvers on each other's tracks, with and without ghost rides.

use base::error::Result;
use games::track::{Track, TrackGenerator};
use learn::scene::variety::distance;
use reports::document::{Document, Section, cell, mean};
use reports::experiment::Experiment;
use serde_json::{Value, json};

use crate::SEEDS;
use crate::rivals::{Pairs, gallery, train_all, unchecked};

/// The solver's decisions for each second of the study's time: about what one core manages.
const STEPS_PER_SECOND: f64 = 7_000.0;
/// The transitions that make an opening, and the values in each that name its kind.
const OPENING: usize = 3;
const KINDS: usize = 3;

/// Wolff's runs 1, 4, 7 and 10, and ten later: the chance of a sticky action, the platforms in sight, the
/// share of the longest training, and with ghosts their chance and reward.
const RUNS: [(f64, usize, f64, [f64; 2]); 4] = [
    (0.4, 1, 0.7, [0.1, 5.5]),
    (0.28, 2, 0.8, [0.4, 2.8]),
    (0.16, 4, 0.9, [0.7, 2.67]),
    (0.04, 5, 1.0, [1.0, 2.8]),
];

/// The paper's rewards and sabotage, on our smaller networks.
fn recipe(
    (sticky, sight, _, [chance, reward]): (f64, usize, f64, [f64; 2]),
    has_ghosts: bool,
) -> Value {
    json!({
        "sight": sight, "retries": 0, "penalty": 0, "passing": 0, "tuning": 0.1,
        "solver": { "sticky": sticky },
        "generator": {
            "auxiliary": { "difficulty": [0] },
            "signals": { "failure": { "weights": { "difficulty": 0 }, "aim": [] } },
            "variety": { "reward": 10 },
            "ghost": { "chance": if has_ghosts { chance } else { 0.0 }, "reward": reward },
        },
    })
}

pub fn study(experiment: &Experiment) -> Result<Document> {
    let steps = experiment.options.time.as_secs_f64() * STEPS_PER_SECOND;
    let count = experiment.options.count;
    experiment.plan(2 * RUNS.len() * SEEDS.len());
    let mut openings = Section::new(
        "Openings",
        "The mean of Wolff's distance, from 0 to 3, between the first three transitions of one track and of the next. The paper's first platforms were always alike.",
    );
    let heuristic = unchecked(experiment, &TrackGenerator::by_rule("motorbike")?, 0.5)?;
    openings.add([("Generator", "Heuristic".into()), ("Distance", variety(&heuristic).into())]);
    let mut sections = Vec::new();
    for (has_ghosts, first) in [(false, 1), (true, 11)] {
        let recipes = RUNS.map(|run| (recipe(run, has_ghosts), (steps * run.2) as u64));
        let runs = train_all(experiment, "motorbike", &recipes)?;
        sections.push(cross_play(experiment, &runs, first, &mut openings)?);
    }
    sections.push(openings);
    let method = format!(
        "The least hampered solver learns from {steps:.0} decisions. Each generator lays {count} unchecked tracks of 12 platforms."
    );
    Ok(crate::findings("Motorbike tracks: Wolff's experiments", &method, sections))
}

/// `first` is the paper's number for the first run.
fn cross_play(
    experiment: &Experiment,
    runs: &[Pairs],
    first: usize,
    openings: &mut Section,
) -> Result<Section> {
    let (title, found) = match first {
        1 => ("Without ghosts", "only solver 10 met the generators in the expected order."),
        _ => (
            "With ghosts",
            "solvers 11 and 14 met the generators in the expected order, and speeds were lower than without ghosts.",
        ),
    };
    let note = format!(
        "The distance that each solver gets. A later solver is hampered less, so its generator should be harder. In the paper, {found}"
    );
    let (mut section, numbers) = (Section::new(title, note), (first..).step_by(3));
    for (number, pairs) in numbers.clone().zip(runs) {
        let (tracks, name) = (pairs.tracks(experiment, 0.5)?, format!("Generator {number}"));
        let mut row = vec![("Tracks of".to_owned(), name.as_str().into())];
        let own = pairs.ride(&tracks, 0)?;
        for (number, solvers) in numbers.clone().zip(runs) {
            let distance = cell(&solvers.ride(&tracks, 0)?, |test| test.distance);
            row.push((format!("Solver {number}"), distance));
        }
        row.push(("Own solver's speed".to_owned(), cell(&own, |test| test.speed)));
        section.rows.push(row);
        let distance = cell(&tracks, |tracks| variety(tracks));
        openings.add([("Generator", name.as_str().into()), ("Distance", distance)]);
        section.tracks.push(gallery(name, &tracks[0]));
    }
    Ok(section)
}

fn variety(tracks: &[Track]) -> f64 {
    let openings: Vec<Vec<_>> =
        tracks.iter().map(|track| track.transitions().take(OPENING).collect()).collect();
    let steps = openings.windows(2).flat_map(|pair| pair[0].iter().zip(&pair[1]));
    mean(steps.map(|(a, b)| distance(a, b, KINDS).into()))
}
