//! Reads tracks and sites. They may come from players, so every size has a limit.

use base::error::{Error, ErrorKind, Result};
use base::json::{self, Fields, Node};
use base::text;

use super::course::{State, TrackRules};
use super::file::{Track, VERSION};
use super::game;
use super::piece::{Segment, Site};
use super::space::Point;

/// In one file.
const MOST_MEBIBYTES: usize = 256;
const MOST_TRACKS: usize = 100_000;
const MOST_SEGMENTS_IN_ALL: usize = 2_000_000;
/// In one track.
const MOST_SEGMENTS: usize = 10_000;
const MOST_GOALS: usize = 100;
const MOST_OBSTACLES: usize = 1000;
const FURTHEST: f64 = 1e5;
/// Those after `segments` are written for a host to use, and are not read.
const KEYS: [&str; 10] = [
    "version",
    "game",
    "goals",
    "obstacles",
    "complete",
    "segments",
    "points",
    "seed",
    "valid",
    "metrics",
];

impl Track {
    /// Reads a file of one JSON object, a list of them, or one on each line. A track that names no
    /// game is taken for one of `game`.
    pub fn read_all(game: &str, file: impl AsRef<[u8]>) -> Result<Vec<Self>> {
        let game = game::named(game)?;
        tracks(game, file.as_ref()).map_err(|error| Error::new(ErrorKind::Level, error.to_string()))
    }
}

fn tracks(game: &'static dyn TrackRules, file: &[u8]) -> Result<Vec<Track>> {
    let excess = |most: usize, what: &str| {
        Error::new(ErrorKind::Level, format!("the file has over {most} {what}. Split it."))
    };
    if file.len() > MOST_MEBIBYTES << 20 {
        return Err(excess(MOST_MEBIBYTES, "MiB of tracks"));
    }
    let (text, mut tracks, mut segments) = (text::decode(file, ErrorKind::Level)?, Vec::new(), 0);
    let mut read = |text: &str| {
        let tree = json::parse(text)?;
        let root = Node::root(text, &tree, "track");
        for node in root.list(1..=usize::MAX).unwrap_or_else(|_| vec![root]) {
            let track = track(game, node)?;
            segments += track.course.laid().len();
            if tracks.len() == MOST_TRACKS {
                return Err(excess(MOST_TRACKS, "tracks"));
            } else if segments > MOST_SEGMENTS_IN_ALL {
                return Err(excess(MOST_SEGMENTS_IN_ALL, "segments"));
            }
            tracks.push(track);
        }
        Ok(())
    };
    let lines = || (1..).zip(text.lines()).filter(|line| !line.1.trim().is_empty());
    let is_whole = |line: &str| line.trim().starts_with('{') && line.trim().ends_with('}');
    if lines().nth(1).is_some() && lines().next().is_some_and(|line| is_whole(line.1)) {
        lines().try_for_each(|(number, line)| read(line).map_err(|error| error.on_line(number)))?;
    } else {
        read(&text)?;
    }
    Ok(tracks)
}

fn open<'a>(game: &dyn TrackRules, node: Node<'a>) -> Result<Fields<'a>> {
    let (file, own) = (node.file(VERSION, &KEYS)?, game.spec().name);
    match file.optional("game") {
        Some(named) if named.text()? != own => Err(named.expected(format_args!("{own:?} here"))),
        _ => Ok(file),
    }
}

fn site_of(file: &Fields) -> Result<Site> {
    let triple = |node: Node| {
        let numbers = node.list(3..=3).map_err(|_| node.expected("lists of three numbers"))?;
        let number = |at: usize| Ok(numbers[at].number(-FURTHEST..=FURTHEST)? as f32);
        Ok([number(0)?, number(1)?, number(2)?])
    };
    let points = |key, most| -> Result<Vec<Point>> {
        let list = file.read(key, |it| it.list(0..=most))?.unwrap_or_default();
        list.into_iter().map(triple).collect()
    };
    let goals = points("goals", MOST_GOALS)?;
    Ok(Site { goals, obstacles: points("obstacles", MOST_OBSTACLES)? })
}

pub fn site(game: &dyn TrackRules, file: &[u8]) -> Result<Site> {
    let (text, spec) = (text::decode_settings(file, "site")?, game.spec());
    let tree = json::parse(&text)?;
    let root = Node::root(&text, &tree, "site");
    match site_of(&open(game, root)?)? {
        _ if spec.site_control.is_none() => {
            Err(root.error(format!("{} has no goals, so it takes no site.", spec.name)))
        }
        site if site.goals.is_empty() => {
            Err(root.error("the site has no goal. Add \"goals\": [[x, y, z]]."))
        }
        site if !site.obstacles.is_empty() && !spec.can_be_blocked => {
            Err(root.error(format!("{} cannot go round obstacles. Remove them.", spec.name)))
        }
        site => Ok(site),
    }
}

fn track(game: &'static dyn TrackRules, node: Node) -> Result<Track> {
    let (file, spec) = (open(game, node)?, game.spec());
    let keys: Vec<&str> = spec.measures.iter().map(|it| it.0).chain(["shape"]).collect();
    let segment = |node: Node| {
        let fields = node.fields()?.only(&keys)?;
        let shape = fields
            .read("shape", |it| it.choice("shape", spec.shapes.iter().map(|shape| shape.name())))?;
        let mut segment = Segment { shape: spec.shapes[shape.unwrap_or(0)], values: [0.0; 4] };
        for (value, (key, range)) in segment.values.iter_mut().zip(spec.measures) {
            let is_optional = range.contains(&0.0);
            let given =
                if is_optional { fields.optional(key) } else { Some(fields.required(key)?) };
            *value = given.map_or(Ok(0.0), |it| it.number(range.clone()))? as f32;
        }
        Ok(segment)
    };
    let segments = file.required("segments")?.list(1..=MOST_SEGMENTS)?.into_iter().map(segment);
    let (site, segments) = (site_of(&file)?, segments.collect::<Result<Vec<_>>>()?);
    let mut track = Track::of(game, site, segments.into_iter());
    if file.read("complete", Node::boolean)? == Some(false) {
        track.course.state = State::Lost;
    }
    Ok(track)
}
