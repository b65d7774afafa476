//! Controls, pins, repairs, recipes and reports, from the command.

use serde_json::Value;

use crate::{assert_refused, command, finish};

fn json(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

#[test]
fn controls_and_pins_shape_a_level_or_name_the_goal() {
    let folder = tempfile::tempdir().unwrap();
    let here = folder.path();
    std::fs::write(
        here.join("pins.txt"),
        format!("\u{feff}A??????????\r\n{}", "???????????\r\n".repeat(6)),
    )
    .unwrap();
    let level = json(
        &finish(
            &mut command(
                here,
                "generate zelda --set path=30 --set enemies=2 --pins pins.txt --format jsonl",
            ),
            0,
        )
        .0,
    );
    assert!(
        level["rows"][0].as_str().unwrap().starts_with('A') && level["metrics"]["enemies"] == 2
    );
    assert!((27..=33).contains(&level["metrics"]["path"].as_i64().unwrap()));

    let (out, errors) =
        finish(&mut command(here, "generate binary --set path=500 --format jsonl"), 1);
    assert!(json(&out)["valid"] == false && errors.contains("path (450 to 550)"), "{errors}");
    assert_refused(here, "generate zelda --set path", &["like path=60"]);
    assert_refused(here, "generate zelda --set pth=3", &["Did you mean \"path\""]);
    assert_refused(here, "generate binary --pins pins.txt", &["pins.txt", "line 1, column 1"]);
}

#[test]
fn a_level_is_repaired_or_partly_remade() {
    let folder = tempfile::tempdir().unwrap();
    let here = folder.path();
    let run = |line| finish(&mut command(here, line), 0).0;
    let broken = run("generate zelda").replace('+', ".");
    std::fs::write(here.join("old.txt"), &broken).unwrap();
    let mended = run("generate zelda --repair old.txt");
    assert!(
        mended.contains('+')
            && mended.chars().zip(broken.chars()).filter(|(a, b)| a != b).count() == 1
    );
    let remade = run("generate zelda --remake old.txt --region 0,1,11x6");
    assert!(remade.contains('+') && remade[..11] == broken[..11]);
}

#[test]
fn a_recipe_comes_from_a_preset_keys_or_a_file() {
    let folder = tempfile::tempdir().unwrap();
    let here = folder.path();
    let run = |line: &str| finish(&mut command(here, line), 0).0;
    std::fs::write(here.join("mine.json"), r#"{"version": 1, "editor": "turtle", "hidden": [7]}"#)
        .unwrap();
    for (flags, words) in [
        ("--recipe altieri --with population=6 --generations 2", "mu_lambda"),
        ("--recipe mine.json --steps 1", "> 7 > 6"),
        ("--with editor=wide --with hidden=[9] --steps 1", "> 9 > 392"),
    ] {
        run(&format!("train binary --out it.onnx {flags}"));
        assert!(run("inspect it.onnx").contains(words), "{flags}");
    }
    assert_refused(
        here,
        "train binary --out it.onnx --recipe altiery",
        &["Did you mean \"altieri\""],
    );
}

#[test]
fn a_judgement_sets_the_policy_beside_search_and_chance() {
    let folder = tempfile::tempdir().unwrap();
    let here = folder.path();
    let report = json(
        &finish(&mut command(here, "judge binary --count 100 --format json --out report.html"), 0)
            .0,
    );
    let [levels, control, range] = [0, 1, 2].map(|at| &report["sections"][at]);
    assert!(
        levels["rows"][0]["Yield"].as_f64() > Some(90.0)
            && levels["rows"][3]["Yield"].as_f64() < Some(5.0)
    );
    assert!(
        control["rows"][1]["On target, %"] == 100.0
            && control["rows"][3]["Mean error"].as_f64() > Some(10.0)
    );
    assert_eq!(range["ranges"][2]["points"].as_array().unwrap().len(), 100);
    assert_eq!(json(&std::fs::read_to_string(here.join("report.json")).unwrap()), report);

    let problem = finish(&mut command(here, "inspect binary --problem"), 0).0;
    std::fs::write(
        here.join("odd.json"),
        problem.replace("\"binary\"", "\"<script>\"").replace("\"path\"", "\"<b>\""),
    )
    .unwrap();
    finish(&mut command(here, "judge odd.json --count 100 --out page"), 0);
    let page = std::fs::read_to_string(here.join("page.html")).unwrap();
    assert!(
        page.contains("&lt;script&gt;")
            && page.contains("<svg")
            && !page.contains("<script")
            && !page.contains("<b>")
    );
    assert_refused(here, "judge odd.json --out odd.html", &["odd.json", "problem file"]);
    assert_refused(here, "study evolutoin", &["Did you mean \"evolution\""]);
}

#[test]
fn each_study_writes_a_page_and_json_for_three_seeds() {
    let folder = tempfile::tempdir().unwrap();
    for (name, rows) in [("tower-defense", vec![3, 6]), ("evolution", vec![2, 2, 12])] {
        finish(&mut command(folder.path(), &format!("study {name} --seconds 0.02 --count 100")), 0);
        let read = |ending| {
            std::fs::read_to_string(folder.path().join(format!("study-{name}.{ending}"))).unwrap()
        };
        let (report, page) = (json(&read("json")), read("html"));
        let sections = report["sections"].as_array().unwrap();
        assert_eq!(
            sections.iter().map(|it| it["rows"].as_array().unwrap().len()).collect::<Vec<_>>(),
            rows
        );
        assert_eq!(sections[0]["rows"][0]["Seconds"]["seeds"].as_array().unwrap().len(), 3);
        assert!(page.contains("<polyline") && !page.contains("NaN") && !page.contains("src="));
    }
}
