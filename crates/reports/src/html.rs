//! A report as one page, with no scripts and no other files.

use crate::charts::{self, escaped};
use crate::document::{Cell, Document, Gallery, Range, Section};

const STYLE: &str = "body{font:16px/1.5 system-ui,sans-serif;color:#1d2330;max-width:1160px;margin:2em auto;padding:0 1em}\
h2{margin:1.8em 0 .2em}p{max-width:52em;color:#454d5e}table{border-collapse:collapse;font-size:14px;margin:1em 0}\
th,td{padding:5px 10px;border-bottom:1px solid #dde1e8;text-align:left;vertical-align:top}td.n{white-space:nowrap}\
figure{display:inline-block;vertical-align:top;margin:0 18px 14px 0}figcaption{font-size:14px;font-weight:600}\
figure svg{margin:2px 6px 0 0}svg text{font:11px system-ui,sans-serif;fill:#454d5e}";

pub fn page(document: &Document) -> String {
    let (title, method) = (escaped(&document.title), escaped(&document.method));
    let sections: String = document.sections.iter().map(section).collect();
    format!(
        "<!doctype html>\n<html lang=\"en\"><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width\">\
         <title>{title}</title><style>{STYLE}</style>\n<h1>{title}</h1><p>{method}</p>\n{sections}</html>\n"
    )
}

fn figure(caption: &str, pictures: String) -> String {
    format!("<figure><figcaption>{}</figcaption>{pictures}</figure>\n", escaped(caption))
}

fn section(section: &Section) -> String {
    let gallery = |it: &Gallery| {
        figure(&it.name, it.levels.iter().map(|level| charts::level(&it.problem, level)).collect())
    };
    let curves: String =
        section.charts.iter().map(|chart| figure(&chart.title, charts::curves(chart))).collect();
    let range = |it: &Range| figure(&it.name, charts::range(it, &section.ranges));
    let ranges: String = section.ranges.iter().map(range).collect();
    let tracks = section.tracks.iter();
    let tracks = tracks.map(|it| figure(&it.name, it.tracks.iter().map(charts::track).collect()));
    let galleries: String = section.galleries.iter().map(gallery).chain(tracks).collect();
    let (title, note) = (escaped(&section.title), escaped(&section.note));
    format!(
        "<h2>{title}</h2><p>{note}</p>\n{}<div>{curves}{ranges}</div><div>{galleries}</div>\n",
        table(section)
    )
}

fn table(section: &Section) -> String {
    let Some(first) = section.rows.first() else { return String::new() };
    let heads: String = first.iter().map(|cell| format!("<th>{}</th>", escaped(&cell.0))).collect();
    let cell = |(_, cell): &(String, Cell)| {
        let class = if matches!(cell, Cell::Numbers(_)) { " class=\"n\"" } else { "" };
        let range_start = if class.is_empty() { " (" } else { "<br>(" };
        format!("<td{class}>{}</td>", escaped(&cell.words()).replace(" (", range_start))
    };
    let row = |row: &Vec<_>| format!("<tr>{}</tr>\n", String::from_iter(row.iter().map(cell)));
    let rows: String = section.rows.iter().map(row).collect();
    format!("<table><tr>{heads}</tr>\n{rows}</table>\n")
}
