//! Curves, expressive ranges, levels and tracks, as SVG.

use std::fmt::Display;

use games::track::Track;
use games::track::sketch::{Mark, SKY};
use level::{grid::Level, problem::Problem};

use crate::document::{Chart, Range, number, span};

const COLORS: [&str; 4] = ["#2563c9", "#e07b12", "#2a9153", "#b03fa8"];
/// The room for an axis's labels, at the left and at the bottom.
const MARGIN: (f64, f64) = (50.0, 36.0);
const BINS: usize = 16;

/// Names come from users' files, and must stay text.
pub fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// Axes around an area of `size`.
struct Plot {
    size: (f64, f64),
    spans: [(f64, f64); 2],
}

impl Plot {
    fn new(size: (f64, f64), points: impl Iterator<Item = [f64; 2]> + Clone) -> Self {
        let widened = |(least, most): (f64, f64)| match most - least {
            gap if gap > 0.0 => (least, most),
            0.0 => (least, least + 1.0),
            _ => (0.0, 1.0),
        };
        Self { size, spans: [0, 1].map(|axis| widened(span(points.clone().map(|it| it[axis])))) }
    }

    /// How far along each axis a point lies, from 0 to 1.
    fn shares(&self, point: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|axis| {
            (point[axis] - self.spans[axis].0) / (self.spans[axis].1 - self.spans[axis].0)
        })
    }

    fn place(&self, [across, up]: [f64; 2]) -> (f64, f64) {
        (MARGIN.0 + across * self.size.0, 8.0 + (1.0 - up) * self.size.1)
    }

    /// `below` is extra height, for a legend.
    fn draw(&self, names: [&str; 2], content: &str, below: f64) -> String {
        let (width, height) = (self.size.0 + MARGIN.0 + 20.0, self.size.1 + MARGIN.1 + 8.0 + below);
        let mut svg = format!(r#"<svg width="{width}" height="{height}" role="img">"#);
        for share in [0.0, 0.5, 1.0] {
            let value = |axis: usize| {
                number(self.spans[axis].0 + share * (self.spans[axis].1 - self.spans[axis].0))
            };
            let ((x, bottom), (left, y)) = (self.place([share, 0.0]), self.place([0.0, share]));
            svg += &format!(r##"<path d="M{left} {y}h{}" stroke="#dde1e8"/>"##, self.size.0);
            svg += &label(left - 5.0, y + 4.0, "end", &value(1));
            svg += &label(x, bottom + 15.0, "middle", &value(0));
        }
        let ((x, bottom), (_, y)) = (self.place([0.5, 0.0]), self.place([0.0, 0.5]));
        svg += &label(x, bottom + 30.0, "middle", names[0]);
        svg += &format!(
            r#"<text transform="translate(10 {y}) rotate(-90)" text-anchor="middle">{}</text>"#,
            escaped(names[1])
        );
        svg + content + "</svg>"
    }
}

/// `anchor` says which part of the text lies at the point.
fn label(x: f64, y: impl Display, anchor: &str, text: &str) -> String {
    format!(r#"<text x="{x}" y="{y}" text-anchor="{anchor}">{}</text>"#, escaped(text))
}

/// A line for each seed of each series.
pub fn curves(chart: &Chart) -> String {
    let points = chart.series.iter().flat_map(|series| series.runs.iter().flatten().copied());
    let plot = Plot::new((280.0, 160.0), points.chain(chart.paper.map(|paper| [0.0, paper])));
    let mut content = String::new();
    for ((line, series), color) in (0..).zip(&chart.series).zip(COLORS.iter().cycle()) {
        for run in &series.runs {
            let places = run.iter().map(|&point| plot.place(plot.shares(point)));
            let places: String = places.map(|(x, y)| format!("{x:.1},{y:.1} ")).collect();
            content += &format!(
                r#"<polyline points="{places}" fill="none" stroke="{color}" stroke-width="1.5" opacity=".75"/>"#
            );
        }
        let y = plot.size.1 + MARGIN.1 + 16.0 + 14.0 * f64::from(line);
        let (x, above) = (MARGIN.0, y - 4.0);
        content += &format!(r#"<path d="M{x} {above}h14" stroke="{color}" stroke-width="3"/>"#);
        content += &format!(r#"<text x="{}" y="{y}">{}</text>"#, x + 20.0, escaped(&series.name));
    }
    if let Some(paper) = chart.paper {
        let (x, y) = plot.place(plot.shares([0.0, paper]));
        content += &format!(
            r##"<path d="M{x} {y:.1}h{}" stroke="#1d2330" stroke-dasharray="4 3"/>"##,
            plot.size.0
        );
        content += &label(x + plot.size.0, format!("{:.1}", y + 12.0), "end", "paper");
    }
    plot.draw([chart.x, ""], &content, 14.0 * chart.series.len() as f64)
}

/// A histogram in two dimensions, on axes that hold `all`.
pub fn range(range: &Range, all: &[Range]) -> String {
    let plot = Plot::new((192.0, 192.0), all.iter().flat_map(|it| it.points.iter().copied()));
    // Whole values get whole bins, or some would be empty for no reason.
    let bins = [0, 1].map(|axis| {
        let is_whole = all.iter().flat_map(|it| &it.points).all(|point| point[axis].fract() == 0.0);
        let values = (plot.spans[axis].1 - plot.spans[axis].0) as usize + 1;
        if is_whole { values.div_ceil(values.div_ceil(BINS)) } else { BINS }
    });
    let mut counts = vec![0.0_f64; bins[0] * bins[1]];
    for shares in range.points.iter().map(|&point| plot.shares(point)) {
        let [column, row] =
            [0, 1].map(|axis| ((shares[axis] * bins[axis] as f64) as usize).min(bins[axis] - 1));
        counts[row * bins[0] + column] += 1.0;
    }
    let (most, [columns, rows]) = (span(counts.iter().copied()).1, bins.map(|it| it as f64));
    let square = |(at, count): (usize, &f64)| {
        let (x, y) =
            plot.place([(at % bins[0]) as f64 / columns, (at / bins[0] + 1) as f64 / rows]);
        let (width, height, opacity) =
            (plot.size.0 / columns, plot.size.1 / rows, (count / most).sqrt());
        format!(
            r#"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}" fill="{}" opacity="{opacity:.2}"/>"#,
            COLORS[0]
        )
    };
    let content: String = counts.iter().enumerate().filter(|it| *it.1 > 0.0).map(square).collect();
    plot.draw([&range.axes[0], &range.axes[1]], &content, 0.0)
}

fn color([red, green, blue]: [u8; 3]) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

pub fn track(track: &Track) -> String {
    let (width, height) = (360.0, 170.0);
    let mark = |Mark { points, color: ink, is_line }| {
        let points = String::from_iter(points.iter().map(|[x, y]| format!("{x:.1},{y:.1} ")));
        let ink = color(ink);
        let paint = if is_line { r#"fill="none" stroke"# } else { "fill" };
        format!(r#"<polyline points="{points}" {paint}="{ink}"/>"#)
    };
    let marks: String = track.sketch(width, height).into_iter().map(mark).collect();
    format!(
        r#"<svg width="{width}" height="{height}" role="img"><path d="M0 0h{width}v{height}H0" fill="{}"/>{marks}</svg>"#,
        color(SKY)
    )
}

/// Tiles that fill their cell are squares, and the others are discs.
pub fn level(problem: &Problem, level: &Level) -> String {
    let (width, height) = (level.width(), level.height());
    let scale = (170.0 / width as f64).min(110.0 / height as f64);
    let ground =
        problem.tiles().iter().find(|tile| tile.icon == "flat").map_or([236; 3], |tile| tile.color);
    let mut svg = format!(
        r#"<svg width="{:.0}" height="{:.0}" viewBox="0 0 {width} {height}" role="img"><path d="M0 0h{width}v{height}H0" fill="{}"/>"#,
        width as f64 * scale,
        height as f64 * scale,
        color(ground)
    );
    for (number, tile) in (0..).zip(problem.tiles()).filter(|it| it.1.color != ground) {
        let shape = |(x, y): (usize, usize)| match tile.icon {
            "flat" | "block" | "flag" | "diamond" => format!("M{x} {y}h1v1h-1"),
            "crate" | "door" => format!("M{x}.15 {y}.15h.7v.7h-.7"),
            _ => format!("M{x}.15 {y}.5a.35 .35 0 1 0 0-.01"),
        };
        let cells = (0..level.tiles.len()).filter(|&cell| level.tiles[cell] == number);
        let path: String = cells.map(|cell| shape(level.size.position(cell))).collect();
        svg += &format!(r#"<path d="{path}" fill="{}"/>"#, color(tile.color));
    }
    svg + "</svg>"
}
