//! `train`, including being stopped from outside.

use std::fs;
use std::path::Path;
use std::process::{Child, Stdio};
use std::time::Duration;

use crate::{assert_refused, command, finish, json_lines, run};

/// Waits until the child has saved a checkpoint other than `old`, or has exited.
fn await_checkpoint(child: &mut Child, path: &Path, old: Option<Vec<u8>>) -> Option<Vec<u8>> {
    loop {
        let now = fs::read(path).ok();
        if now != old || child.try_wait().unwrap().is_some() {
            return now;
        }
        std::thread::sleep(Duration::from_millis(10));
    }
}

#[test]
fn a_run_that_is_killed_and_resumed_ends_with_the_same_model() {
    let folder = tempfile::tempdir().unwrap();
    let (here, train) = (folder.path(), "train zelda --steps 1000000 --seed 3");
    run(here, &format!("{train} --out whole.onnx"));
    let checkpoint = here.join("broken.onnx.checkpoint");
    for (threads, simd, delay) in [(2, "avx2", 130), (1, "scalar", 70), (3, "avx2", 0)] {
        let mut part =
            command(here, &format!("{train} --out broken.onnx --resume --threads {threads}"));
        let before = fs::read(&checkpoint).ok();
        let mut child = part.env("LEVELSMITH_SIMD", simd).stderr(Stdio::null()).spawn().unwrap();
        let first = await_checkpoint(&mut child, &checkpoint, before);
        await_checkpoint(&mut child, &checkpoint, first);
        std::thread::sleep(Duration::from_millis(delay));
        child.kill().unwrap();
        child.wait().unwrap();
    }
    run(here, &format!("{train} --out broken.onnx --resume"));
    assert!(
        fs::read(here.join("whole.onnx")).unwrap() == fs::read(here.join("broken.onnx")).unwrap()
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
    await_checkpoint(&mut child, &here.join("m.onnx.checkpoint"), None);
    finish(std::process::Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]), 0);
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
