//! `levelsmith playtest`.

use std::collections::BTreeMap;
use std::io::{self, Write};

use levelsmith::{GenerateOptions, Mishap, Playtest, Track, TrackGenerator};

use crate::arguments::{self, ReportFormat};
use crate::{Ending, Result, dungeon, source, tracks};

const MOST_PLACES: usize = 10;

pub fn run(arguments: &arguments::Playtest) -> Result<Ending> {
    let (game, count) = (&*arguments.name, arguments.count as usize);
    if game == dungeon::NAME {
        return dungeon::playtest(arguments);
    }
    let mut generator =
        TrackGenerator::builtin(game).map_err(|error| format!("{error} There is also dungeon."))?;
    if let Some(path) = &arguments.generator {
        generator = tracks::with_own_solver(tracks::load(path)?, path)?;
        if generator.game() != game {
            return Err(format!(
                "{}: this generator is for {}, not {game}.",
                path.display(),
                generator.game()
            )
            .into());
        }
    }
    let solver = arguments.solver.as_deref().map(tracks::load_solver).transpose()?;
    let (mut tracks, mut runs) = (Vec::new(), count);
    for path in &arguments.files {
        tracks.extend(
            Track::read_all(game, source::read(path)?).map_err(|error| error.in_file(path))?,
        );
    }
    if tracks.is_empty() {
        let mut options = GenerateOptions::default();
        (options.raw, options.size) = (true, arguments.size);
        let briefed = tracks::briefed(
            &generator,
            arguments.random,
            &arguments.set,
            arguments.site.as_deref(),
        )?;
        (tracks, runs) = (briefed.generate_batch(arguments.seed, count, &options)?, 1);
    }
    let test =
        solver.as_ref().unwrap_or(generator.solver()).playtest(&tracks, runs, arguments.seed)?;
    match arguments.format {
        ReportFormat::Jsonl => writeln!(io::stdout(), "{}", test.to_json())?,
        ReportFormat::Text => write_report(&mut io::stdout(), &test, !arguments.files.is_empty())?,
    }
    Ok(Ending::Done)
}

/// Generated tracks are each ridden once, so their failures are told by segment and not by track.
fn write_report(out: &mut impl Write, test: &Playtest, names_tracks: bool) -> io::Result<()> {
    write_rate(
        out,
        test.success_rate(),
        test.interval(),
        (test.runs * test.finished.len(), "rides"),
    )?;
    if test.seconds.is_finite() {
        writeln!(
            out,
            "A finished ride takes {:.1} s, with {:.1} s in the air.",
            test.seconds, test.air_time
        )?;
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

pub fn write_rate(
    out: &mut impl Write,
    rate: f64,
    (least, most): (f64, f64),
    (tries, noun): (usize, &str),
) -> io::Result<()> {
    let [rate, least, most] = [rate, least, most].map(|share| 100.0 * share);
    writeln!(out, "{rate:.1}% of {tries} {noun} finished (95% interval: {least:.1} to {most:.1})")
}

/// The commonest of the failures, each of which has its count and its words.
pub fn write_places(out: &mut impl Write, mut places: Vec<(usize, String)>) -> io::Result<()> {
    places.sort_by_key(|place| std::cmp::Reverse(place.0));
    for (count, place) in places.iter().take(MOST_PLACES) {
        writeln!(out, "{count:7} {place}")?;
    }
    match places.iter().skip(MOST_PLACES).map(|place| place.0).sum::<usize>() {
        0 => Ok(()),
        rest => writeln!(out, "{rest:7} elsewhere; --format json lists them all"),
    }
}
