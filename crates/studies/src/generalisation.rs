//! The Dungeon document's comparisons: how solvers fare on levels that they have never seen.

use base::error::Result;
use games::dungeon::{DungeonPlaytest, DungeonSolver, maze, train};
use learn::run::Budget;
use reports::document::{Chart, Document, Gallery, Section, Series, cell};
use reports::experiment::Experiment;
use serde_json::{Value, json};

use crate::{SEEDS, tasks::SolverTask};

/// The decisions of a run for each second of the study's time.
const STEPS_PER_SECOND: f64 = 30_000.0;
const LEVELS: [usize; 6] = [1, 500, 1000, 2000, 4000, 8000];
const LEARNERS: [(&str, &str); 2] = [("DQN", "dqn"), ("REINFORCE", "reinforce")];
/// The games by which a solver is judged on its own levels.
const OWN_GAMES: usize = 200;

/// Each row's name and recipe. A technique is added to all those before it.
fn ladder(mut recipe: Value) -> Vec<(String, Value)> {
    let mut rows = Vec::new();
    for levels in LEVELS {
        recipe["levels"] = json!(levels);
        let plural = if levels == 1 { "" } else { "s" };
        rows.push((format!("{levels} level{plural}"), recipe.clone()));
    }
    let boltzmann = ("Boltzmann", json!({ "exploration": "boltzmann" }));
    let techniques = [
        Some(("curriculum", json!({ "curriculum": true }))),
        Some(("level replay", json!({ "prioritise": true }))),
        (recipe["algorithm"] == "dqn").then_some(boltzmann),
        Some(("dropout and decay", json!({ "dropout": 0.05, "weight_decay": 0.05 }))),
        Some((
            "convolution",
            json!({ "convolutions": [{ "filters": 16, "kernel": 3, "stride": 2 }] }),
        )),
    ];
    for (name, keys) in techniques.into_iter().flatten() {
        keys.as_object().into_iter().flatten().for_each(|(key, value)| recipe[key] = value.clone());
        rows.push((format!("+ {name}"), recipe.clone()));
    }
    rows
}

fn add(section: &mut Section, name: &str, tests: &[[DungeonPlaytest; 2]]) {
    section.add([
        ("Trained on", name.into()),
        ("Own levels, %", cell(tests, |[own, _]| 100.0 * own.success_rate())),
        ("Unseen, %", cell(tests, |[_, unseen]| 100.0 * unseen.success_rate())),
        ("Steps to finish", cell(tests, |[_, unseen]| unseen.steps)),
        ("Score", cell(tests, |[_, unseen]| unseen.score)),
    ]);
}

pub fn study(experiment: &Experiment) -> Result<Document> {
    let steps = ((experiment.options.time.as_secs_f64() * STEPS_PER_SECOND) as u64).max(1);
    let count = experiment.options.count;
    let base = |algorithm: &str, paths: bool| json!({ "version": 1, "difficulty": 0.5, "unseen": count, "algorithm": algorithm, "paths": paths });
    let tables = [true, false]
        .map(|paths| LEARNERS.map(|(name, key)| (name, paths, ladder(base(key, paths)))));
    let task =
        |recipe, seed| SolverTask::new(recipe, Budget::Steps(steps), seed, OWN_GAMES.min(count));
    let recipes = tables.as_flattened().iter().flat_map(|table| &table.2);
    let tasks = Vec::from_iter(recipes.flat_map(|row| SEEDS.map(|seed| task(&row.1, seed))));
    experiment.plan(tasks.len());
    let mut sections = vec![yardsticks(&base("ppo", true))?];
    let mut outcomes = experiment.run(&tasks, experiment.options.threads)?.into_iter();
    for (name, paths, rows) in tables.as_flattened() {
        let tests = Vec::from_iter(outcomes.by_ref().take(rows.len() * SEEDS.len()));
        let with = if *paths { "with" } else { "without" };
        let mut section = Section::new(
            format!("{name}, {with} the shortest-path features"),
            "Each technique is added to the row above. Under a curriculum, a solver's own levels are those of the stage that it reached.",
        );
        rows.iter()
            .zip(tests.chunks(SEEDS.len()))
            .for_each(|(row, tests)| add(&mut section, &row.0, tests));
        let series = [("Own levels", 0), ("Unseen", 1)].map(|(name, which): (_, usize)| {
            let point = |row: usize, seed: usize| {
                [LEVELS[row] as f64, 100.0 * tests[row * SEEDS.len() + seed][which].success_rate()]
            };
            let run = |seed| (0..LEVELS.len()).map(|row| point(row, seed)).collect();
            Series { name: name.to_owned(), runs: (0..SEEDS.len()).map(run).collect() }
        });
        section.charts.push(Chart::new("Finished, %", "training levels", series));
        sections.push(section);
    }
    let method = format!(
        "Every solver learns from {steps} decisions, and is judged on the same {count} moderate levels, none of which is in any training set. The document gives no figures to compare with."
    );
    Ok(crate::findings("Generalisation in the dungeon", &method, sections))
}

fn yardsticks(recipe: &Value) -> Result<Section> {
    let mut section = Section::new("Players that do not learn", "On the unseen levels.");
    let unseen = train::levels::unseen(&train::Recipe::new(Some(recipe.to_string().as_bytes()))?)?;
    let players = [("Random", DungeonSolver::random()), ("Scripted", DungeonSolver::scripted())];
    for (name, solver) in players {
        let test = solver.playtest(&unseen, 1, 0)?;
        section.add([
            ("Player", name.into()),
            ("Unseen, %", (100.0 * test.success_rate()).into()),
            ("Steps to finish", test.steps.into()),
            ("Score", test.score.into()),
        ]);
    }
    let levels = unseen.into_iter().take(4).collect();
    let problem = games::builtin::problem(maze::NAME)?;
    section.galleries.push(Gallery { name: "Unseen levels".to_owned(), problem, levels });
    Ok(section)
}
