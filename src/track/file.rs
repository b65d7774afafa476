//! A whole track, and its JSON.

use serde_json::{Map, Value, json};

use super::course::{Course, Piece, Segment, Site, State};
use super::game::{self, Game};
use super::solver::Ride;
use super::space::{Point, ground_distance, length};
use crate::error::{Error, ErrorKind, Result};
use crate::json::{self, Fields, Node};
use crate::text;

const VERSION: usize = 1;
const MOST_SEGMENTS: usize = 10_000;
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

/// A finished track: one that was generated, or a designer's own.
#[derive(Clone, Debug)]
pub struct Track {
    pub(super) course: Course,
    pub(super) seed: Option<u64>,
    /// The solver's last try, if it was generated.
    pub(super) ride: Option<Ride>,
}

/// The shortest decimal that reads back as the same single-precision number.
fn exact(value: f32) -> Value {
    json!(value.to_string().parse::<f64>().unwrap_or_default())
}

fn triples(points: impl IntoIterator<Item = Point>) -> Vec<[Value; 3]> {
    points.into_iter().map(|point| point.map(exact)).collect()
}

impl Track {
    pub(super) fn of(
        game: &'static dyn Game,
        site: Site,
        segments: impl IntoIterator<Item = Segment>,
    ) -> Self {
        let mut course = Course::new(game, site);
        for segment in segments {
            course.pieces.push(game.place(course.last(), segment));
        }
        course.state = State::Complete;
        Self { course, seed: None, ride: None }
    }

    /// Reads a file of one JSON object, a list of them, or one on each line. A track that names no
    /// game is taken for one of `game`.
    pub fn read_all(game: &str, file: impl AsRef<[u8]>) -> Result<Vec<Self>> {
        let (game, text) = (game::named(game)?, text::decode(file.as_ref(), ErrorKind::Level)?);
        let read = |text: &str| {
            let tree = json::parse(text)?;
            let root = Node::root(text, &tree, "track");
            root.list(1..=usize::MAX)
                .unwrap_or_else(|_| vec![root])
                .into_iter()
                .map(|node| read_track(game, node))
                .collect::<Result<Vec<_>>>()
        };
        let lines = || (1..).zip(text.lines()).filter(|line| !line.1.trim().is_empty());
        let is_whole = |line: &str| line.trim().starts_with('{') && line.trim().ends_with('}');
        let tracks = if lines().nth(1).is_some()
            && lines().next().is_some_and(|line| is_whole(line.1))
        {
            let line =
                |(number, line): (usize, &str)| read(line).map_err(|error| error.on_line(number));
            lines().map(line).collect::<Result<Vec<_>>>().map(|tracks| tracks.concat())
        } else {
            read(&text)
        };
        tracks.map_err(|error| Error::new(ErrorKind::Level, error.to_string()))
    }

