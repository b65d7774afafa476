//! Finding ONNX Runtime, and inspecting other tools' policies. Each case needs a process of its own.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::{assert_refused, command, finish, json_lines, run};

/// A library that calls itself ONNX Runtime of that version, and has no functions.
fn build_impostor(folder: &Path, name: &str, version: &str) {
    let source = format!(
        "static const void *api(unsigned v) {{ return 0; }} static const char *version(void) {{ return \"{version}\"; }}\
         static const void *base[] = {{api, version}}; const void *{name}(void) {{ return base; }}"
    );
    fs::write(folder.join("impostor.c"), source).unwrap();
    finish(
        Command::new("cc").current_dir(folder).args([
            "-shared",
            "-fPIC",
            "impostor.c",
            "-o",
            "libonnxruntime.so",
        ]),
        0,
    );
}

#[cfg(target_os = "linux")]
#[test]
fn a_missing_old_or_wrong_library_is_a_clear_error() {
    let folder = tempfile::tempdir().unwrap();
    let (here, generate) = (folder.path(), "generate zelda --backend cpu --ort-library .");
    let refused = |words| {
        assert_refused(here, generate, &[words, "install-onnxruntime"]);
        let (levels, notes) = finish(&mut command(here, &format!("{generate} --fallback")), 0);
        assert!(levels == run(here, "generate zelda") && notes.contains("using builtin"));
    };
    refused("is not there");
    fs::write(here.join("libonnxruntime.so"), "text").unwrap();
    refused("cannot be loaded as a library");
    build_impostor(here, "Other", "1.30.0");
    refused("is not ONNX Runtime");
    build_impostor(here, "OrtGetApiBase", "1.16.3");
    refused("1.16.3, is too old");
    build_impostor(here, "OrtGetApiBase", "1.30.0");
    refused("not a working ONNX Runtime");
    let whole = fs::read(here.join("libonnxruntime.so")).unwrap();
    fs::write(here.join("libonnxruntime.so"), &whole[..whole.len() / 3]).unwrap();
    refused("cut short");
    assert_eq!(run(here, "backends --ort-library ."), "builtin\n");
    assert_refused(here, "generate zelda --backend cdua", &["\"cuda\"?"]);
    assert_refused(Path::new("."), "generate problems/sokoban.json --backend cpu", &["no model"]);
}

#[cfg(target_os = "linux")]
#[test]
#[ignore = "needs ONNX Runtime with WebGPU"]
fn a_webgpu_library_is_found_by_path_by_variable_or_beside_the_command() {
    let (folder, library) =
        (tempfile::tempdir().unwrap(), std::env::var("ORT_DYLIB_PATH").unwrap());
    let (here, all) = (folder.path(), "builtin\ncpu\nwebgpu\n");
    assert_eq!(run(here, "backends"), all);
    assert_eq!(
        finish(
            command(here, "backends --ort-library").arg(&library).env("ORT_DYLIB_PATH", "absent"),
            0
        )
        .0,
        all
    );

    // Copied by another process, so that no thread of ours holds it open as it is started.
    finish(Command::new("cp").arg(env!("CARGO_BIN_EXE_levelsmith")).arg(here), 0);
    let beside = || {
        finish(
            Command::new(here.join("levelsmith")).arg("backends").env_remove("ORT_DYLIB_PATH"),
            0,
        )
        .0
    };
    assert_eq!(beside(), "builtin\n");
    std::os::unix::fs::symlink(&library, here.join("libonnxruntime.so.1.99.0")).unwrap();
    assert_eq!(beside(), all);

    let on_gpu = "generate tower-defense --backend webgpu --count 3 --format jsonl";
    assert!(json_lines(&run(here, on_gpu)).iter().all(|level| level["valid"] == true));
    let (_, error) = finish(command(here, on_gpu).env("VK_ICD_FILENAMES", "absent"), 2);
    assert!(error.contains("the webgpu backend cannot start"), "{error}");
    let (_, note) =
        finish(command(here, &format!("{on_gpu} --fallback")).env("VK_ICD_FILENAMES", "absent"), 0);
    assert!(note.contains("using cpu"), "{note}");
}

#[test]
fn inspect_names_the_tool_the_inputs_and_the_actions() {
    let report = run(Path::new("."), "inspect tests/data/sb3-continuous.onnx");
    assert!(
        ["Stable-Baselines3", "input [3]", "1 continuous"].iter().all(|it| report.contains(it)),
        "{report}"
    );
    assert_refused(Path::new("."), "generate tests/data/sb3-discrete.onnx", &["is no generator"]);
}
