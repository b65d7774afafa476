//! `levelsmith playtest`.

use std::collections::BTreeMap;
use std::io::{self, Write};

use levelsmith::{
    Content, DungeonEnding, DungeonPlaytest, DungeonSolver, Game, GenerateOptions, Generator,
    Mishap, Playtest, Solver, Track, TrackGenerator,
};

use crate::arguments::{self, ReportFormat};
use crate::flags::Flags;
use crate::source::{self, Source};
use crate::{Ending, Result, generate, tracks};

const MOST_PLACES: usize = 10;
/// The flags that every playtest has a use for.
const FLAGS: [&str; 5] = ["solver", "set", "count", "seed", "format"];

pub fn run(arguments: &arguments::Playtest, flags: &Flags) -> Result<Ending> {
    let game = Game::builtin(&arguments.name)?;
    match game.content() {
        Content::Tiles(generator) if game.has_solver() => levels(generator, arguments, flags),
        Content::Tracks(generator) => rides(generator, arguments, flags),
        _ => {
            let has_solver = |name: &&str| Game::builtin(name).is_ok_and(|it| it.has_solver());
            let names = Vec::from_iter(levelsmith::game_names().filter(has_solver)).join(", ");
            Err(format!("{} has no solver. Use one of: {names}.", arguments.name).into())
        }
    }
}

fn levels(generator: Generator, arguments: &arguments::Playtest, flags: &Flags) -> Result<Ending> {
    flags.only(&[&FLAGS[..], &["size", "map", "layer"]].concat(), "levels of tiles")?;
    let solver = match &arguments.solver {
        None => DungeonSolver::builtin()?,
        Some(name) if name.as_os_str() == "scripted" => DungeonSolver::scripted(),
        Some(name) if name.as_os_str() == "random" => DungeonSolver::random(),
        Some(path) => source::load(path, DungeonSolver::from_bytes)?,
    };
    let generator = generate::controlled(generator, &arguments.set)?;
    let (mut levels, mut runs) = (Vec::new(), arguments.count as usize);
    for path in &arguments.files {
        levels.extend(arguments.mapping.levels(generator.problem(), path)?);
    }
    arguments.mapping.require_map(flags, false)?;
    if levels.is_empty() {
        let mut options = GenerateOptions::default();
        options.size = arguments.size;
        let made = generator.generate_batch(arguments.seed, runs, &options)?;
        (levels, runs) = (made.into_iter().map(|made| made.level).collect(), 1);
    }
    let test = solver.playtest(&levels, runs, arguments.seed)?;
    match arguments.format {
        ReportFormat::Jsonl => writeln!(io::stdout(), "{}", test.to_json())?,
        ReportFormat::Text => write_games(&mut io::stdout(), &test)?,
    }
    Ok(Ending::Done)
}

fn write_games(out: &mut impl Write, test: &DungeonPlaytest) -> io::Result<()> {
    let games = test.runs * test.finished.len();
    write_rate(out, test.success_rate(), test.interval(), (games, "games"))?;
    if test.steps.is_finite() {
        writeln!(out, "A finished game takes {:.1} steps.", test.steps)?;
    }
    writeln!(out, "The mean score is {:.1}.", test.score)?;
    let place = |(&(level, cause), &count): (&(usize, DungeonEnding), _)| {
        (count, format!("{:10} in level {level}", cause.name()))
    };
    write_places(out, test.failures.iter().map(place).collect())
}

fn rides(
    mut generator: TrackGenerator,
    arguments: &arguments::Playtest,
    flags: &Flags,
) -> Result<Ending> {
    flags.only(&[&FLAGS[..], &["generator", "site", "random"]].concat(), "tracks")?;
    let (game, count) = (generator.game(), arguments.count as usize);
    if let Some(path) = &arguments.generator {
        let file = path.display();
        generator = match Source::File(path, source::read(path)?).content()? {
            Content::Tracks(own) if own.game() == game => own,
            Content::Tracks(own) => {
                let other = own.game();
                return Err(format!("{file}: this generator is for {other}, not {game}.").into());
            }
            _ => return Err(format!("{file}: this makes tiles, not tracks.").into()),
        };
    }
    let solver = match &arguments.solver {
        Some(path) => source::load(path, Solver::from_bytes)?,
        None => generator.solver().clone(),
    };
    let (mut tracks, mut runs) = (Vec::new(), count);
    for path in &arguments.files {
        tracks.extend(source::load(path, |file| Track::read_all(game, file))?);
    }
    if tracks.is_empty() {
        let mut options = GenerateOptions::default();
        options.raw = true;
        let arguments::Playtest { random, set, site, .. } = arguments;
        let constrained = tracks::constrained(&generator, *random, set, site.as_deref())?;
        (tracks, runs) = (constrained.generate_batch(arguments.seed, count, &options)?, 1);
    }
    let test = solver.playtest(&tracks, runs, arguments.seed)?;
    match arguments.format {
        ReportFormat::Jsonl => writeln!(io::stdout(), "{}", test.to_json())?,
        ReportFormat::Text => write_rides(&mut io::stdout(), &test, !arguments.files.is_empty())?,
    }
    Ok(Ending::Done)
}

/// Generated tracks are each ridden once, so their failures are told by segment and not by track.
fn write_rides(out: &mut impl Write, test: &Playtest, names_tracks: bool) -> io::Result<()> {
    let Playtest { runs, finished, seconds, air_time, .. } = test;
    write_rate(out, test.success_rate(), test.interval(), (runs * finished.len(), "rides"))?;
    if seconds.is_finite() {
        writeln!(out, "A finished ride takes {seconds:.1} s, with {air_time:.1} s in the air.")?;
    }
    let mut places = BTreeMap::<_, usize>::new();
    for (&(track, segment, cause), count) in &test.failures {
        *places.entry((names_tracks.then_some(track), segment, cause)).or_default() += count;
    }
    let place = |((track, segment, cause), count): ((Option<usize>, usize, Mishap), usize)| {
        let track = track.map(|track| format!("track {track}, ")).unwrap_or_default();
        (count, format!("{:10} at {track}segment {segment}", cause.name()))
    };
    write_places(out, places.into_iter().map(place).collect())
}

fn write_rate(
    out: &mut impl Write,
    rate: f64,
    (least, most): (f64, f64),
    (tries, noun): (usize, &str),
) -> io::Result<()> {
    let [rate, least, most] = [rate, least, most].map(|share| 100.0 * share);
    writeln!(out, "{rate:.1}% of {tries} {noun} finished (95% interval: {least:.1} to {most:.1})")
}

/// The commonest of the failures, each of which has its count and its words.
fn write_places(out: &mut impl Write, mut places: Vec<(usize, String)>) -> io::Result<()> {
    places.sort_by_key(|place| std::cmp::Reverse(place.0));
    for (count, place) in places.iter().take(MOST_PLACES) {
        writeln!(out, "{count:7} {place}")?;
    }
    match places.iter().skip(MOST_PLACES).map(|place| place.0).sum::<usize>() {
        0 => Ok(()),
        rest => writeln!(out, "{rest:7} elsewhere; --format json lists them all"),
    }
}
