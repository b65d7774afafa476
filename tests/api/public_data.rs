//! Levels and models that others made. They are not in the repository; `LEVELSMITH_DATA` names their folder.

use std::path::{Path, PathBuf};

use levelsmith::{MetricStatus, Problem};
use serde_json::Value;

use crate::sokoban::{Puzzle, unlimited};

pub fn path(file: &str) -> PathBuf {
    Path::new(&std::env::var_os("LEVELSMITH_DATA").unwrap()).join(file)
}

pub fn read(file: &str) -> String {
    std::fs::read_to_string(path(file)).unwrap()
}

#[test]
#[ignore = "needs LEVELSMITH_DATA"]
fn evaluation_agrees_with_every_pcgrl_level() {
    for name in ["binary", "sokoban", "zelda"] {
        let (problem, file) =
            (Problem::builtin(name).unwrap(), read(&format!("pcgrl/{name}.jsonl")));
        let levels = problem.read_levels(&file).unwrap();
        assert_eq!(levels.len(), file.lines().count());
        for (level, line) in levels.iter().zip(file.lines()) {
            let mut report: Value =
                serde_json::from_str(&problem.evaluate(level).unwrap().to_json(false)).unwrap();
            report["metrics"]["valid"] = report["valid"].clone();
            assert_eq!(
                report["metrics"],
                serde_json::from_str::<Value>(line).unwrap()["expected"],
                "{line}"
            );
        }
    }
}

#[test]
#[ignore = "needs LEVELSMITH_DATA"]
fn no_published_puzzle_is_called_unsolvable_and_every_solution_replays() {
    let problem = unlimited("\"budget\": 50000");
    for (file, count) in
        [("microban/microban1.xsb", 155), ("boxoban/unfiltered-test-000.txt", 1000)]
    {
        let levels = problem.read_levels(read(file)).unwrap();
        assert_eq!(levels.len(), count);
        for level in &levels {
            let report = problem.evaluate(level).unwrap().metrics.remove(2);
            let replays =
                || report.moves.is_some() && Puzzle::new(&problem, level).is_solved_by(&report);
            assert!(
                report.status == MetricStatus::OverBudget || replays(),
                "{:#?}",
                problem.rows(level)
            );
        }
    }
}

#[test]
#[ignore = "needs LEVELSMITH_DATA"]
fn every_map_loads_and_its_other_encodings_agree() {
    let binary = Problem::builtin("binary").unwrap();
    let load = |file: &str| {
        let mut options = crate::maps::options("0-1=floor,20-40=floor,*=wall", "");
        options.folder = path(file).parent().map(Into::into);
        binary.read_map(read(file), &options).unwrap_or_else(|error| panic!("{file}: {error}"))
    };
    let shapes = |levels: Vec<levelsmith::Level>| {
        Vec::from_iter(levels.iter().map(|it| (it.width(), it.height())))
    };
    let plain = load("tiled-tmx/tiled_csv.tmx");
    assert!(plain[0].tiles().contains(&0) && plain[0].tiles().contains(&1));
    for encoding in ["", "_gzip", "_zlib", "_zstandard"] {
        assert!(load(&format!("tiled-tmx/tiled_base64{encoding}.tmx")) == plain, "{encoding}");
    }
    for name in
        ["all_layer_types", "b64", "b64_gzip", "b64_zlib", "infinite_map", "infinite_map_b64"]
    {
        assert_eq!(
            load(&format!("tiled-json/{name}/map.json")),
            load(&format!("tiled-json/{name}/map.tmx")),
            "{name}"
        );
    }
    for (file, expected) in [
        ("tiled-tmx/ldk_tiled_export.tmx", &[(8, 8)][..]),
        ("tiled-tmx/tiled_flipped.tmx", &[(2, 2)]),
        ("tiled-tmx/tiled_group_layers.tmx", &[(8, 8)]),
        ("ldtk/AutoLayers_2_stamps.ldtk", &[(17, 16)]),
        ("ldtk/SeparateLevelFiles.ldtk", &[(15, 15); 3]),
        ("ldtk/SeparateLevelFiles/World_Level_1.ldtkl", &[(15, 15)]),
        ("ldtk/Typical_TopDown_example.ldtk", &[(32, 16), (16, 16), (16, 16)]),
    ] {
        assert_eq!(shapes(load(file)), expected, "{file}");
    }
    assert!(load("tiled-tmx/tiled_base64_zlib_infinite.tmx")[0].width() > 32);
}

#[cfg(feature = "onnxruntime")]
mod policies;
