//! `levelsmith train`.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use levelsmith::{
    Budget, DungeonTraining, GenerateOptions, Generator, Progress, TrackTraining, TrainOptions,
    Training,
};
use serde_json::json;

use crate::arguments::Train;
use crate::{Ending, Result, dungeon, source, tell};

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
    let game = levelsmith::track_names().find(|&name| arguments.source.as_os_str() == name);
    let generator = game.is_none().then(|| source::open(&arguments.source)).transpose()?;
    source::protect(&arguments.out, true)?;
    let mut options = TrainOptions::default();
    options.budget = arguments
        .seconds
        .map(Budget::Time)
        .or(arguments.steps.map(Budget::Steps))
        .or(arguments.generations.map(Budget::Generations));
    options.recipe = recipe(arguments)?;
    (options.seed, options.threads) = (arguments.seed, arguments.threads);
    (options.out, options.resume) = (Some(arguments.out.clone()), arguments.resume);
    if options.resume && options.checkpoint().is_some_and(|path| !path.exists()) {
        tell(format_args!(
            "There is no checkpoint beside {}; starting afresh.",
            arguments.out.display()
        ));
    }

    let is_interrupted = Arc::new(AtomicBool::new(false));
    let flag = is_interrupted.clone();
    ctrlc::set_handler(move || flag.store(true, Ordering::Relaxed))?;
    if arguments.source.as_os_str() == dungeon::NAME {
        return train_dungeon(&arguments.out, &options, &is_interrupted);
    }
    let Some(generator) = generator else {
        return train_tracks(game.unwrap_or_default(), &arguments.out, &options, &is_interrupted);
    };
    let training = Training::start(generator.problem(), &options)?;
    if training.progress().done >= 1.0 {
        tell(SPENT);
    }
    watch(&training, &is_interrupted)?;
    let trained = training.wait()?;

    let progress = training.progress();
    tell(status(&progress));
    tell(format_args!(
        "Saved {} after {} steps in {:.0} s.",
        arguments.out.display(),
        progress.steps,
        progress.seconds
    ));
    if progress.done < 1.0 {
        tell(STOPPED);
    } else if progress.best_yield < POOR_YIELD {
        tell_hardest_goal(&trained)?;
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
        let both = "--with cannot change a recipe file. Put the keys in the file.";
        return if arguments.with.is_empty() {
            source::read(path).map(Some)
        } else {
            Err(both.into())
        };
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

/// Shows what `poll` gives, the share that is done and a line, until it gives nothing.
fn show(mut poll: impl FnMut(&ProgressBar) -> Option<(f32, String)>) -> Result<()> {
    let style = ProgressStyle::with_template("{bar:11.green/dim} {wide_msg}")?;
    let (bar, mut logged_at) = (ProgressBar::new(1000).with_style(style), Instant::now());
    while let Some((done, line)) = poll(&bar) {
        if bar.is_hidden() && logged_at.elapsed() >= LOG_PERIOD {
            tell(&line);
            logged_at = Instant::now();
        }
        bar.set_position((done * 1000.0) as u64);
        bar.set_message(line);
        std::thread::sleep(POLL_PERIOD);
    }
    bar.finish_and_clear();
    Ok(())
}

fn watch(training: &Training, is_interrupted: &AtomicBool) -> Result<()> {
    let mut has_warned = false;
    show(|bar| {
        if is_interrupted.load(Ordering::Relaxed) {
            training.cancel();
        }
        let (is_finished, progress) = (training.is_finished(), training.progress());
        if progress.is_collapsing && !std::mem::replace(&mut has_warned, true) {
            bar.suspend(|| tell(COLLAPSE));
        }
        (!is_finished).then(|| (progress.done, status(&progress)))
    })
}

fn percent(share: f32) -> String {
    if share.is_nan() { "-".to_owned() } else { format!("{:.0}%", share * 100.0) }
}

/// Follows a run that hosts a scene. `poll` is told whether to cancel, and gives whether the run has
/// stopped, its share done, its steps and its own figures.
fn follow(
    is_interrupted: &AtomicBool,
    poll: impl Fn(bool) -> (bool, f32, u64, String),
) -> Result<()> {
    let line = || {
        let (is_finished, done, steps, figures) = poll(is_interrupted.load(Ordering::Relaxed));
        (
            is_finished,
            done,
            format!("{:3.0}%  {:.1}M steps  {figures}", done * 100.0, steps as f64 / 1e6),
        )
    };
    if line().1 >= 1.0 {
        tell(SPENT);
    }
    show(|_| Some(line()).filter(|it| !it.0).map(|it| (it.1, it.2)))?;
    tell(line().2);
    Ok(())
}

fn tell_saved(files: impl std::fmt::Display, seconds: f64, done: f32) -> Result<Ending> {
    tell(format_args!("Saved {files} after {seconds:.0} s."));
    if done < 1.0 {
        tell(STOPPED);
    }
    Ok(Ending::Done)
}

fn train_tracks(
    game: &str,
    out: &Path,
    options: &TrainOptions,
    is_interrupted: &AtomicBool,
) -> Result<Ending> {
    let training = TrackTraining::start(game, options)?;
    follow(is_interrupted, |cancels| {
        cancels.then(|| training.cancel());
        let (is_finished, now) = (training.is_finished(), training.progress());
        (
            is_finished,
            now.done,
            now.steps,
            format!("finished, easiest to hardest: {}", now.success.map(percent).join(" ")),
        )
    })?;
    let solver = training
        .wait()?
        .to_bytes()
        .map(|_| format!(" and {}", TrackTraining::solver_path(out).display()));
    let last = training.progress();
    tell_saved(
        format_args!("{}{}", out.display(), solver.unwrap_or_default()),
        last.seconds,
        last.done,
    )
}

fn train_dungeon(
    out: &Path,
    options: &TrainOptions,
    is_interrupted: &AtomicBool,
) -> Result<Ending> {
    let training = DungeonTraining::start(options)?;
    follow(is_interrupted, |cancels| {
        cancels.then(|| training.cancel());
        let (is_finished, now) = (training.is_finished(), training.progress());
        let (stage, own, unseen) = (now.stage + 1, percent(now.success), percent(now.unseen));
        (
            is_finished,
            now.done,
            now.steps,
            format!("stage {stage} of 5  finished {own}  unseen {unseen}"),
        )
    })?;
    training.wait()?;
    tell_saved(out.display(), training.progress().seconds, training.progress().done)
}

fn status(progress: &Progress) -> String {
    let [done, success, diversity, best] =
        [progress.done, progress.success, progress.diversity, progress.best_yield]
            .map(|share| share * 100.0);
    let speed = progress.steps_per_second / 1000.0;
    let mut line = format!(
        "{done:3.0}%  {speed:.0}k steps/s  success {success:.0}%  diversity {diversity:.0}%  best yield {best:.0}"
    );
    if progress.control > 0.0 {
        line += &format!("  control {:.0}%", progress.control * 100.0);
    }
    if progress.generation > 0 {
        line +=
            &format!("  generation {}  fitness {:.2}", progress.generation, progress.best_fitness);
    }
    line
}
