//! The metrics of side-on and two-player games, and their example problems.

use std::collections::BTreeSet;

use levelsmith::{GenerateOptions, Generator, Level, Problem};
use proptest::prelude::*;
use serde_json::json;

use crate::{evaluate, problem};

/// From `a` to `b`; `c` is spikes.
fn platformer(height: usize, reach: usize) -> Problem {
    let jumps = json!({ "type": "jumps", "from": "a", "to": "b", "over": "floor", "ground": "wall", "height": height, "reach": reach });
    problem((5, 5), json!({ "jumps": jumps }), json!({ "jumps": { "min": 1 } }))
}

#[test]
fn gaps_walls_ceilings_and_spikes_decide_the_jumps() {
    for (rows, jumps) in [
        ("a..b/####", Some(0.0)),
        ("a.../..../...b/####", Some(0.0)),
        ("...../a...b/#..##", Some(1.0)),
        ("......./a.....b/#....##", None),
        ("#####/a...b/#.###", None),
        ("......./a.....b/#cc#cc#", Some(2.0)),
        ("..b/.##/a##/###", Some(1.0)),
        ("..b/.##/.##/a##/###", None),
        ("b/./a/#", Some(1.0)),
        ("a.b/c##", None),
    ] {
        assert_eq!(evaluate(&platformer(2, 3), rows).metrics[0].value, jumps, "{rows}");
    }
}

#[test]
fn a_coin_counts_if_the_jump_that_takes_it_lands() {
    let coins = json!({ "type": "jump_reachability", "from": "a", "to": "b", "over": "floor", "ground": "wall", "height": 2, "reach": 3 });
    let game = problem((5, 5), json!({ "coins": coins }), json!({ "coins": { "equals": 1 } }));
    for (rows, share, missed) in [
        ("b/b/b/a/#", 2.0 / 3.0, &[(0, 0)][..]),
        (".b../a.../#..#", 1.0, &[]),
        (".b../a.../#...", 0.0, &[(1, 0)]),
        ("..../ab../#c.#", 0.0, &[(1, 1)]),
        ("a./#b/.b/.#", 1.0, &[]),
        ("a/#", 1.0, &[]),
    ] {
        let report = evaluate(&game, rows).metrics.remove(0);
        assert_eq!((report.value, &report.cells[..]), (Some(share), missed), "{rows}");
    }
}

/// By sets of places, with no queue.
fn fewest_jumps(level: &Level, height: isize, reach: isize) -> Option<usize> {
    let (width, rows) = (level.width() as isize, level.height() as isize);
    let tile = |x: isize, y: isize| {
        ((0..width).contains(&x) && (0..rows).contains(&y))
            .then(|| level.tiles()[(y * width + x) as usize])
    };
    let is_air = |x, y| matches!(tile(x, y), Some(0 | 2 | 3));
    let fall = |x, y| {
        (y..)
            .find(|&y| tile(x, y) == Some(3) || !is_air(x, y + 1))
            .filter(|&y| tile(x, y) == Some(3) || tile(x, y + 1) == Some(1))
            .map(|y| (x, y))
    };
    let moves = |(x, y): (isize, isize), rise: isize, reach: isize| {
        let is_clear = move |to: &isize| {
            (1..=rise).all(|up| is_air(x, y - up))
                && (x.min(*to)..=x.max(*to)).all(|x| is_air(x, y - rise))
        };
        (x - reach..=x + reach).filter(is_clear).filter_map(move |to| fall(to, y - rise))
    };
    let start = level.tiles().iter().position(|&it| it == 2)? as isize;
    let mut places = BTreeSet::from_iter(fall(start % width, start / width));
    (0..level.tiles().len()).find(|_| {
        for _ in level.tiles() {
            places.extend(Vec::from_iter(places.iter().flat_map(|&at| moves(at, 0, 1))));
        }
        let has_arrived = places.iter().any(|&(x, y)| tile(x, y) == Some(3));
        places.extend(Vec::from_iter(
            places.iter().flat_map(|&at| (1..=height).flat_map(move |rise| moves(at, rise, reach))),
        ));
        has_arrived
    })
}

proptest! {
    #[test]
    fn jumps_match_the_reference_and_their_way_is_unbroken(
        mut tiles in prop::collection::vec(prop_oneof![12 => Just(0), 5 => Just(1), 1 => Just(4)], 54),
        (start, end, height, reach) in (0..27_usize, 27..54_usize, 1..4_usize, 1..5_usize), is_upward: bool,
    ) {
        (tiles[start], tiles[end]) = if is_upward { (3, 2) } else { (2, 3) };
        let level = Level::new(9, 6, tiles).unwrap();
        let report = platformer(height, reach).evaluate(&level).unwrap().metrics.remove(0);
        prop_assert_eq!(report.value, fewest_jumps(&level, height as isize, reach as isize).map(|it| it as f64));
        if let [first, .., last] = report.cells[..] {
            prop_assert_eq!([first, last].map(|(x, y)| level.tiles()[9 * y + x]), [2, 3]);
            prop_assert!(report.cells.windows(2).all(|it| it[0].0.abs_diff(it[1].0) + it[0].1.abs_diff(it[1].1) == 1));
            prop_assert!(report.cells.iter().all(|(x, y)| ![1, 4].contains(&level.tiles()[9 * y + x])));
        }
        prop_assert_eq!(report.cells.is_empty(), report.value.is_none());
    }
}

#[test]
fn imbalance_is_the_lead_of_the_nearest_start() {
    let lead =
        json!({ "lead": { "type": "imbalance", "from": ["a", "b"], "to": "c", "over": "open" } });
    let duel = problem((5, 5), lead, json!({ "lead": { "equals": 0 } }));
    let values = ["a.c...b", "a.c#c.b", "a.c#..b", "a.c...."]
        .map(|rows| evaluate(&duel, rows).metrics[0].value);
    assert_eq!(values, [Some(2.0), Some(0.0), None, None]);
    assert_eq!(evaluate(&duel, "ac.b").metrics[0].cells, [(3, 0), (2, 0), (1, 0)]);
}

#[test]
fn the_examples_need_no_training() {
    for file in
        [include_str!("../../examples/cliffs.json"), include_str!("../../examples/duel.json")]
    {
        let made = Generator::search(&Problem::parse(file).unwrap()).generate_batch(
            0,
            30,
            &GenerateOptions::default(),
        );
        assert!(made.unwrap().iter().all(|level| level.is_valid()));
    }
}
