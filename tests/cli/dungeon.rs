use std::fs;

use crate::{assert_refused, json_lines, run};

#[test]
fn dungeons_are_generated_trained_on_and_playtested() {
    let folder = tempfile::tempdir().unwrap();
    let here = folder.path();
    let dig = |kind: &str| {
        run(
            here,
            &format!("generate dungeon --count 3 --distinct --size 9x11 --set clustering={kind}"),
        )
    };
    assert!(dig("sigmoid") == dig("2") && dig("sigmoid") != dig("pocket"));
    fs::write(here.join("mine.txt"), dig("pocket")).unwrap();
    let test = |arguments: &str| {
        json_lines(&run(here, &format!("playtest dungeon {arguments} --format json"))).remove(0)
    };
    let scripted = test("mine.txt --solver scripted --count 4");
    assert!(scripted["success_rate"] == 1.0 && scripted["levels"] == 3 && scripted["runs"] == 4);

    run(
        here,
        "train dungeon --steps 100 --with view=0 --with levels=5 --with unseen=2 --out whole.onnx",
    );
    assert!(
        test("--solver whole.onnx --count 10")["success_rate"].as_f64()
            < test("--count 10")["success_rate"].as_f64()
    );
    assert_refused(here, "playtest dungeon mine.txt --solver whole.onnx", &["15x15"]);
    assert_refused(here, "generate dungeon --set enemies=many", &["Give a number"]);
}

#[test]
fn the_study_has_each_learner_with_and_without_paths() {
    let folder = tempfile::tempdir().unwrap();
    let report = json_lines(&run(
        folder.path(),
        "study generalisation --seconds 0.001 --count 2 --format json",
    ))
    .remove(0);
    let rows = report["sections"]
        .as_array()
        .unwrap()
        .iter()
        .map(|it| it["rows"].as_array().unwrap().len());
    assert_eq!(Vec::from_iter(rows), [2, 11, 10, 11, 10]);
    assert_eq!(report["sections"][0]["rows"][1]["Unseen, %"], 100.0);
}
