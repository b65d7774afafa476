//! `levelsmith train`.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use levelsmith::{Budget, GameTraining, GenerateOptions, Generator, Progress, TrainOptions};
use serde_json::json;

use crate::arguments::Train;
use crate::source::{self, Source};
use crate::{Ending, Result, tell};

const POLL_PERIOD: Duration = Duration::from_millis(50);
/// How often a line is written where there is no terminal to draw a bar on.
const LOG_PERIOD: Duration = Duration::from_secs(5);
/// Below this yield, the goals that raw attempts miss are named.
const POOR_YIELD: f32 = 0.5;
/// The cells of all the attempts from which they are counted.
const SAMPLED_CELLS: usize = 20_000;

const SEARCH_INSTEAD: &str = "Search finishes what the model leaves, so its checked levels are still valid, but the problem file alone may make them sooner: `levelsmith judge` compares the two. Or train for longer, or loosen that goal.";
const SPENT: &str =
    "This run has spent its budget. Give more --seconds or --steps to train further.";
const STOPPED: &str = "Stopped early. Run the same command with --resume to go on.";
const COLLAPSE: &str = "warning: the generator is collapsing: many of its valid levels are alike. The model with the best yield is kept. If this lasts, raise edit_cost or entropy, or loosen the goals.";

pub fn run(arguments: &Train) -> Result<Ending> {
    let game = Source::read(&arguments.source)?.game()?;
    source::protect(&arguments.out, true)?;
    let mut options = TrainOptions::default();
    let (time, steps) = (arguments.seconds.map(Budget::Time), arguments.steps.map(Budget::Steps));
    options.budget = time.or(steps).or(arguments.generations.map(Budget::Generations));
    options.recipe = recipe(arguments)?;
    (options.seed, options.threads) = (arguments.seed, arguments.threads);
    (options.out, options.resume) = (Some(arguments.out.clone()), arguments.resume);
    if options.resume && options.checkpoint().is_some_and(|path| !path.exists()) {
        let out = arguments.out.display();
        tell(format_args!("There is no checkpoint beside {out}; starting afresh."));
    }

    let is_interrupted = Arc::new(AtomicBool::new(false));
    let flag = is_interrupted.clone();
    ctrlc::set_handler(move || flag.store(true, Ordering::Relaxed))?;
    let training = game.train(&options)?;
    if training.progress().done >= 1.0 {
        tell(SPENT);
    }
    watch(&training, &is_interrupted)?;
    let (models, progress) = (training.wait()?, training.progress());
    let files = Vec::from_iter(models.files(&arguments.out).map(|it| it.0.display().to_string()));
    tell(status(&progress));
    let Progress { steps, seconds, .. } = progress;
    tell(format_args!("Saved {} after {steps} steps in {seconds:.0} s.", files.join(" and ")));
    if progress.done < 1.0 {
        tell(STOPPED);
    } else if let (Some(model), None) = (&models.generator, &models.solver)
        && progress.best_yield < POOR_YIELD
    {
        tell_hardest_goal(&Generator::from_bytes(model)?)?;
    }
    Ok(Ending::Done)
}

/// Names the goal that the most raw attempts miss.
fn tell_hardest_goal(generator: &Generator) -> Result<()> {
    let (problem, mut options) = (generator.problem(), GenerateOptions::default());
    options.raw = true;
    let count = (SAMPLED_CELLS / (problem.width() * problem.height())).clamp(1, 100);
    let attempts = generator.generate_batch(0, count, &options)?;
    let evaluation = problem.evaluate(&attempts[0].level)?;
    let misses = |goal| attempts.iter().filter(|it| it.missed_goals.contains(&goal)).count();
    let hardest = (0..evaluation.goals.len()).map(|goal| (misses(goal), goal)).max();
    if let Some((misses @ 1.., goal)) = hardest {
        let goal = &evaluation.goals[goal];
        tell(format_args!(
            "{misses} of {count} raw attempts miss the goal {:?} ({}). {SEARCH_INSTEAD}",
            evaluation.metrics[goal.metric].name, goal.wanted
        ));
    }
    Ok(())
}

