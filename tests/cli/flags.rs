//! A flag either works or is refused, and a pipe serves wherever a file does.

use std::fs::File;

use crate::{assert_refused, command, finish, run};

#[test]
fn a_flag_that_would_be_ignored_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    run(folder.path(), "generate dungeon --out level.txt");
    for (arguments, flags) in [
        ("generate dungeon --repair level.txt", &["--map 0=wall", "--layer a"][..]),
        ("playtest dungeon level.txt", &["--map 0=wall", "--layer a"]),
        (
            "generate racing",
            &[
                "--effort 0",
                "--effort 300",
                "--tileset a.tsx",
                "--tile-size 8",
                "--map 0=a",
                "--layer a",
                "--distinct",
                "--fallback",
                "--ort-library a",
            ],
        ),
        ("generate racing --random", &["--set difficulty=1"]),
        (
            "generate zelda",
            &[
                "--tileset a.tsx",
                "--tile-size 8",
                "--map 0=wall",
                "--layer a",
                "--site a",
                "--solver a",
                "--fallback",
                "--ort-library a",
            ],
        ),
        ("generate zelda --random", &["--effort 5"]),
        ("playtest racing", &["--map 0=a", "--layer a", "--size 9x9"]),
        (
            "playtest dungeon",
            &["--map 0=wall", "--layer a", "--site a", "--generator a", "--random"],
        ),
    ] {
        for flag in flags {
            let name = flag.split(' ').next().unwrap();
            assert_refused(folder.path(), &format!("{arguments} {flag}"), &[name]);
        }
    }
    let stderr = finish(&mut command(folder.path(), "evaluate dungeon level.txt --layer a"), 2).1;
    assert!(stderr.contains("--layer has no effect"), "{stderr}");
}

#[test]
fn any_model_can_be_piped() {
    let here = std::path::Path::new(".");
    for (verb, model, rest) in [
        ("generate", "models/tracks/racing.onnx", "--format jsonl"),
        ("generate", "models/zelda.onnx", ""),
        ("inspect", "models/tracks/racing.onnx", ""),
        ("inspect", "models/solvers/dungeon.onnx", ""),
        ("playtest racing --count 2 --generator", "models/tracks/racing.onnx", ""),
    ] {
        let expected = run(here, format!("{verb} {model} {rest}").trim());
        for name in ["-", "/dev/stdin"].into_iter().take(if cfg!(unix) { 2 } else { 1 }) {
            let (reader, mut writer) = std::io::pipe().unwrap();
            let feeder =
                std::thread::spawn(move || std::io::copy(&mut File::open(model)?, &mut writer));
            let piped =
                finish(command(here, format!("{verb} {name} {rest}").trim()).stdin(reader), 0).0;
            assert!(piped == expected && feeder.join().unwrap().is_ok(), "{verb} {name}");
        }
    }
}

#[test]
fn the_dungeons_problem_file_makes_the_dungeons_mazes() {
    let here = std::path::Path::new(".");
    assert_eq!(
        run(here, "generate problems/dungeon.json --count 3"),
        run(here, "generate dungeon --count 3")
    );
}
