//! Altieri's comparisons, and evolution against PPO on every built-in problem.

use base::error::Result;
use games::{builtin::builtin_names, dungeon::maze};
use learn::run::{Budget, Progress};
use reports::document::{Chart, Document, Section};
use reports::experiment::Experiment;
use serde_json::{Value, json};

use crate::{SEEDS, runs::Runs};

/// The generations of the paper's population of 4, for each second that a timed run has.
const GENERATIONS_A_SECOND: f64 = 20.0;
const LEARNERS: [(&str, &str); 3] =
    [("PPO", "ppo"), ("Genetic", "genetic"), ("Mu/lambda", "mu_lambda")];

/// The dungeon's levels are not learnt.
fn problems() -> impl Iterator<Item = &'static str> {
    builtin_names().filter(|&name| name != maze::NAME)
}

pub fn study(experiment: &Experiment) -> Result<Document> {
    experiment.plan(2 * SEEDS.len() * (3 + LEARNERS.len() * problems().count()));
    let (seconds, count) = (experiment.options.time.as_secs_f64(), experiment.options.count);
    let mut sections = altieri(experiment, (GENERATIONS_A_SECOND * seconds).ceil() as u64)?;
    sections.push(against_ppo(experiment)?);
    let method = format!("Each timed run has {seconds} s, and is judged on {count} raw attempts.");
    Ok(crate::findings("Neuroevolution: Altieri's experiments, and PPO", &method, sections))
}

fn altieri(experiment: &Experiment, generations: u64) -> Result<Vec<Section>> {
    let problem = games::builtin::problem("binary")?;
    let evolve = |population: u64, episodes: u64| {
        let recipe: Value =
            json!({ "preset": "altieri", "population": population, "episodes": episodes });
        let budget = Budget::Generations((generations * 40).div_ceil(population * episodes));
        let name = format!("{population} individuals, {episodes} episodes");
        Runs::train(experiment, &name, &problem, recipe, budget)
    };
    let (usual, many, thorough) = (evolve(4, 10)?, evolve(20, 10)?, evolve(4, 20)?);
    let rewards = "Each run plays the same number of episodes. Fitness is in Levelsmith's rewards, so it cannot be set beside the paper's -20 to -10.";
    Ok(vec![
        compare(
            "Population against generations",
            &format!("A CNN edits binary maps. {rewards}"),
            [(&usual, "Never connected"), (&many, "Never connected; a slightly steeper trend")],
        ),
        compare(
            "Episodes for each fitness",
            rewards,
            [(&usual, "Never connected"), (&thorough, "Never connected; about the same trend")],
        ),
    ])
}

fn compare(title: &str, note: &str, pair: [(&Runs, &str); 2]) -> Section {
    let mut section = Section::new(title, note);
    for (runs, paper) in pair {
        let connected = runs.cell(|run| run.sample.percent(|made| made.value("regions") == 1.0));
        section.add([
            ("Run", (&*runs.name).into()),
            ("Generations", runs.cell(|run| run.last.generation as f64)),
            ("Seconds", runs.cell(|run| run.last.seconds)),
            ("Connected, %", connected),
            ("Yield", runs.cell(|run| run.sample.distinct(|made| made.is_valid))),
            ("Paper", paper.into()),
        ]);
        section.galleries.push(runs.gallery(4));
    }
    let point = |it: &Progress| {
        (it.generation > 0).then_some([100.0 * f64::from(it.done), it.best_fitness.into()])
    };
    let series = pair.map(|it| it.0.series(point));
    section.charts.push(Chart::new("Best fitness", "% of the episodes", series));
    section
}

fn against_ppo(experiment: &Experiment) -> Result<Section> {
    let note = "Equal time on each problem. Evolution has the shallow network, which suits it; PPO has its default, and also learns the problem's controls.";
    let mut section = Section::new("Evolution against PPO", note);
    for name in problems() {
        let problem = games::builtin::problem(name)?;
        let mut chart = Chart::new(format!("{name}: best yield"), "seconds", []);
        for (learner, algorithm) in LEARNERS {
            let recipe = match algorithm {
                "ppo" => json!({}),
                _ => json!({ "algorithm": algorithm, "network": "shallow", "passes": 4 }),
            };
            let time = Budget::Time(experiment.options.time);
            let runs = Runs::train(experiment, learner, &problem, recipe, time)?;
            section.add([
                ("Problem", name.into()),
                ("Learner", learner.into()),
                ("Million steps", runs.cell(|run| run.last.steps as f64 / 1e6)),
                ("Valid, %", runs.cell(|run| run.sample.percent(|made| made.is_valid))),
                ("Yield", runs.cell(|run| run.sample.distinct(|made| made.is_valid))),
            ]);
            let point = |it: &Progress| Some([it.seconds, 100.0 * f64::from(it.best_yield)]);
            chart.series.push(runs.series(point));
            section.galleries.push(runs.runs[0].sample.gallery(&format!("{name}, {learner}"), 2));
        }
        section.charts.push(chart);
    }
    Ok(section)
}
