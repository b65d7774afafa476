//! Goals that no level can meet.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use levelsmith::{GenerateOptions, Generator, Level, Problem, builtin_names};
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::problem;

fn with_goals(size: (usize, usize), goals: Value) -> Problem {
    let count = |tiles| json!({ "type": "count", "tiles": tiles });
    let metrics = json!({
        "walls": count("wall"), "again": count("wall"), "open": count("open"), "a": count("a"), "c": count("c"),
        "share": { "type": "share", "tiles": "wall" },
        "regions": { "type": "regions", "tiles": "open" },
        "longest": { "type": "longest_path", "tiles": "open" },
        "ends": { "type": "dead_ends", "tiles": "open" },
        "beside": { "type": "adjacency", "tiles": "c", "next_to": "wall" },
        "path": { "type": "path", "through": ["a", "b"], "over": "open" },
        "clump": { "type": "region_size", "tiles": "wall", "of": "smallest" },
        "apart": { "type": "distance", "from": "a", "to": "c" },
        "place": { "type": "position", "tiles": "c", "axis": "x" },
        "nearest": { "type": "nearest", "from": "a", "to": "c", "over": "floor" },
    });
    problem(size, metrics, goals)
}

#[test]
fn each_kind_names_its_goals() {
    for (goals, words) in [
        (json!({ "path": { "min": 90 } }), ["\"path\"", "cannot be over"]),
        (json!({ "walls": { "min": 9 }, "again": { "max": 8 } }), ["\"walls\"", "\"again\""]),
        (json!({ "a": { "min": 5, "equals": "c" }, "c": { "max": 4 } }), ["\"a\"", "\"c\""]),
        (json!({ "share": { "min": 0.6 }, "open": { "min": 50 } }), ["110 cells", "has 100"]),
        (
            json!({ "a": { "min": 3 }, "c": { "min": 3 }, "open": { "max": 5 } }),
            ["take 6", "allows at most 5"],
        ),
        (
            json!({ "path": { "min": 3 }, "a": { "equals": 2 } }),
            ["\"a\"", "\"path\" (at least 3) needs exactly 1"],
        ),
        (json!({ "share": { "equals": 0.255 } }), ["\"share\"", "no whole number"]),
    ] {
        let problem = with_goals((10, 10), goals);
        let cause = problem.contradiction().unwrap_or_default();
        assert!(words.iter().all(|word| cause.contains(word)), "{cause:?} {words:?}");
        #[cfg(feature = "train")]
        crate::assert_says(levelsmith::Training::start(&problem, &Default::default()), &words);
    }
    assert!(builtin_names().all(|name| Problem::builtin(name).unwrap().contradiction().is_none()));
}

#[test]
fn what_is_proved_impossible_costs_no_search() {
    // The host is asked after each try, so it can count them.
    let count = |tiles| json!({ "type": "count", "tiles": tiles });
    let metrics =
        json!({ "walls": count("wall"), "open": count("open"), "tries": { "type": "host" } });
    let goals = json!({ "walls": { "min": 20 }, "open": { "min": 20 }, "tries": { "min": 0 } });
    let tries = Arc::new(AtomicUsize::new(0));
    let counter = tries.clone();
    let search = Generator::search(&problem((10, 10), metrics, goals))
        .with_host(move |_, _| Some(counter.fetch_add(1, Relaxed) as f64));
    let small = |tile| Level::new(6, 6, vec![tile; 36]).unwrap();
    let crowded = search.with_control("walls", 70.0).and_then(|it| it.with_control("open", 70.0));
    for (generator, size, cure) in [
        (Ok(search.clone()), Some((4, 4)), "the size"),
        (Ok(search.clone()), Some((6, 6)), "the size"),
        (search.with_pins(&small(Level::FREE)), None, "the size"),
        (search.with_repair(&small(0)), None, "the size"),
        (crowded, None, "the controls"),
    ] {
        let (generator, mut options) = (generator.unwrap(), GenerateOptions::default());
        options.size = size;
        let shortfall = generator.shortfall(&generator.generate(0, &options).unwrap()).unwrap();
        assert!(
            shortfall.contains("No level can do better") && shortfall.contains(cure),
            "{shortfall}"
        );
        assert!((1..10_000).contains(&tries.swap(0, Relaxed)), "{shortfall}");
    }
}

#[test]
fn a_model_spends_no_effort_on_an_impossible_size() {
    for (name, side) in [("binary", 4), ("zelda", 3), ("tower-defense", 3)] {
        let (generator, mut options) =
            (Generator::builtin(name).unwrap(), GenerateOptions::default());
        options.size = Some((side, side));
        let problem = games::builtin::problem(name).unwrap();
        assert!(
            options.budget(&problem.resized(side, side).unwrap()) < options.budget(&problem) / 1000
        );
        let shortfall = generator.shortfall(&generator.generate(0, &options).unwrap()).unwrap();
        assert!(shortfall.contains("No level can do better"), "{shortfall}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(2000))]
    #[test]
    fn goals_that_a_level_meets_are_never_called_contradictory(
        width in 1..5_usize, height in 1..5_usize, tiles in prop::collection::vec(prop_oneof![3 => Just(0), 4 => 1..5_u8], 16),
    ) {
        let level = Level::new(width, height, tiles[..width * height].to_vec()).unwrap();
        let metrics = with_goals((width, height), json!({ "a": { "min": 0 } })).evaluate(&level).unwrap().metrics;
        let goals = metrics.into_iter().filter_map(|it| Some((it.name, json!({ "equals": it.value? }))));
        prop_assert_eq!(with_goals((width, height), Value::Object(goals.collect())).contradiction(), None, "{:?}", level);
    }
}