    /// The name of its game.
    pub fn game(&self) -> &'static str {
        self.course.game.spec().name
    }

    /// The seed that it was generated from.
    pub fn seed(&self) -> Option<u64> {
        self.seed
    }

    /// Whether it was generated, reaches its goals, and was finished by the solver.
    pub fn is_valid(&self) -> bool {
        self.ride.as_ref().is_some_and(|ride| ride.mishap.is_none())
    }

    /// Its pieces in order, starting with those that open every track of its game.
    pub fn pieces(&self) -> &[Piece] {
        &self.course.pieces
    }

    /// The distance over its first segments.
    pub(super) fn length_to(&self, segments: usize) -> f32 {
        let pieces = self.course.pieces[self.course.opening - 1..].windows(2).take(segments);
        pieces
            .map(|pair| {
                length(ground_distance(pair[0].end, pair[1].end), pair[0].end[1] - pair[1].end[1])
            })
            .sum()
    }

    /// Its `segments`, its `distance`, the mean size of each value of a segment, and if the solver
    /// finished it, the `seconds` and the `air_time` of that ride.
    pub fn metrics(&self) -> Vec<(String, f64)> {
        let laid = self.course.laid();
        let mean = |at: usize| {
            laid.iter().map(|piece| piece.segment.values[at].abs()).sum::<f32>() / laid.len() as f32
        };
        let means = self
            .course
            .game
            .spec()
            .measures
            .iter()
            .enumerate()
            .map(|(at, it)| (format!("mean_{}", it.0), mean(at)));
        let ride = self
            .ride
            .iter()
            .filter(|_| self.is_valid())
            .flat_map(|ride| [("seconds", ride.seconds), ("air_time", ride.air_time)]);
        let whole = [("segments", laid.len() as f32), ("distance", self.length_to(usize::MAX))]
            .into_iter()
            .chain(ride);
        let all = whole.map(|(name, value)| (name.to_owned(), value)).chain(means);
        all.map(|(name, value)| (name, (f64::from(value) * 100.0).round() / 100.0)).collect()
    }

    /// One line of JSON, which [`Track::read_all`] reads back exactly.
    pub fn to_json(&self) -> String {
        self.to_value().to_string()
    }

    /// The step to each segment from the piece before, as the variety reward sees it.
    #[cfg(feature = "train")]
    pub(crate) fn transitions(&self) -> impl Iterator<Item = Vec<f32>> {
        let course = &self.course;
        course.pieces[course.opening - 1..]
            .windows(2)
            .map(|pair| course.game.transition(&pair[0], &pair[1]))
    }

    pub(crate) fn to_value(&self) -> Value {
        let (course, spec) = (&self.course, self.course.game.spec());
        let segment = |piece: &Piece| {
            let shape =
                (spec.shapes.len() > 1).then(|| ("shape".to_owned(), json!(piece.shape.name())));
            let values = spec
                .measures
                .iter()
                .zip(piece.segment.values)
                .map(|(measure, value)| (measure.0.to_owned(), exact(value)));
            shape.into_iter().chain(values).collect::<Map<_, _>>()
        };
        json!({
            "seed": self.seed,
            "version": VERSION,
            "game": spec.name,
            "goals": triples(course.site.goals.iter().copied()),
            "obstacles": triples(course.site.obstacles.iter().copied()),
            "complete": course.state == State::Complete,
            "segments": course.laid().iter().map(segment).collect::<Vec<_>>(),
            "points": triples(course.laid().iter().map(|piece| piece.end)),
            "valid": self.is_valid(),
            "metrics": self.metrics().into_iter().map(|(name, value)| (name, json!(value))).collect::<Map<_, _>>(),
        })
    }
}

fn open<'a>(game: &dyn Game, node: Node<'a>) -> Result<Fields<'a>> {
    let (file, own) = (node.file(VERSION, &KEYS)?, game.spec().name);
    match file.optional("game") {
        Some(named) if named.text()? != own => Err(named.expected(format_args!("{own:?} here"))),
        _ => Ok(file),
    }
}

fn site(file: &Fields) -> Result<Site> {
    let triple = |node: Node| {
        let numbers = node.list(3..=3).map_err(|_| node.expected("lists of three numbers"))?;
        let number = |at: usize| Ok(numbers[at].number(-FURTHEST..=FURTHEST)? as f32);
        Ok([number(0)?, number(1)?, number(2)?])
    };
    let points = |key, most| -> Result<Vec<Point>> {
        file.read(key, |it| it.list(0..=most))?
            .unwrap_or_default()
            .into_iter()
            .map(triple)
            .collect()
    };
    Ok(Site { goals: points("goals", 100)?, obstacles: points("obstacles", 1000)? })
}

pub fn read_site(game: &dyn Game, file: &[u8]) -> Result<Site> {
    let (text, spec) = (text::decode(file, ErrorKind::Problem)?, game.spec());
    let tree = json::parse(&text)?;
    let root = Node::root(&text, &tree, "site");
    match site(&open(game, root)?)? {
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

fn read_track(game: &'static dyn Game, node: Node) -> Result<Track> {
    let (file, spec) = (open(game, node)?, game.spec());
    let keys: Vec<&str> = spec.measures.iter().map(|it| it.0).chain(["shape"]).collect();
    let segment = |node: Node| {
        let fields = node.fields()?.only(&keys)?;
        let shape = fields
            .read("shape", |it| it.choice("shape", spec.shapes.iter().map(|shape| shape.name())))?;
        let mut segment = Segment { shape: spec.shapes[shape.unwrap_or(0)], values: [0.0; 4] };
        for (value, (key, range)) in segment.values.iter_mut().zip(spec.measures) {
            let given = if range.contains(&0.0) {
                fields.optional(key)
            } else {
                Some(fields.required(key)?)
            };
            *value = given.map_or(Ok(0.0), |it| it.number(range.clone()))? as f32;
        }
        Ok(segment)
    };
    let segments = file.required("segments")?.list(1..=MOST_SEGMENTS)?.into_iter().map(segment);
    let mut track = Track::of(game, site(&file)?, segments.collect::<Result<Vec<_>>>()?);
    if file.read("complete", Node::boolean)? == Some(false) {
        track.course.state = State::Lost;
    }
    Ok(track)
}
