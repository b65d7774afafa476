//! A run that is stopped and resumed, of every kind.

use std::fs;
use std::path::Path;

use levelsmith::{Budget, GameTraining, Models, TrainOptions};
use serde_json::{Value, json};

use crate::short_training;

fn finish(game: &str, options: &TrainOptions) -> Models {
    GameTraining::start(game, options).unwrap().wait().unwrap()
}

/// Cancels the run as soon as it has moved on by a little, again and again, on changing threads.
fn assert_resumes_exactly(game: &str, steps: u64, recipe: Value) {
    let (folder, mut options) =
        (tempfile::tempdir().unwrap(), short_training(steps, recipe.clone()));
    let whole = finish(game, &options);
    (options.out, options.resume) = (Some(folder.path().join("model.onnx")), true);
    let mut stops = 0;
    let broken = loop {
        options.threads = 1 + stops % 2;
        let job = GameTraining::start(game, &options).unwrap();
        let target = job.progress().done + 0.07;
        while job.progress().done < target && !job.is_finished() {
            std::thread::yield_now();
        }
        job.cancel();
        let models = job.wait().unwrap();
        if job.progress().done == 1.0 {
            break models;
        }
        stops += 1;
    };
    assert!(stops > 0 && broken == whole, "{game} {recipe}, after {stops} stops");
    assert!(whole != finish(game, &short_training(64, recipe)), "{game} learnt nothing");
}

#[test]
fn a_dungeons_solver_ends_the_same_with_any_learner() {
    for algorithm in ["ppo", "reinforce", "dqn", "genetic"] {
        let recipe = json!({
            "algorithm": algorithm, "view": 3, "size": [7, 7], "levels": 50, "unseen": 5, "hidden": [16],
            "curriculum": true, "prioritise": true, "update_every": 512, "replay": 3000,
        });
        assert_resumes_exactly("dungeon", 100_000, recipe);
    }
}

#[test]
fn a_tracks_generator_and_solver_end_the_same() {
    let quick = json!({ "learning": { "update_every": 128, "batch": 128, "hidden": [8] } });
    let recipe = json!({ "turns": [2048, 256], "generator": quick, "solver": quick });
    for game in
        levelsmith::track_names().filter(|&it| cfg!(feature = "physics") || it != "motorbike")
    {
        assert_resumes_exactly(game, 20_000, recipe.clone());
    }
}

/// `tests/data/checkpoints/README.md` says how these were made.
#[test]
#[cfg(feature = "physics")]
fn a_stored_checkpoint_goes_on_as_it_did_in_the_version_that_wrote_it() {
    let stored = Path::new("tests/data/checkpoints");
    let runs: Value = serde_json::from_slice(&fs::read(stored.join("runs.json")).unwrap()).unwrap();
    for (name, run) in runs.as_object().unwrap() {
        for (version, expected) in run["crc32"].as_object().unwrap() {
            let folder = tempfile::tempdir().unwrap();
            let (mut options, out) =
                (short_training(1, run["recipe"].clone()), folder.path().join("m.onnx"));
            (options.out, options.resume) = (Some(out.clone()), true);
            options.budget = run["steps"][1].as_u64().map(Budget::Steps);
            let path = options.checkpoint().unwrap();
            fs::copy(stored.join(format!("{version}/{name}.checkpoint")), &path).unwrap();
            assert_eq!(format!("v{}", fs::read(&path).unwrap()[8]), *version);
            finish(run["game"].as_str().unwrap(), &options);
            assert_eq!(crc32fast::hash(&fs::read(out).unwrap()), *expected, "{version} {name}");
        }
    }
}
