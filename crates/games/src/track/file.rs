//! A whole track, and the JSON that it is written as.

use serde_json::{Map, Value, json};

use super::course::{Course, State, TrackRules};
use super::piece::{Piece, Segment, Site};
use super::solver::Ride;
use super::space::{Point, ground_distance, length};

pub const VERSION: usize = 1;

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
        game: &'static dyn TrackRules,
        site: Site,
        segments: impl ExactSizeIterator<Item = Segment>,
    ) -> Self {
        let mut course = Course::new(game, site);
        course.pieces.reserve_exact(segments.len());
        for segment in segments {
            course.pieces.push(game.place(course.last(), segment));
        }
        course.state = State::Complete;
        Self { course, seed: None, ride: None }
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
        let step = |from: Point, to: Point| length(ground_distance(from, to), from[1] - to[1]);
        let pairs = self.course.pieces[self.course.opening - 1..].windows(2).take(segments);
        pairs.map(|pair| step(pair[0].end, pair[1].end)).sum()
    }

    /// Its `segments`, its `distance`, the mean size of each value of a segment, and if the solver
    /// finished it, the `seconds` and the `air_time` of that ride.
    pub fn metrics(&self) -> Vec<(String, f64)> {
        let laid = self.course.laid();
        let mean = |at: usize| {
            laid.iter().map(|piece| piece.segment.values[at].abs()).sum::<f32>() / laid.len() as f32
        };
        let measures = self.course.game.spec().measures.iter().enumerate();
        let means = measures.map(|(at, it)| (format!("mean_{}", it.0), mean(at)));
        let mut whole =
            vec![("segments", laid.len() as f32), ("distance", self.length_to(usize::MAX))];
        if let Some(ride) = self.ride.as_ref().filter(|_| self.is_valid()) {
            whole.extend([("seconds", ride.seconds), ("air_time", ride.air_time)]);
        }
        let all = whole.into_iter().map(|(name, value)| (name.to_owned(), value)).chain(means);
        all.map(|(name, value)| (name, (f64::from(value) * 100.0).round() / 100.0)).collect()
    }

    /// One line of JSON, which [`Track::read_all`] reads back exactly.
    pub fn to_json(&self) -> String {
        self.to_value().to_string()
    }

    /// The step to each segment from the piece before, as the variety reward sees it.
    #[cfg(feature = "train")]
    #[doc(hidden)]
    pub fn transitions(&self) -> impl Iterator<Item = Vec<f32>> {
        let course = &self.course;
        let pairs = course.pieces[course.opening - 1..].windows(2);
        pairs.map(|pair| course.game.transition(&pair[0], &pair[1]))
    }

    #[doc(hidden)]
    pub fn to_value(&self) -> Value {
        let (course, spec) = (&self.course, self.course.game.spec());
        let segment = |piece: &Piece| {
            let shape =
                (spec.shapes.len() > 1).then(|| ("shape".to_owned(), json!(piece.shape.name())));
            let values = spec.measures.iter().zip(piece.segment.values);
            let values = values.map(|(measure, value)| (measure.0.to_owned(), exact(value)));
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
