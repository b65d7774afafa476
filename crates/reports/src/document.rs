//! What a report says, apart from how it is shown.

use base::error::Result;
use games::track::Track;
use level::{grid::Level, problem::Problem};
use serde::Serialize;
use serde_json::{Map, Value, json};

const VERSION: u32 = 1;

pub struct Document {
    pub title: String,
    pub method: String,
    pub sections: Vec<Section>,
}

#[derive(Default)]
pub struct Section {
    pub title: String,
    pub note: String,
    /// Each row has the same columns, by name.
    pub rows: Vec<Vec<(String, Cell)>>,
    pub charts: Vec<Chart>,
    pub ranges: Vec<Range>,
    pub galleries: Vec<Gallery>,
    pub tracks: Vec<TrackGallery>,
}

pub enum Cell {
    Text(String),
    /// One number, or one for each seed. NaN stands for no value.
    Numbers(Vec<f64>),
}

#[derive(Serialize)]
pub struct Chart {
    pub title: String,
    pub x: &'static str,
    pub series: Vec<Series>,
    /// A figure from a paper, drawn across the chart.
    pub paper: Option<f64>,
}

#[derive(Serialize)]
pub struct Series {
    pub name: String,
    /// The points of each seed.
    pub runs: Vec<Vec<[f64; 2]>>,
}

/// An expressive range: where one generator's levels lie by two measures.
#[derive(Serialize)]
pub struct Range {
    pub name: String,
    pub axes: [String; 2],
    pub points: Vec<[f64; 2]>,
}

pub struct Gallery {
    pub name: String,
    pub problem: Problem,
    pub levels: Vec<Level>,
}

pub struct TrackGallery {
    pub name: String,
    pub tracks: Vec<Track>,
}

impl Chart {
    pub fn new(title: impl Into<String>, x: &'static str, series: impl Into<Vec<Series>>) -> Self {
        Self { title: title.into(), x, series: series.into(), paper: None }
    }
}

impl Section {
    pub fn new(title: impl Into<String>, note: impl Into<String>) -> Self {
        Self { title: title.into(), note: note.into(), ..Self::default() }
    }

    pub fn add<const N: usize>(&mut self, row: [(&str, Cell); N]) {
        self.rows.push(row.map(|(name, cell)| (name.to_owned(), cell)).into());
    }
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl From<f64> for Cell {
    fn from(number: f64) -> Self {
        Self::Numbers(vec![number])
    }
}

/// A figure for each seed.
pub fn cell<T>(seeds: &[T], of: impl Fn(&T) -> f64) -> Cell {
    Cell::Numbers(seeds.iter().map(of).collect())
}

/// NaN if there are none.
pub fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let finite = values.into_iter().filter(|it| it.is_finite());
    let (count, sum) = finite.fold((0.0, 0.0), |(count, sum), it| (count + 1.0, sum + it));
    sum / count
}

/// The least and the greatest.
pub fn span(values: impl IntoIterator<Item = f64>) -> (f64, f64) {
    values.into_iter().fold((f64::NAN, f64::NAN), |(least, most), it| (least.min(it), most.max(it)))
}

/// About three figures.
pub fn number(value: f64) -> String {
    match value.abs() {
        size if !size.is_finite() => "-".to_owned(),
        size if size >= 100.0 || value.fract() == 0.0 => format!("{value:.0}"),
        10.0.. => format!("{value:.1}"),
        0.1.. => format!("{value:.2}"),
        _ => format!("{value:.3}"),
    }
}

impl Cell {
    /// For several seeds: their mean, and their range if they differ.
    pub fn words(&self) -> String {
        let values = match self {
            Self::Text(text) => return text.clone(),
            Self::Numbers(values) => values.iter().copied(),
        };
        let middle = number(mean(values.clone()));
        match span(values) {
            (least, most) if least < most => {
                format!("{middle} ({} to {})", number(least), number(most))
            }
            _ => middle,
        }
    }

    fn to_json(&self) -> Value {
        match self {
            Self::Text(text) => json!(text),
            Self::Numbers(values) if values.len() == 1 => json!(values[0]),
            Self::Numbers(values) => {
                json!({ "mean": mean(values.iter().copied()), "seeds": values })
            }
        }
    }
}

impl Document {
    pub fn to_json(&self) -> String {
        let row = |row: &Vec<(String, Cell)>| {
            row.iter().map(|(name, cell)| (name.clone(), cell.to_json())).collect::<Map<_, _>>()
        };
        let gallery = |it: &Gallery| {
            let levels: Result<Vec<_>> =
                it.levels.iter().map(|level| it.problem.rows(level)).collect();
            json!({ "name": it.name, "levels": levels.unwrap_or_default() })
        };
        let tracks = |it: &TrackGallery| json!({ "name": it.name, "tracks": it.tracks.iter().map(Track::to_value).collect::<Vec<_>>() });
        let section = |it: &Section| {
            json!({
                "title": it.title,
                "note": it.note,
                "rows": it.rows.iter().map(row).collect::<Vec<_>>(),
                "charts": it.charts,
                "ranges": it.ranges,
                "galleries": it.galleries.iter().map(gallery).chain(it.tracks.iter().map(tracks)).collect::<Vec<_>>(),
            })
        };
        let sections: Vec<Value> = self.sections.iter().map(section).collect();
        json!({ "version": VERSION, "title": self.title, "method": self.method, "sections": sections }).to_string()
    }

    pub fn to_text(&self) -> String {
        let mut text = format!("{}\n{}\n", self.title, self.method);
        for section in &self.sections {
            let Some(first) = section.rows.first() else { continue };
            let heads = first.iter().map(|cell| cell.0.clone()).collect();
            let rows =
                section.rows.iter().map(|row| row.iter().map(|cell| cell.1.words()).collect());
            let lines: Vec<Vec<String>> = std::iter::once(heads).chain(rows).collect();
            let width = |column: usize| {
                lines.iter().map(|line| line[column].chars().count()).max().unwrap_or(0)
            };
            text += &format!("\n{}\n", section.title);
            for line in &lines {
                let cells = line.iter().enumerate();
                let cells = cells.map(|(column, cell)| format!("{cell:0$}", width(column)));
                text += &format!("  {}\n", cells.collect::<Vec<_>>().join("  ").trim_end());
            }
        }
        text
    }
}
