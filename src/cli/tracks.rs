//! `levelsmith generate` for the games that have tracks.

use std::io::Write;
use std::path::Path;

use levelsmith::{Backend, GenerateOptions, Solver, Track, TrackGenerator, TrackTraining};
use serde_json::Value;

use crate::arguments::{Generate, LevelFormat};
use crate::generate::{checked_format, write_to};
use crate::picture::tracks::Sheet;
use crate::{Ending, Result, source, tell, terminal};

/// The generator of a game's name or a model file. `None` if the argument is neither.
pub fn open(path: &Path) -> Result<Option<TrackGenerator>> {
    if let Some(game) = levelsmith::track_names().find(|&name| path.as_os_str() == name) {
        return Ok(Some(TrackGenerator::builtin(game)?));
    }
    let loaded = path.is_file().then(|| load(path).ok()).flatten();
    loaded.map(|it| with_own_solver(it, path)).transpose()
}

pub fn load(path: &Path) -> Result<TrackGenerator> {
    Ok(TrackGenerator::from_bytes(source::read(path)?).map_err(|error| error.in_file(path))?)
}

pub fn load_solver(path: &Path) -> Result<Solver> {
    Ok(Solver::from_bytes(source::read(path)?).map_err(|error| error.in_file(path))?)
}

/// With the solver that was saved beside its model, if there is one.
pub fn with_own_solver(generator: TrackGenerator, model: &Path) -> Result<TrackGenerator> {
    let path = TrackTraining::solver_path(model);
    Ok(if path.is_file() {
        generator.with_solver(&load_solver(&path)?).map_err(|it| it.in_file(path))?
    } else {
        generator
    })
}

pub fn briefed(
    generator: &TrackGenerator,
    is_random: bool,
    controls: &[(String, String)],
    site: Option<&Path>,
) -> Result<TrackGenerator> {
    let mut briefed =
        if is_random { TrackGenerator::by_rule(generator.game())? } else { generator.clone() };
    for (name, value) in controls {
        let value = value
            .parse()
            .map_err(|_| format!("{name:?} cannot be set to {value:?}. Give a number."))?;
        briefed = briefed.with_control(name, value)?;
    }
    if let Some(path) = site {
        briefed = briefed.with_site(source::read(path)?).map_err(|error| error.in_file(path))?;
    }
    Ok(briefed)
}

pub fn generate(generator: &TrackGenerator, arguments: &Generate) -> Result<Ending> {
    let Generate { seed, count, raw, .. } = *arguments;
    if arguments.pins.is_some()
        || arguments.repair.is_some()
        || arguments.remake.is_some()
        || arguments.size.is_some()
    {
        return Err("--size, --pins, --repair and --remake are for tiles, and this makes tracks. See --site.".into());
    }
    if arguments.backend != Backend::Builtin && !arguments.fallback {
        return Err("tracks are made on the built-in runtime only. Leave out --backend.".into());
    }
    let mut generator =
        briefed(generator, arguments.random, &arguments.set, arguments.site.as_deref())?;
    if let Some(path) = &arguments.solver {
        generator = generator.with_solver(&load_solver(path)?)?;
    }
    let (format, mut options, mut missed) =
        (checked_format(arguments)?, GenerateOptions::default(), 0);
    (options.raw, options.threads, options.distinct) = (raw, arguments.threads, arguments.distinct);
    if format.is_map() {
        return Err("a track is no map of tiles. Use text, csv, png or jsonl.".into());
    }
    let mut sheet =
        (format == LevelFormat::Png).then(|| Sheet::new(generator.game(), count)).transpose()?;
    write_to(arguments.out.as_deref(), |out| {
        generator.generate_each(seed, count, &options, |track| {
            missed += u64::from(!track.is_valid() && !raw);
            match &mut sheet {
                Some(sheet) => sheet.add(&track),
                None if format == LevelFormat::Jsonl => Ok(writeln!(out, "{}", track.to_json())?),
                None => {
                    write_table(out, &track, format == LevelFormat::Csv, track.seed() == Some(seed))
                }
            }
        })?;
        if let Some(sheet) = &sheet {
            out.write_all(&sheet.encode()?)?;
        }
        Ok(out.flush()?)
    })?;
    if missed == 0 {
        return Ok(Ending::Done);
    }
    tell(format_args!(
        "{missed} of {count} tracks miss their goals, or could not be finished by the solver; the last tries were written."
    ));
    Ok(Ending::GoalsNotMet)
}

pub fn caption(track: &Track) -> String {
    let metrics = track.metrics().into_iter().take_while(|metric| !metric.0.starts_with("mean"));
    Vec::from_iter(
        metrics.map(|(name, value)| format!("{name} {}", terminal::number(value.round()))),
    )
    .join(", ")
}

/// A row for each segment: aligned under a caption, or as CSV with the seed in front.
fn write_table(out: &mut dyn Write, track: &Track, is_csv: bool, is_first: bool) -> Result<()> {
    let (json, seed): (Value, _) =
        (serde_json::from_str(&track.to_json())?, track.seed().unwrap_or(0));
    let segments = json["segments"].as_array().into_iter().flatten().filter_map(Value::as_object);
    let cell = |value: &Value| match value.as_f64() {
        Some(number) if is_csv => number.to_string(),
        Some(number) => format!("{number:.2}"),
        None => value.as_str().unwrap_or_default().to_owned(),
    };
    if !is_csv {
        let verdict = if track.is_valid() { "" } else { " invalid" };
        writeln!(
            out,
            "{}seed {seed}{verdict}  {}",
            if is_first { "" } else { "\n" },
            caption(track)
        )?;
    }
    let head = segments
        .clone()
        .take(usize::from(is_first || !is_csv))
        .map(|it| ("seed".to_owned(), Vec::from_iter(it.keys().cloned())));
    for (first, cells) in
        head.chain(segments.map(|it| (seed.to_string(), it.values().map(cell).collect())))
    {
        match is_csv {
            true => writeln!(out, "{first},{}", cells.join(","))?,
            false => writeln!(
                out,
                "{}",
                String::from_iter(cells.iter().map(|cell| format!("{cell:>11}")))
            )?,
        }
    }
    Ok(())
}
