//! The metrics of where things lie, and of who holds them.

use levelsmith::{Level, Problem};
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::{assert_says, evaluate, problem, problem_file};

fn of(metric: Value) -> Problem {
    problem((5, 5), json!({ "it": metric }), json!({ "it": { "min": 0 } }))
}

#[test]
fn each_measures_as_worked_out() {
    let beside =
        |side| json!({ "type": "adjacency", "tiles": "c", "next_to": "wall", "side": side });
    let position = |axis| json!({ "type": "position", "tiles": "c", "axis": axis });
    let size = |which| json!({ "type": "region_size", "tiles": "wall", "of": which });
    let distance = json!({ "type": "distance", "from": "a", "to": "c" });
    let land = json!({ "type": "territory", "from": ["a", "b"], "to": "floor", "over": "floor" });
    let mirror = json!({ "type": "symmetry", "mirror": "left_right", "swap": [["a", "b"]] });
    for (metric, rows, value, cells) in [
        (beside("below"), "c#c/#..", Some(1.0), &[(0, 0)][..]),
        (beside("left"), "c#c/#..", Some(1.0), &[(2, 0)]),
        (beside("right"), "c#c/#..", Some(1.0), &[(0, 0)]),
        (beside("above"), "c#c/#..", Some(0.0), &[]),
        (position("x"), "..c../....c", Some(0.75), &[(2, 0), (4, 1)]),
        (position("y"), "..c../....c", Some(0.5), &[(2, 0), (4, 1)]),
        (position("y"), "c", Some(0.0), &[(0, 0)]),
        (position("x"), "...", None, &[]),
        (size("largest"), "##.#/#..#", Some(3.0), &[(0, 0), (1, 0), (0, 1)]),
        (size("smallest"), "##.#/#..#", Some(2.0), &[(3, 0), (3, 1)]),
        (size("smallest"), "##.#/#...", Some(1.0), &[(3, 0)]),
        (size("largest"), "....", Some(0.0), &[]),
        (distance.clone(), "a#...c/##..../...c..", Some(3.0), &[(0, 0), (3, 2)]),
        (distance, "a..", None, &[]),
        (land.clone(), "..a...b", Some(2.0), &[(0, 0), (1, 0), (3, 0)]),
        (land.clone(), ".#a#b.", Some(1.0), &[(5, 0)]),
        (land, "a..", None, &[]),
        (mirror.clone(), "a#b", Some(1.0), &[]),
        (mirror, "a##a", Some(0.5), &[(0, 0), (3, 0)]),
    ] {
        let report = evaluate(&of(metric.clone()), rows).metrics.remove(0);
        assert_eq!((report.value, &report.cells[..]), (value, cells), "{metric} {rows}");
    }
}

#[test]
fn a_swap_must_be_unambiguous() {
    for (key, value, words) in [
        ("swap", json!([["a", "b"], ["b", "c"]]), "only one other"),
        ("tiles", json!("wall"), "cannot go with"),
    ] {
        let mut metric = json!({ "type": "symmetry", "mirror": "half_turn", "swap": [["a", "b"]] });
        metric[key] = value;
        let file = problem_file((5, 5), json!({ "it": metric }), json!({ "it": { "min": 1 } }));
        assert_says(Problem::parse(file.to_string()), &[words]);
    }
}

#[test]
fn search_makes_a_mirrored_map_for_two() {
    let metrics = json!({
        "mirror": { "type": "symmetry", "mirror": "half_turn", "swap": [["a", "b"]] },
        "apart": { "type": "distance", "from": "a", "to": "b" },
        "clump": { "type": "region_size", "tiles": "wall", "of": "largest" },
    });
    let goals = json!({ "mirror": { "equals": 1 }, "apart": { "min": 8 }, "clump": { "min": 2, "max": 5 } });
    let generator = levelsmith::Generator::search(&problem((10, 8), metrics, goals));
    for made in generator.generate_batch(0, 10, &Default::default()).unwrap() {
        let place = |tile| made.level.tiles().iter().position(|&it| it == tile).unwrap();
        assert!(made.is_valid() && place(2) + place(3) == 79);
    }
}

proptest! {
    #[test]
    fn territory_agrees_with_each_cells_own_distances(
        mut tiles in prop::collection::vec(prop_oneof![3 => Just(0), 1 => Just(1)], 30), a in 0..15_usize, b in 15..30_usize,
    ) {
        (tiles[a], tiles[b]) = (2, 3);
        let value = |metric, tiles| of(metric).evaluate(&Level::new(6, 5, tiles).unwrap()).unwrap().metrics[0].value;
        let mut lead = 0.0_f64;
        for cell in (0..30).filter(|&cell| tiles[cell] == 0) {
            let mut marked = tiles.clone();
            marked[cell] = 4;
            let [from_a, from_b] = ["a", "b"].map(|from| {
                value(json!({ "type": "nearest", "from": from, "to": "c", "over": "open" }), marked.clone()).unwrap_or(99.0)
            });
            lead += f64::from(from_a < from_b) - f64::from(from_b < from_a);
        }
        let land = json!({ "type": "territory", "from": ["a", "b"], "to": "floor", "over": "open" });
        prop_assert_eq!(value(land, tiles), Some(lead.abs()));
    }
}
