//! Tracks, sites, recipes and scenes that are too large, or hold wild numbers.

use levelsmith::{GenerateOptions, Solver, Track, TrackGenerator, track_names};
use serde_json::{Value, json};

use crate::assert_says;

fn road(segments: usize) -> String {
    format!(r#"{{"version": 1, "segments": [{}]}}"#, vec![r#"{"length": 20}"#; segments].join(","))
}

fn count(file: impl AsRef<[u8]>) -> levelsmith::Result<usize> {
    Track::read_all("racing", file).map(|tracks| tracks.len())
}

#[test]
fn a_file_of_tracks_is_read_up_to_each_limit_and_refused_past_it() {
    let lines = |tracks: usize, segments: usize| (road(segments) + "\n").repeat(tracks);
    assert_eq!(count(lines(100_000, 1)).unwrap(), 100_000);
    assert_says(count(lines(100_001, 1)), &["over 100000 tracks", "Split"]);
    assert_eq!(count(road(10_000)).unwrap(), 1);
    assert_says(count(road(10_001)), &["segments", "1 to 10000"]);
    assert_says(count(lines(201, 10_000)), &["over 2000000 segments"]);
    assert_says(count(road(1_000_000)), &["over 1000000 values", "one on each line"]);
    assert_says(count(lines(1, 1) + &road(1_000_000)), &["line 2,", "over 1000000 values"]);
    assert_says(count("[".repeat(100_000)), &["nesting"]);
    assert_says(count(vec![0; (256 << 20) + 1]), &["over 256 MiB"]);
}

#[test]
fn wild_numbers_in_a_track_or_a_site_are_refused() {
    let racing = TrackGenerator::builtin("racing").unwrap();
    for number in ["NaN", "Infinity", "1e999", "-1e30", "null"] {
        assert_says(count(road(1).replace("20", number)), &["line 1"]);
        let site = format!(r#"{{"version": 1, "goals": [[{number}, 0, 0]]}}"#);
        assert_says(racing.with_site(site), &["line 1"]);
    }
    let site = |goals: usize, obstacles: usize| {
        let (goals, obstacles) = (vec![[1e5; 3]; goals], vec![[-1e5, -1e5, 1.0]; obstacles]);
        racing
            .with_site(json!({ "version": 1, "goals": goals, "obstacles": obstacles }).to_string())
    };
    assert_says(site(101, 0), &["goals", "100"]);
    assert_says(site(1, 1001), &["obstacles", "1000"]);
    assert_says(racing.with_site(" ".repeat(2 << 20)), &["site", "1 MiB"]);
    let mut raw = GenerateOptions::default();
    raw.raw = true;
    let lost = site(100, 1000).unwrap().generate(0, &raw).unwrap();
    assert!(!lost.is_valid() && lost.pieces().len() <= 1002);
}

/// Every mix of the least, the greatest and an easy value of each key.
fn extreme_segments(game: &str) -> Vec<Value> {
    let keys = match game {
        "platformer" => {
            json!({ "distance": [1, 6, 100], "angle": [-180, 0, 180], "size": [0.5, 5, 50], "height": [-50, 0, 50] })
        }
        "racing" => {
            json!({ "length": [10, 25, 200], "curve": [-90, 0, 90], "height": [-20, 0, 20] })
        }
        _ => json!({
            "shape": ["rectangle", "circle", "square", "ramp"],
            "gap": [-20, 0, 100], "rise": [-100, 0, 100], "angle": [-90, 0, 90], "size": [1.5, 100],
        }),
    };
    let mut segments = vec![json!({})];
    for (key, values) in keys.as_object().unwrap() {
        let with = |segment: &Value, value: &Value| {
            let mut segment = segment.clone();
            segment[key] = value.clone();
            segment
        };
        let values = values.as_array().unwrap();
        segments =
            segments.iter().flat_map(|it| values.iter().map(|value| with(it, value))).collect();
    }
    segments
}

#[test]
fn a_ride_on_the_most_extreme_segments_ends_with_finite_figures() {
    for game in track_names().filter(|&game| cfg!(feature = "physics") || game != "motorbike") {
        let track = |segment| json!({ "version": 1, "segments": vec![segment; 5] });
        let file = Value::from_iter(extreme_segments(game).into_iter().map(track));
        let tracks = Track::read_all(game, file.to_string()).unwrap();
        let test = Solver::builtin(game).unwrap().playtest(&tracks, 1, 0).unwrap();
        assert!(test.distance.is_finite() && test.speed.is_finite(), "{game}");
        let mut points = tracks.iter().flat_map(Track::pieces).flat_map(|piece| piece.outline());
        assert!(points.all(|point| point.iter().all(|it| it.is_finite())), "{game}");
    }
}

#[test]
#[cfg(feature = "train")]
fn a_recipe_or_a_scene_that_is_too_large_is_refused() {
    use levelsmith::{DungeonTraining, Problem, Scene, TrackTraining, Training};

    let (mut options, padded) = (crate::short_training(1, json!({})), " ".repeat(1 << 20) + "{}");
    options.recipe = Some(padded.clone().into_bytes());
    let words = ["recipe", "at most 1 MiB"];
    assert_says(Training::start(&Problem::builtin("binary").unwrap(), &options), &words);
    assert_says(TrackTraining::start("racing", &options), &words);
    assert_says(DungeonTraining::start(&options), &words);
    assert_says(Scene::open(padded, &Default::default()), &["description", "at most 1 MiB"]);

    let open = |roles: usize, learning: Value| {
        let role =
            json!({ "observations": { "all": 1000 }, "branches": [2], "learning": learning });
        let roles = Value::from_iter((0..roles).map(|number| (format!("r{number}"), role.clone())));
        Scene::open(json!({ "version": 1, "roles": roles }).to_string(), &Default::default())
    };
    open(32, json!({})).unwrap();
    assert_says(open(33, json!({})), &["at most 32"]);
    for learning in [
        json!({ "hidden": [1024, 1024] }),
        json!({ "algorithm": "genetic", "population": 1500 }),
        json!({ "algorithm": "dqn", "replay": 100_000 }),
    ] {
        assert_says(open(32, learning), &["together", "too large"]);
    }
}
