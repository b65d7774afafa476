//! Reports. A build without the trainer exports the same functions, so that bindings link.
#![cfg_attr(not(feature = "trainer"), allow(unused))]

use std::ffi::c_char;
use std::time::Duration;

use super::generator::LsmGenerator;
use super::handles::{Handle, handle};
use super::pointers::{Buffer, In, Out, bad_argument, growable};
use super::status::{Call, Failure, LSM_ERROR_UNAVAILABLE, LsmStatus, guard, with_trainer};
#[cfg(feature = "trainer")]
use {
    crate::{Findings, Relay, Report, ReportOptions},
    level::host::Host,
};

/// A job that judges a generator or runs a study, on its own threads.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct LsmReport {
    pub id: u64,
}
#[cfg(feature = "trainer")]
handle!(LsmReport, "report", HostedReport);

#[cfg(feature = "trainer")]
pub struct HostedReport {
    /// First, so that it is closed before the job is waited for.
    relay: Relay,
    job: Report,
    host: Option<Host>,
}

#[cfg(feature = "trainer")]
impl HostedReport {
    pub fn stop(&self) {
        self.job.cancel();
        self.relay.close();
        // Whoever wanted the findings would have asked for them.
        let _ = self.job.wait();
    }

    fn findings(&self) -> Call<Findings> {
        if !self.job.is_finished() {
            return Err(Failure(
                LSM_ERROR_UNAVAILABLE,
                "the report is not finished. Poll until it is.".to_owned(),
            ));
        }
        Ok(self.job.wait()?)
    }
}

/// Fill with `lsm_report_options_init`, then change what you need.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct LsmReportOptions {
    pub size: u32,
    /// For a study's training, or 0 for one on each core. Default 0.
    pub threads: u32,
    /// For a study, the length of each timed training run. Default 30.
    pub seconds: f64,
    /// The levels that each generator is judged on, from 100 to 100,000. Default 500.
    pub count: u64,
    /// The id of an `LsmDispatch` through which a study has its runs trained. Default 0, for none.
    pub dispatch: u64,
}
growable!(LsmReportOptions { size, threads, seconds, count, dispatch });

const DEFAULTS: LsmReportOptions =
    LsmReportOptions { size: 0, threads: 0, seconds: 30.0, count: 500, dispatch: 0 };

#[cfg(feature = "trainer")]
fn read_report_options(options: In<LsmReportOptions>) -> Call<ReportOptions> {
    let LsmReportOptions { threads, seconds, count, dispatch, .. } = options.options(DEFAULTS)?;
    let time = Duration::try_from_secs_f64(seconds).map_err(|_| {
        bad_argument(format!("`seconds` is {seconds:?}. Give a time from 0 to 1e18."))
    })?;
    Ok(base::with_defaults!(ReportOptions {
        time,
        count: count.try_into().unwrap_or(usize::MAX),
        threads: threads as usize,
        dispatch: super::dispatch::named(dispatch)?,
    }))
}

/// Fills options with their defaults. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_report_options_init(
    options: Buffer<LsmReportOptions>,
    options_size: u32,
) -> LsmStatus {
    guard(|| {
        options.write_struct(
            LsmReportOptions { size: options_size, ..DEFAULTS },
            options_size,
            "options",
        )
    })
}

/// Starts to measure yield, control error, time and expressive range, for a generator's policy, for
/// search and for chance. `options` may be NULL. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_report_judge(
    generator: LsmGenerator,
    options: In<LsmReportOptions>,
    report: Out<LsmReport>,
) -> LsmStatus {
    with_trainer!({
        let (generator, options, relay) =
            (generator.get()?, read_report_options(options)?, Relay::default());
        let host = generator.problem().0.host.clone();
        let relayed = host.as_ref().map(|_| generator.with_host(relay.asker()));
        Handle::issue(report, || {
            Ok(HostedReport {
                job: Report::judge(relayed.as_ref().unwrap_or(&generator), &options)?,
                relay,
                host,
            })
        })
    })
}

/// Starts a study, which trains many generators and takes minutes: "adversarial", "evolution",
/// "generalisation", "momentum" or "tower-defense". `options` may be NULL. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_report_study(
    name: In<c_char>,
    options: In<LsmReportOptions>,
    report: Out<LsmReport>,
) -> LsmStatus {
    with_trainer!({
        let (name, options) = (name.text("name")?, read_report_options(options)?);
        Handle::issue(report, || {
            Ok(HostedReport {
                job: Report::study(name, &options)?,
                relay: Relay::default(),
                host: None,
            })
        })
    })
}

/// Writes the share of the work that is done, and 1 to `is_finished` once the job has stopped; either
/// may be NULL. If the job has failed, this returns its error. A host callback is called here, as in
/// `lsm_training_poll`. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_report_poll(
    report: LsmReport,
    done: Out<f32>,
    is_finished: Out<u32>,
) -> LsmStatus {
    with_trainer!({
        let report = report.get()?;
        report
            .host
            .iter()
            .for_each(|host| report.relay.serve(|metric, level| host.ask(metric, level)));
        let has_stopped = report.job.is_finished();
        done.write(report.job.done());
        is_finished.write(has_stopped.into());
        if has_stopped { report.findings().map(drop) } else { Ok(()) }
    })
}

/// Writes a finished report's tables, curves and levels as JSON. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_report_get_json(
    report: LsmReport,
    text: Buffer<c_char>,
    capacity: u64,
    needed: Out<u64>,
) -> LsmStatus {
    with_trainer!({ text.write_text(&report.get()?.findings()?.json, capacity, needed) })
}

/// Writes a finished report as one HTML page that needs no other file. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_report_get_html(
    report: LsmReport,
    text: Buffer<c_char>,
    capacity: u64,
    needed: Out<u64>,
) -> LsmStatus {
    with_trainer!({ text.write_text(&report.get()?.findings()?.html, capacity, needed) })
}

/// Frees a job. One that is running is cancelled, and this waits until its threads have ended. Any
/// thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_report_free(report: LsmReport) -> LsmStatus {
    with_trainer!({ report.free().map(|report| report.iter().for_each(|report| report.stop())) })
}
