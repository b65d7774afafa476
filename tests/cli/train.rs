//! `train`, including being stopped from outside.

use std::fs;
use std::path::Path;
use std::process::{Child, Stdio};
use std::time::Duration;

use levelsmith::{GameTraining, TrainOptions};

use crate::{assert_refused, command, finish, json_lines, run};

/// Waits until the child has saved a checkpoint, or has exited.
fn await_checkpoint(child: &mut Child, path: &Path) {
    while !path.exists() && child.try_wait().unwrap().is_none() {
        std::thread::sleep(Duration::from_millis(10));
    }
}

/// The steps that a checkpoint has had.
fn saved_steps(game: &str, model: &Path) -> u64 {
    let folder = tempfile::tempdir().unwrap();
    let mut options = TrainOptions::default();
    (options.out, options.resume) = (Some(folder.path().join("copy.onnx")), true);
    fs::copy(model.with_added_extension("checkpoint"), options.checkpoint().unwrap()).unwrap();
    GameTraining::start(game, &options).unwrap().progress().steps
}

/// The run is held still for longer than the time between saves, so it saves midway however fast it is.
#[cfg(unix)]
#[test]
fn a_run_that_is_killed_and_resumed_ends_with_the_same_model() {
    const STEPS: u64 = 600_000;
    let folder = tempfile::tempdir().unwrap();
    let (here, train) = (folder.path(), format!("train zelda --steps {STEPS} --seed 3"));
    run(here, &format!("{train} --out whole.onnx"));
    let (checkpoint, mut steps) = (here.join("broken.onnx.checkpoint"), 0);
    for (threads, simd) in [(2, "avx2"), (1, "scalar"), (3, "avx2")] {
        let mut part =
            command(here, &format!("{train} --out broken.onnx --resume --threads {threads}"));
        let mut child = part.env("LEVELSMITH_SIMD", simd).stderr(Stdio::null()).spawn().unwrap();
        let (earlier, mut seen) = (steps, fs::read(&checkpoint).ok());
        while steps == earlier && child.try_wait().unwrap().is_none() {
            std::thread::sleep(Duration::from_millis(50));
            signal(&child, "STOP");
            let now = fs::read(&checkpoint).ok();
            if now != std::mem::replace(&mut seen, now.clone()) {
                steps = saved_steps("zelda", &here.join("broken.onnx"));
            }
            std::thread::sleep(Duration::from_secs(u64::from(steps == earlier)));
            signal(&child, if steps == earlier { "CONT" } else { "KILL" });
        }
        child.wait().unwrap();
        assert!(earlier < steps && steps < STEPS, "it was not killed midway: {earlier}, {steps}");
    }
    // With no seed or budget, only the checkpoint can lead to the same model.
    run(here, "train zelda --out broken.onnx --resume");
    assert!(
        fs::read(here.join("whole.onnx")).unwrap() == fs::read(here.join("broken.onnx")).unwrap()
    );
    assert_eq!(fs::read_dir(here).unwrap().count(), 4, "the kills left files behind");
}

#[cfg(unix)]
fn signal(child: &Child, name: &str) {
    finish(
        std::process::Command::new("sh").args(["-c", &format!("kill -{name} {}", child.id())]),
        0,
    );
}

#[test]
fn a_second_run_into_the_same_model_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let here = folder.path();
    let mut first = command(here, "train binary --seconds 9999 --threads 1 --out m.onnx");
    let mut first = first.stderr(Stdio::null()).spawn().unwrap();
    await_checkpoint(&mut first, &here.join("m.onnx.checkpoint"));
    let second = command(here, "train dungeon --steps 1 --out ./m.onnx").output().unwrap();
    first.kill().unwrap();
    first.wait().unwrap();
    assert!(
        second.status.code() == Some(2)
            && String::from_utf8_lossy(&second.stderr).contains("another run")
    );
    run(
        here,
        "train dungeon --with algorithm=genetic --with levels=9 --generations 2 --out m.onnx",
    );
}

#[cfg(unix)]
#[test]
fn ctrl_c_saves_a_model_and_a_checkpoint() {
    let folder = tempfile::tempdir().unwrap();
    let here = folder.path();
    let mut child = command(here, "train binary --seconds 9999 --out m.onnx")
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    await_checkpoint(&mut child, &here.join("m.onnx.checkpoint"));
    signal(&child, "INT");
    let output = child.wait_with_output().unwrap();
    assert!(
        output.status.success() && String::from_utf8_lossy(&output.stderr).contains("--resume")
    );
    assert_eq!(json_lines(&run(here, "generate m.onnx --format jsonl"))[0]["valid"], true);
    let stderr = finish(&mut command(here, "train binary --seconds 1 --out m.onnx --resume"), 0).1;
    assert!(
        ["steps/s", "success", "diversity"].iter().all(|it| stderr.contains(it))
            && !stderr.contains("afresh")
    );
}

#[test]
fn bad_input_exits_with_2_and_loses_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let here = folder.path();
    fs::copy("examples/mine.json", here.join("mine.json")).unwrap();
    assert_refused(here, "train mine.json --out ./mine.json", &["is a problem file"]);
    assert_refused(here, "train zelda --out absent/m.onnx", &["absent/m.onnx", "cannot write"]);
    assert_refused(here, "train zelda --out m.onnx --seconds nan", &["seconds above 0"]);
    assert_refused(
        here,
        "train zelda --out m.onnx --seconds 1 --steps 1",
        &["cannot be used with"],
    );
    assert_eq!(fs::read(here.join("mine.json")).unwrap(), fs::read("examples/mine.json").unwrap());
    assert_eq!(fs::read_dir(here).unwrap().count(), 1);
}
