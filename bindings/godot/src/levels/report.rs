//! `LevelReport`.

use std::rc::Rc;
use std::time::Duration;

use godot::global::Error;
use godot::prelude::*;
use levelsmith::{Findings, Relay, Report, ReportOptions};

use super::generator::LevelGenerator;
use super::rules::Rules;
use crate::errors::{Failure, Result, reported, required, status, within};
use crate::{paths, values};

struct Job {
    /// Before the report, so that it is closed before that is waited for.
    relay: Relay,
    report: Report,
    rules: Option<Rules>,
}

/// Judges a generator beside search and chance, or runs a paper's experiments again, on other threads.
///
/// ```gdscript
/// $LevelReport.judge(generator)
/// await $LevelReport.finished
/// $LevelReport.save_page("user://report.html")
/// ```
#[derive(GodotClass)]
#[class(init, tool, base = Node)]
pub struct LevelReport {
    /// The levels that each generator is judged on.
    #[export(range = (100.0, 100_000.0))]
    #[init(val = 500)]
    count: i64,
    /// For a study, the length of each timed training run.
    #[export(range = (1.0, 600.0, or_greater, suffix = "s"))]
    #[init(val = 30.0)]
    seconds: f64,
    /// For a study's training, or 0 for one on each core.
    #[export(range = (0.0, 256.0))]
    threads: i64,
    job: Option<Rc<Job>>,
    findings: Option<Findings>,
    base: Base<Node>,
}

#[godot_api]
impl LevelReport {
    /// The job has ended, with every table, curve and level under `sections`. After an error it is
    /// empty.
    #[signal]
    fn finished(findings: VarDictionary);

    /// Starts to measure yield, control error, time and expressive range.
    #[func]
    fn judge(&mut self, generator: Option<Gd<LevelGenerator>>) -> Error {
        status(|| {
            let (setup, relay) =
                (LevelGenerator::setup(&required(generator, "generator")?)?, Relay::default());
            let relayed = setup.rules.measure().map(|_| setup.core.with_host(relay.asker()));
            let report = Report::judge(relayed.as_ref().unwrap_or(&setup.core), &self.options()?)?;
            self.job = Some(Rc::new(Job { relay, report, rules: Some(setup.rules) }));
            Ok(())
        })
    }

    /// Starts a study, `adversarial`, `evolution`, `generalisation`, `momentum` or `tower-defense`. It
    /// takes minutes, on every core.
    #[func]
    fn study(&mut self, name: String) -> Error {
        status(|| {
            let report = Report::study(&name, &self.options()?)?;
            self.job = Some(Rc::new(Job { relay: Relay::default(), report, rules: None }));
            Ok(())
        })
    }

    /// The share of the job under way that is done, from 0 to 1.
    #[func]
    fn get_progress(&self) -> f32 {
        self.job.as_ref().map_or(f32::from(self.findings.is_some()), |job| job.report.done())
    }

    /// Stops the job. No signal follows.
    #[func]
    fn cancel(&mut self) {
        self.job.take().iter().for_each(|job| job.report.cancel());
    }

    /// Writes the latest findings as one HTML page.
    #[func]
    fn save_page(&self, path: GString) -> Error {
        let lack = || Failure::unconfigured("there are no findings yet. Wait for finished.");
        status(|| paths::write(&path, self.findings.as_ref().ok_or_else(lack)?.html.as_bytes()))
    }

    fn options(&self) -> Result<ReportOptions> {
        if self.job.is_some() {
            return Err(Failure::new(
                Error::ERR_BUSY,
                "this node is making a report. Wait for it, or cancel it.",
            ));
        }
        let mut options = ReportOptions::default();
        options.count = within(self.count, 100, 100_000, "the count")?;
        options.time = Duration::try_from_secs_f64(self.seconds).unwrap_or_default();
        options.threads = within(self.threads, 0, 256, "the threads")?;
        Ok(options)
    }
}

#[godot_api]
impl INode for LevelReport {
    /// The node is not borrowed while scripts run, because they may call it.
    #[func(gd_self)]
    fn process(mut this: Gd<Self>, _delta: f64) {
        let Some(job) = this.bind().job.clone() else { return };
        job.rules.iter().filter_map(Rules::measure).for_each(|measure| job.relay.serve(measure));
        let is_own = |own: &mut Rc<Job>| Rc::ptr_eq(own, &job);
        if !job.report.is_finished()
            || !this.is_instance_valid()
            || this.bind_mut().job.take_if(is_own).is_none()
        {
            return;
        }
        let findings = reported(|| Ok(job.report.wait()?));
        let parsed = values::dictionary(findings.as_ref().map(|it| &it.json));
        this.bind_mut().findings = findings;
        this.signals().finished().emit(&parsed);
    }
}
