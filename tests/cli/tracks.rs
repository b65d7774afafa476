//! `generate`, `playtest`, `train` and `study` for tracks.

use std::fs;

use crate::{assert_refused, command, finish, json_lines, run};

#[test]
fn tracks_are_written_in_every_format_and_playtested() {
    let folder = tempfile::tempdir().unwrap();
    let here = folder.path();
    for (game, key) in [("platformer", "distance"), ("racing", "curve"), ("motorbike", "gap")] {
        let generate = format!("generate {game} --count 2 --seed 5 --set difficulty=0");
        for ending in ["jsonl", "csv", "png"] {
            run(here, &format!("{generate} --out tracks.{ending}"));
        }
        let tracks = json_lines(&fs::read_to_string(here.join("tracks.jsonl")).unwrap());
        let segments = tracks.iter().map(|it| it["segments"].as_array().unwrap().len());
        let table = fs::read_to_string(here.join("tracks.csv")).unwrap();
        assert!(tracks[1]["seed"] == 6 && tracks[1]["valid"] == true);
        assert!(table.lines().count() == 1 + segments.sum::<usize>() && table.contains(key));
        assert!(fs::read(here.join("tracks.png")).unwrap().starts_with(b"\x89PNG"));
        assert!(run(here, &generate).starts_with("seed 5  segments"));

        let test = run(here, &format!("playtest {game} tracks.jsonl --count 5 --format json"));
        assert!(json_lines(&test)[0]["tracks"] == 2 && json_lines(&test)[0]["runs"] == 5);
    }
    assert_refused(here, "playtest racing tracks.jsonl", &["tracks.jsonl", "\"racing\""]);
}

#[test]
fn a_playtest_says_where_a_designers_track_fails() {
    let report = run(".".as_ref(), "playtest platformer examples/jumps.json --count 50");
    assert!(report.contains("of 50 rides finished"), "{report}");
    assert!(report.lines().nth(2).unwrap().ends_with("track 0, segment 3"), "{report}");
}

#[test]
fn a_trained_pair_is_used_by_the_other_commands() {
    let folder = tempfile::tempdir().unwrap();
    let here = folder.path();
    run(here, "train racing --steps 2000 --with solver.sticky=0.1 --out car.onnx");
    assert!(run(here, "inspect car.onnx").contains("racing"));
    let rate = |arguments| json_lines(&run(here, arguments))[0]["success_rate"].as_f64().unwrap();
    assert_eq!(rate("playtest racing --solver car.solver.onnx --count 10 --format json"), 0.0);
    let stderr = finish(&mut command(here, "generate car.onnx"), 1).1;
    assert!(stderr.contains("1 of 1 tracks miss"), "{stderr}");
    assert_refused(here, "generate car.solver.onnx", &["car.solver.onnx"]);
    assert_refused(here, "playtest platformer --generator car.onnx", &["is for racing"]);
    assert_refused(here, "generate racing --size 9x9", &["for tiles"]);
}

#[test]
fn each_study_of_tracks_sets_three_seeds_beside_the_paper() {
    let folder = tempfile::tempdir().unwrap();
    for (name, sections) in [("adversarial", 6), ("momentum", 3)] {
        let text =
            run(folder.path(), &format!("study {name} --seconds 0.01 --count 2 --format json"));
        let report: serde_json::Value = serde_json::from_str(&text).unwrap();
        let page = fs::read_to_string(folder.path().join(format!("study-{name}.html"))).unwrap();
        assert_eq!(report["sections"].as_array().unwrap().len(), sections);
        let row = report["sections"][0]["rows"][0].as_object().unwrap();
        assert_eq!(row.values().nth(1).unwrap()["seeds"].as_array().unwrap().len(), 3);
        assert!(page.contains("<svg") && page.contains("aper") && !page.contains("NaN"));
    }
}
