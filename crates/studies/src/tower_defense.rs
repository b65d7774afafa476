//! Wang's comparisons: the evolved snake, and the four agents against each other and the baseline.

use base::error::Result;
use generate::Generator;
use learn::run::{Budget, Progress};
use level::problem::Problem;
use reports::document::{Cell, Chart, Document, Section, cell, mean};
use reports::experiment::{Experiment, Made, Sample};
use serde_json::json;

use crate::{SEEDS, runs::Runs};

const PAPERS_BEST: f64 = 11_160.0;

/// Each agent that learns by PPO: its name, its preset, and what the paper found.
const AGENTS: [(&str, Option<&str>, &str); 4] = [
    (
        "DNN snake",
        Some("wang-dnn-snake"),
        "5 million steps in 8 hours: always connected, but short",
    ),
    ("CNN snake", Some("wang-cnn-snake"), "Longer roads, but the same moves each time"),
    ("CNN turtle", Some("wang-cnn-turtle"), "Some success at 40 million steps, then it forgot"),
    ("Levelsmith's snake", None, "-"),
];

pub fn study(experiment: &Experiment) -> Result<Document> {
    let problem = games::builtin::problem("tower-defense")?;
    let time = Budget::Time(experiment.options.time);
    experiment.plan(2 * SEEDS.len() * (3 + AGENTS.len()) + 1);
    let (evolved, shallow) = evolution(experiment, &problem)?;

    let mut agents = Section::new(
        "The agents, and the random-path baseline",
        "Raw attempts. A map is connected if a road leads from the spawn to the base, which is the paper's validity; the paper calls 20 cells playable. The length is that of the shortest way along the road. Valid and yield are by Levelsmith's stricter goals: 50 to 94 cells, no short cut, and waves that can be beaten. Each agent has its own rewards, so its curve is on its own scale.",
    );
    add_runs(&mut agents, &shallow, "One fixed map");
    for (name, preset, paper) in AGENTS {
        let recipe = preset.map_or(json!({}), |it| json!({ "preset": it }));
        let runs = Runs::train(experiment, name, &problem, recipe, time)?;
        add_runs(&mut agents, &runs, paper);
        let point = |it: &Progress| {
            (it.mean_reward != 0.0).then_some([it.steps as f64 / 1e3, it.mean_reward.into()])
        };
        let title = format!("{name}: mean reward");
        agents.charts.push(Chart::new(title, "thousands of steps", [runs.series(point)]));
    }
    let random =
        experiment.sample(&Generator::random(&problem), false, experiment.options.count)?;
    add(&mut agents, "Random path", 0.0.into(), &[&random], "At least 20 tiles");

    let (seconds, count) = (experiment.options.time.as_secs_f64(), experiment.options.count);
    let method = format!("Each timed run has {seconds} s, and is judged on {count} maps.");
    Ok(crate::findings("Tower-defence maps: Wang's experiments", &method, vec![evolved, agents]))
}

/// Also returns the runs of the best of the three.
fn evolution(experiment: &Experiment, problem: &Problem) -> Result<(Section, Runs)> {
    let mut section = Section::new(
        "The evolved snake",
        "A map scores 20 a tile, 10,000 for reaching the base, and -100 for each step onto its own road. The first two rows have the paper's populations and generations.",
    );
    let mut evolve = |name: &str, recipe, budget, paper: &str| -> Result<Runs> {
        let runs = Runs::train(experiment, name, problem, recipe, budget)?;
        section.add([
            ("Run", name.into()),
            ("Generations", runs.cell(|run| run.last.generation as f64)),
            ("Seconds", runs.cell(|run| run.last.seconds)),
            ("Best score", runs.cell(|run| run.last.best_fitness.into())),
            ("Paper", paper.into()),
        ]);
        Ok(runs)
    };
    let (preset, hundred) = ("wang-snn-snake", Budget::Generations(100));
    let ten = json!({ "preset": preset, "population": 10, "elite": 0.2 });
    let small = evolve("Population 10", ten, hundred, "10,640 in 30 minutes")?;
    let large =
        evolve("Population 30", json!({ "preset": preset }), hundred, "11,160 in 90 minutes")?;
    // One parent, whose equals replace it, drifts off the plateaus on which a larger elite stays.
    let ours = json!({
        "preset": preset, "hidden": [16], "elite": 0.03, "crossover": 0.87,
        "mutation_rate": 0.01, "mutation_size": 0.5,
    });
    let longer = Budget::Time(experiment.options.time.saturating_mul(3));
    let mut best = evolve("Population 30, one parent", ours, longer, "-")?;
    let by_generation = |it: &Progress| {
        (it.generation > 0).then_some([it.generation as f64, it.best_fitness.into()])
    };
    let chart = |title, runs: &[&Runs]| {
        let series = Vec::from_iter(runs.iter().map(|runs| runs.series(by_generation)));
        Chart { paper: Some(PAPERS_BEST), ..Chart::new(title, "generation", series) }
    };
    section.charts.push(chart("Best score", &[&small, &large]));
    section.charts.push(chart("Best score, given longer", &[&best]));
    best.name = "SNN snake".to_owned();
    Ok((section, best))
}

fn add_runs(section: &mut Section, runs: &Runs, paper: &str) {
    let samples: Vec<&Sample> = runs.runs.iter().map(|run| &run.sample).collect();
    add(section, &runs.name, runs.cell(|run| run.last.steps as f64 / 1e6), &samples, paper);
}

fn add(section: &mut Section, name: &str, steps: Cell, samples: &[&Sample], paper: &str) {
    let is_connected = |made: &Made| made.value("path").is_finite();
    section.add([
        ("Agent", name.into()),
        ("Million steps", steps),
        ("Connected, %", cell(samples, |it| it.percent(is_connected))),
        ("Playable, %", cell(samples, |it| it.percent(|made| made.value("path") >= 20.0))),
        ("Mean length", cell(samples, |it| mean(it.levels.iter().map(|made| made.value("path"))))),
        ("Connected and unlike, of 100", cell(samples, |it| it.distinct(is_connected))),
        ("Yield", cell(samples, |it| it.distinct(|made| made.is_valid))),
        ("Paper", paper.into()),
    ]);
    section.galleries.push(samples[0].gallery(name, 3));
}