/// The preset, the file, or the keys on top of a preset.
fn recipe(arguments: &Train) -> Result<Option<Vec<u8>>> {
    let is_name = |path: &&PathBuf| !path.to_string_lossy().contains(['.', '/', '\\']);
    let preset = arguments.recipe.as_ref().filter(is_name).map(|name| name.to_string_lossy());
    if let (Some(path), None) = (&arguments.recipe, &preset) {
        if !arguments.with.is_empty() {
            return Err("--with cannot change a recipe file. Put the keys in the file.".into());
        }
        return source::read(path).map(Some);
    }
    if arguments.with.is_empty() {
        return Ok(preset.map(|name| name.as_bytes().to_vec()));
    }
    let mut recipe = json!({ "version": 1 });
    preset.into_iter().for_each(|name| recipe["preset"] = json!(name));
    for (key, value) in &arguments.with {
        let place = key.split('.').fold(&mut recipe, |object, key| {
            if !object.is_object() {
                *object = json!({});
            }
            &mut object[key]
        });
        *place = serde_json::from_str(value).unwrap_or_else(|_| json!(value));
    }
    Ok(Some(recipe.to_string().into_bytes()))
}

/// Shows the run's progress and warnings until it has stopped.
fn watch(training: &GameTraining, is_interrupted: &AtomicBool) -> Result<()> {
    let style = ProgressStyle::with_template("{bar:11.green/dim} {wide_msg}")?;
    let (bar, mut logged_at) = (ProgressBar::new(1000).with_style(style), Instant::now());
    let mut has_collapsed = false;
    loop {
        if is_interrupted.load(Ordering::Relaxed) {
            training.cancel();
        }
        let (is_finished, progress) = (training.is_finished(), training.progress());
        if let Some(warning) = training.take_warning() {
            bar.suspend(|| tell(format_args!("warning: {warning}")));
        }
        if progress.is_collapsing && !std::mem::replace(&mut has_collapsed, true) {
            bar.suspend(|| tell(COLLAPSE));
        }
        if is_finished {
            bar.finish_and_clear();
            return Ok(());
        }
        if bar.is_hidden() && logged_at.elapsed() >= LOG_PERIOD {
            tell(status(&progress));
            logged_at = Instant::now();
        }
        bar.set_position((progress.done * 1000.0) as u64);
        bar.set_message(status(&progress));
        std::thread::sleep(POLL_PERIOD);
    }
}

fn percent(share: f32) -> String {
    if share.is_nan() { "-".to_owned() } else { format!("{:.0}%", share * 100.0) }
}

/// One line, with whichever figures the run has.
fn status(progress: &Progress) -> String {
    let (success, speed) = (percent(progress.success), progress.steps_per_second / 1000.0);
    let figures = match (progress.success_by_difficulty, progress.stage) {
        (Some(rates), _) => {
            format!("finished, easiest to hardest: {}", rates.map(percent).join(" "))
        }
        (_, Some(stage)) => {
            let unseen = percent(progress.unseen.unwrap_or(f32::NAN));
            format!("stage {} of 5  finished {success}  unseen {unseen}", stage + 1)
        }
        _ => {
            let (diversity, best) = (percent(progress.diversity), progress.best_yield * 100.0);
            format!("success {success}  diversity {diversity}  best yield {best:.0}")
        }
    };
    let mut line = format!("{:>4}  {speed:.0}k steps/s  {figures}", percent(progress.done));
    if progress.control > 0.0 {
        line += &format!("  control {}", percent(progress.control));
    }
    if progress.generation > 0 {
        line +=
            &format!("  generation {}  fitness {:.2}", progress.generation, progress.best_fitness);
    }
    line
}
