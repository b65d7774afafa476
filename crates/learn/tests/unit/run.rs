//! The training run, with a trainer whose trials follow a script.

use std::fs;
use std::path::Path;
use std::sync::mpsc::{Receiver, channel};

use base::error::Result;
use levelsmith_learn::checkpoint::{self, Format};
use levelsmith_learn::dispatch::Stop;
use levelsmith_learn::run::{
    Budget, Clock, Job, Models, Progress, Run, TrainOptions, Trainer, Trial,
};

/// The worth of the policy after each step. It collapses late.
const WORTHS: [f64; 6] = [0.0, 1.0, 5.0, 5.0, 2.0, 0.0];
const FORMAT: Format = Format { signature: b"SCRIPTED", from_v1: |_| Err(checkpoint::damaged()) };

struct Scripted {
    keeps_best: bool,
    /// No step is taken until its sender is dropped.
    gate: Receiver<()>,
}

impl Trainer for Scripted {
    fn default_budget(&self) -> Budget {
        Budget::Steps(5)
    }

    fn advance(&mut self, _: &Clock, _: Stop) -> Result<Option<u64>> {
        Ok(self.gate.recv().is_err().then_some(1))
    }

    fn generation(&self) -> Option<u64> {
        None
    }

    fn trial_period(&mut self) -> Result<u64> {
        Ok(1)
    }

    fn trial(&mut self, clock: &Clock, _: Stop) -> Result<Option<Trial>> {
        let worth = WORTHS[clock.steps as usize];
        Ok(Some(Trial { worth: (worth, 0.0), yielded: worth as f32 }))
    }

    fn keeps_best(&self) -> bool {
        self.keeps_best
    }

    fn models(&mut self, clock: &Clock) -> Result<Models> {
        Ok(base::with_defaults!(Models { generator: Some(vec![clock.steps as u8]) }))
    }

    fn report(&self, _: &mut Progress) {}

    fn save(&mut self) -> Result<Vec<u8>> {
        checkpoint::body(&())
    }
}

fn open_gate() -> Receiver<()> {
    channel().1
}

fn start(out: &Path, keeps_best: bool, gate: Receiver<()>) -> Result<Job> {
    let options = base::with_defaults!(TrainOptions { out: Some(out.to_owned()), threads: 1 });
    Job::start(Run::open(&FORMAT, &options, |_, _: Option<()>| Ok(Scripted { keeps_best, gate }))?)
}

#[test]
fn a_late_collapse_costs_nothing_unless_trials_cannot_be_compared() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("model.onnx");
    for (keeps_best, kept, best_yield) in [(true, 3, 5.0), (false, 5, 0.0)] {
        let job = start(&out, keeps_best, open_gate()).unwrap();
        assert_eq!(job.wait().unwrap().generator, Some(vec![kept]));
        assert_eq!((fs::read(&out).unwrap(), job.progress().best_yield), (vec![kept], best_yield));
    }
}

#[test]
fn a_refused_checkpoint_is_only_a_warning() {
    for is_mended in [true, false] {
        let (folder, (open, gate)) = (tempfile::tempdir().unwrap(), channel());
        let [out, checkpoint] = ["m.onnx", "m.onnx.checkpoint"].map(|it| folder.path().join(it));
        fs::create_dir(&checkpoint).unwrap();
        let job = start(&out, true, gate).unwrap();
        let warning = std::iter::repeat_with(|| job.warning().take()).flatten().next().unwrap();
        assert!(warning.contains("m.onnx.checkpoint") && warning.contains("goes on"), "{warning}");
        is_mended.then(|| fs::remove_dir(&checkpoint).unwrap());
        drop(open);
        job.wait().unwrap();
        assert_eq!((job.warning().is_none(), checkpoint.is_file()), (is_mended, is_mended));
        assert_eq!(fs::read(&out).unwrap(), [3]);
    }
}

#[test]
#[cfg(unix)]
fn two_runs_cannot_share_a_model_by_any_name() {
    let (folder, (open, gate)) = (tempfile::tempdir().unwrap(), channel());
    let [out, link] = ["model.onnx", "link.onnx"].map(|it| folder.path().join(it));
    std::os::unix::fs::symlink(&out, &link).unwrap();
    let first = start(&out, true, gate).unwrap();
    let refusals = [&out, &link].map(|path| start(path, true, open_gate()).err());
    drop(open);
    first.wait().unwrap();
    assert!(refusals.iter().all(|it| it.as_ref().unwrap().to_string().contains("another run")));
    start(&out, true, open_gate()).unwrap().wait().unwrap();
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 3, "no lock is left");
}

#[test]
fn a_model_that_cannot_be_written_fails_the_run_and_is_not_lost() {
    let (folder, (open, gate)) = (tempfile::tempdir().unwrap(), channel());
    let out = folder.path().join("m.onnx");
    let job = start(&out, true, gate).unwrap();
    fs::create_dir(&out).unwrap();
    drop(open);
    assert!(job.wait().unwrap_err().to_string().contains("cannot write"));
    assert_eq!(job.models().unwrap().generator, Some(vec![3]));
}
