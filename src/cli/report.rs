//! `levelsmith judge` and `levelsmith study`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use levelsmith::{Report, ReportOptions};

use crate::arguments::{Judge, ReportFormat, Reporting, Study};
use crate::{Ending, Result, files, source, tell};

pub fn judge(arguments: &Judge) -> Result<Ending> {
    let generator = source::tiles(&arguments.source)?;
    let reporting = &arguments.reporting;
    run(reporting, reporting.out.clone(), |options| Ok(Report::judge(&generator, &options)?))
}

pub fn study(arguments: &Study) -> Result<Ending> {
    let usual = || format!("study-{}.html", arguments.name).into();
    let out = arguments.reporting.out.clone().unwrap_or_else(usual);
    run(&arguments.reporting, Some(out), |mut options| {
        options.time = arguments.seconds.unwrap_or(options.time);
        options.threads = arguments.threads;
        Ok(Report::study(&arguments.name, &options)?)
    })
}

/// The page's path and the JSON's. They are checked now, and not after minutes of work.
fn paths(out: &Path) -> Result<[PathBuf; 2]> {
    let is_named = out.extension().is_some_and(|it| it == "html" || it == "json");
    let paths = ["html", "json"]
        .map(|it| if is_named { out.with_extension(it) } else { out.with_added_extension(it) });
    if out.is_dir() || out.parent().is_some_and(|it| !it.as_os_str().is_empty() && !it.is_dir()) {
        let cure = "name a file in a folder that exists, like report.html.";
        return Err(format!("{}: {cure}", out.display()).into());
    }
    paths.iter().try_for_each(|path| source::protect(path, false))?;
    Ok(paths)
}

fn run(
    arguments: &Reporting,
    out: Option<PathBuf>,
    start: impl FnOnce(ReportOptions) -> Result<Report>,
) -> Result<Ending> {
    let (paths, mut options) = (out.as_deref().map(paths).transpose()?, ReportOptions::default());
    options.count = arguments.count;
    let report = start(options)?;
    let bar = ProgressBar::new(1000)
        .with_style(ProgressStyle::with_template("{bar:30.green/dim} {percent}%  {elapsed}")?);
    while !report.is_finished() {
        bar.set_position((report.done() * 1000.0) as u64);
        std::thread::sleep(Duration::from_millis(20));
    }
    bar.finish_and_clear();
    let findings = report.wait()?;
    // Both are tried, so that a failure of one does not lose the work.
    let printed = match arguments.format {
        ReportFormat::Text => write!(io::stdout(), "{}", findings.text),
        ReportFormat::Jsonl => writeln!(io::stdout(), "{}", findings.json),
    };
    for (path, text) in paths.iter().flatten().zip([&findings.html, &findings.json]) {
        files::write_atomically(path, |file| file.write_all(text.as_bytes()))?;
        tell(format_args!("Saved {}.", path.display()));
    }
    printed?;
    Ok(Ending::Done)
}
