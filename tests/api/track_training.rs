//! Training a track's generator and solver.

use levelsmith::{
    Budget, GenerateOptions, Solver, TrackGenerator, TrackTraining, TrainOptions, track_names,
};
use serde_json::{Value, json};

use crate::{assert_says, short_training};

fn train(game: &str, options: &TrainOptions) -> TrackGenerator {
    TrackTraining::start(game, options).unwrap().wait().unwrap()
}

/// Turns that are short enough for both roles to be updated in a short run.
fn brisk() -> Value {
    let quick = json!({ "learning": { "update_every": 128, "batch": 128, "hidden": [8] } });
    json!({ "turns": [512, 256], "tuning": 1, "generator": quick, "solver": quick })
}

#[test]
fn a_solver_learns_to_drive_on_the_rules_tracks() {
    let mut raw = GenerateOptions::default();
    raw.raw = true;
    let tracks = TrackGenerator::by_rule("racing").unwrap().generate_batch(0, 50, &raw).unwrap();
    let [untrained, trained] = [1, 250_000].map(|steps| {
        let generator = train("racing", &short_training(steps, json!({ "tracks": "rules" })));
        assert!(generator.to_bytes().is_none());
        generator.solver().playtest(&tracks, 1, 0).unwrap().distance
    });
    assert!(trained > 100.0 && trained > 3.0 * untrained, "{untrained} {trained}");
}

#[test]
fn both_roles_learn_the_same_on_any_threads() {
    for game in track_names().filter(|&game| cfg!(feature = "physics") || game != "motorbike") {
        let [untrained, one, two] = [(1, 1), (8000, 1), (8000, 2)].map(|(steps, threads)| {
            let mut options = short_training(steps, brisk());
            options.threads = threads;
            let generator = train(game, &options);
            (generator.to_bytes().unwrap(), generator.solver().to_bytes())
        });
        assert!(one == two && one.0 != untrained.0 && one.1 != untrained.1, "{game}");
    }
}

#[test]
fn a_run_saves_both_models_and_goes_on_from_its_checkpoint() {
    let folder = tempfile::tempdir().unwrap();
    let (path, mut options) = (folder.path().join("car.onnx"), short_training(6400, brisk()));
    options.out = Some(path.clone());
    let first = train("racing", &options);
    let solver = std::fs::read(folder.path().join("car.solver.onnx")).unwrap();
    assert!(first.to_bytes() == std::fs::read(&path).ok());
    assert!(Solver::from_bytes(solver).unwrap().to_bytes() == first.solver().to_bytes());

    (options.resume, options.budget) = (true, Some(Budget::Steps(u64::MAX)));
    let job = TrackTraining::start("racing", &options).unwrap();
    assert!(job.progress().steps >= 6400);
    let mut rival = short_training(1, json!({}));
    rival.out = Some(folder.path().join("car.solver.onnx"));
    assert_says(levelsmith::DungeonTraining::start(&rival), &["another run"]);
    job.cancel();
    job.wait().unwrap();
    assert_says(TrackTraining::start("platformer", &options), &["car.onnx.checkpoint", "racing"]);
}

#[test]
#[cfg(feature = "physics")]
fn the_papers_settings_are_presets() {
    for (game, preset, weights) in [
        ("platformer", "gisslen-platformer", 512 * 512),
        ("racing", "gisslen-racing", 512 * 512),
        ("motorbike", "wolff-motorbike", 2 * 256 * 256),
    ] {
        let generator = train(game, &short_training(128, json!({ "preset": preset })));
        assert!(generator.solver().to_bytes().len() > 4 * weights);
    }
}

#[test]
fn a_bad_recipe_is_refused_before_training() {
    let start = |recipe| TrackTraining::start("racing", &short_training(1, recipe));
    assert_says(start(json!({ "preset": "wolff-motorbike" })), &["gisslen-racing"]);
    assert_says(start(json!({ "warmup": 0.1 })), &["\"warm_up\""]);
    assert_says(start(json!({ "sight": 9 })), &["sight", "3"]);
    assert_says(start(json!({ "solver": { "sticky": 1 } })), &["sticky", "0.9"]);
}
