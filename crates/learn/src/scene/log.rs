//! Statistics as CSV and as TensorBoard events. Both only grow, a whole record at a time.

use std::fs::OpenOptions;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::{SystemTime, UNIX_EPOCH};

use base::error::{Error, ErrorKind, Result};
use prost::Message;

use super::options::RoleStatistics;

type Column = (&'static str, fn(&RoleStatistics) -> f64);

const COLUMNS: [Column; 10] = [
    ("episodes", |it| it.episodes as f64),
    ("updates", |it| it.updates as f64),
    ("dropped", |it| it.dropped as f64),
    ("learning", |it| f64::from(u8::from(it.is_learning))),
    ("mean_return", |it| it.mean_return),
    ("mean_length", |it| it.mean_length),
    ("entropy", |it| it.entropy.into()),
    ("divergence", |it| it.divergence.into()),
    ("clipped_share", |it| it.clipped_share.into()),
    ("explained_variance", |it| it.explained_variance.into()),
];

#[derive(Clone, PartialEq, Message)]
struct Event {
    #[prost(double, tag = "1")]
    wall_time: f64,
    #[prost(int64, tag = "2")]
    step: i64,
    #[prost(string, optional, tag = "3")]
    file_version: Option<String>,
    #[prost(message, optional, tag = "5")]
    summary: Option<Summary>,
}

#[derive(Clone, PartialEq, Message)]
struct Summary {
    #[prost(message, repeated, tag = "1")]
    values: Vec<Scalar>,
}

#[derive(Clone, PartialEq, Message)]
struct Scalar {
    #[prost(string, tag = "1")]
    tag: String,
    /// Optional, so that a zero is written too.
    #[prost(float, optional, tag = "2")]
    value: Option<f32>,
}

pub struct Log {
    folder: PathBuf,
    /// A new file for each run, since a reader stops at a record that a crash has torn.
    events: String,
}

fn now() -> f64 {
    SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_secs_f64()
}

impl Log {
    pub fn new(folder: &Path) -> Self {
        let events = format!("events.out.tfevents.{:.6}.levelsmith", now());
        Self { folder: folder.to_owned(), events }
    }

    /// Opens the file each time, so that one which was deleted comes back, with its `opening`.
    fn append(&self, name: &str, opening: &[u8], bytes: &[u8]) -> Result<()> {
        let path = self.folder.join(name);
        let written =
            OpenOptions::new().append(true).create(true).open(&path).and_then(|mut file| {
                let opening = if file.metadata()?.len() == 0 { opening } else { &[] };
                file.write_all(&[opening, bytes].concat())
            });
        written.map_err(|error| {
            let cure = "Check that its folder exists, can be written to and has room.";
            Error::new(ErrorKind::Io, format!("cannot write it: {error}. {cure}")).in_file(path)
        })
    }

    pub fn write(&self, role: &str, statistics: &RoleStatistics) -> Result<()> {
        let values = COLUMNS
            .map(|(name, value)| (name, Some(value(statistics)).filter(|it| it.is_finite())));
        let cell = |value: f64| {
            if value.fract() == 0.0 { value.to_string() } else { (value as f32).to_string() }
        };
        let cells = values.map(|(_, value)| value.map(cell).unwrap_or_default());
        let line = format!("{role},{},{}\n", statistics.decisions, cells.join(","));
        let scalar = |(name, value): (&str, Option<f64>)| {
            Some(Scalar { tag: format!("{role}/{name}"), value: Some(value? as f32) })
        };
        let summary = Some(Summary { values: values.into_iter().filter_map(scalar).collect() });
        let step = statistics.decisions as i64;
        let event = Event { wall_time: now(), step, file_version: None, summary };
        let header = format!("role,decisions,{}\n", COLUMNS.map(|it| it.0).join(","));
        let file_version = Some("brain.Event:2".to_owned());
        let version = Event { wall_time: now(), file_version, ..Event::default() };
        self.append("statistics.csv", header.as_bytes(), line.as_bytes())?;
        self.append(&self.events, &record(&version), &record(&event))
    }
}

/// A TFRecord: the length and then the bytes, each followed by its masked CRC-32C.
fn record(event: &Event) -> Vec<u8> {
    let check = |bytes: &[u8]| {
        crc32c::crc32c(bytes).rotate_right(15).wrapping_add(0xa282_ead8).to_le_bytes()
    };
    let bytes = event.encode_to_vec();
    let length = (bytes.len() as u64).to_le_bytes();
    [&length[..], &check(&length), &bytes, &check(&bytes)].concat()
}
