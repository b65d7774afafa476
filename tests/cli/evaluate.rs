//! `evaluate`.

use std::fs::{self, File};

use serde_json::json;

use crate::{command, finish, json_lines, run};

#[test]
fn a_report_gives_each_goal_its_miss_and_the_solution() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("café.xsb"), "@$-.\n\n$@.\n").unwrap();
    let report = run(folder.path(), "evaluate sokoban café.xsb --details");
    for words in [
        "café.xsb, level 2: invalid",
        "at least 18 (16 too low",
        "    RR\n",
        "path: 0,0 1,0 2,0",
        "unsolvable",
        "0 of 2 valid",
    ] {
        assert!(report.contains(words), "{report}");
    }
    let mut piped = command(folder.path(), "evaluate sokoban - --format jsonl --details");
    let lines =
        json_lines(&finish(piped.stdin(File::open(folder.path().join("café.xsb")).unwrap()), 0).0);
    assert_eq!(
        lines[0]["evidence"]["moves"],
        json!({ "path": [[0, 0], [1, 0], [2, 0]], "moves": "RR" })
    );
    assert_eq!(lines[0]["goals"]["moves"]["missed_by"], -16);
    assert_eq!(lines[1]["metrics"], json!({ "regions": 1, "crates": 1, "moves": null }));
}

#[test]
fn a_bad_file_is_named_and_the_others_are_still_evaluated() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("bad.txt"), "..\n.x\n").unwrap();
    fs::write(folder.path().join("good.txt"), "..\n").unwrap();
    let (stdout, stderr) =
        finish(&mut command(folder.path(), "evaluate binary bad.txt good.txt --format jsonl"), 2);
    assert!(stderr.contains("bad.txt: line 2, column 2"), "{stderr}");
    assert_eq!(
        json_lines(&stdout),
        [json!({ "rows": [".."], "valid": false, "metrics": { "regions": 1, "path": 1 } })]
    );
}
