//! Each metric on small cases, and against plain reference code on random levels.

use std::collections::BTreeMap;

use levelsmith::{Level, MetricStatus, Problem};
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::{evaluate, problem};

fn every_metric() -> Problem {
    let metrics = json!({
        "count": { "type": "count", "tiles": ["wall", "c"] },
        "share": { "type": "share", "tiles": "wall" },
        "regions": { "type": "regions", "tiles": "open" },
        "longest": { "type": "longest_path", "tiles": "open" },
        "path": { "type": "path", "through": ["a", "b", "a"], "over": ["floor", "c"] },
        "cells": { "type": "path", "through": ["a", "b"], "over": "open", "unit": "cells" },
        "nearest": { "type": "nearest", "from": "a", "to": "c", "over": "floor" },
        "reach": { "type": "reachability", "from": ["a", "b"], "to": "c", "over": "floor" },
        "beside": { "type": "adjacency", "tiles": "floor", "next_to": "wall" },
        "ends": { "type": "dead_ends", "tiles": "open" },
        "openness": { "type": "openness", "tiles": "open" },
        "across": { "type": "symmetry", "mirror": "left_right" },
        "down": { "type": "symmetry", "mirror": "top_bottom", "tiles": "wall" },
        "turned": { "type": "symmetry", "mirror": "half_turn" },
    });
    problem(
        (5, 5),
        metrics,
        json!({ "count": { "max": 4 }, "longest": { "min": 9 }, "regions": { "equals": 2 } }),
    )
}

#[test]
fn a_small_level_measures_as_worked_out() {
    let evaluation = evaluate(&every_metric(), "a..#c/...#./c#b##");
    let report: Value = serde_json::from_str(&evaluation.to_json(false)).unwrap();
    let expected = json!({
        "count": 7, "share": 5.0 / 15.0, "regions": 2, "longest": 4, "path": 8, "cells": 5, "nearest": 2,
        "reach": 0.5, "beside": 4, "ends": 4, "openness": 0, "across": 7.0 / 15.0, "down": 11.0 / 15.0,
        "turned": 7.0 / 15.0,
    });
    assert_eq!(report, json!({ "valid": false, "metrics": expected }));
    let goals = evaluation.goals.iter().map(|goal| (goal.met, goal.missed_by, &*goal.wanted));
    let expected = [
        (false, Some(3.0), "at most 4"),
        (false, Some(-5.0), "at least 9"),
        (true, Some(0.0), "exactly 2"),
    ];
    assert_eq!(goals.collect::<Vec<_>>(), expected);
    let cells = |name| evaluation.metric(name).unwrap().cells.clone();
    assert_eq!(cells("nearest"), [(0, 0), (0, 1), (0, 2)]);
    assert_eq!(cells("regions"), [(4, 0), (4, 1)]);
    assert_eq!(cells("reach"), [(4, 0)]);
}

#[test]
fn a_metric_with_no_value_says_why() {
    let path = |rows| evaluate(&every_metric(), rows).metric("path").unwrap().clone();
    assert_eq!((path("a#b").status, path("a#b").value), (MetricStatus::Unreachable, None));
    assert_eq!(path("abb").status, MetricStatus::WrongCount);
    assert_eq!(path("abb").reason.unwrap(), "needs exactly 1 of b, found 2");
}

type Cell = (usize, usize);

struct Reference<'a>(&'a Level);

const FLOOR: &[u8] = &[0];
const WALL: &[u8] = &[1];
const OPEN: &[u8] = &[0, 2, 3, 4];

impl Reference<'_> {
    fn tile(&self, (row, column): Cell) -> u8 {
        self.0.tiles()[row * self.0.width() + column]
    }

    fn cells(&self, tiles: &[u8]) -> Vec<Cell> {
        let all =
            (0..self.0.tiles().len()).map(|cell| (cell / self.0.width(), cell % self.0.width()));
        all.filter(|&cell| tiles.contains(&self.tile(cell))).collect()
    }

    fn beside(&self, (y, x): Cell, tiles: &[u8]) -> Vec<Cell> {
        let near =
            [(y, x + 1), (y + 1, x), (y, x.wrapping_sub(1)), (y.wrapping_sub(1), x)].into_iter();
        near.filter(|&(y, x)| {
            y < self.0.height() && x < self.0.width() && tiles.contains(&self.tile((y, x)))
        })
        .collect()
    }

    fn distances(&self, start: Cell, over: &[u8]) -> BTreeMap<Cell, usize> {
        let (mut found, mut queue) =
            (BTreeMap::from([(start, 0)]), std::collections::VecDeque::from([start]));
        while let Some(cell) = queue.pop_front() {
            for near in self.beside(cell, over) {
                if !found.contains_key(&near) {
                    found.insert(near, found[&cell] + 1);
                    queue.push_back(near);
                }
            }
        }
        found
    }

    fn walk(&self, from: u8, to: u8, over: &[u8]) -> Option<usize> {
        let [start] = self.cells(&[from])[..] else { return None };
        let found = self.distances(start, &[over, &[to]].concat());
        self.cells(&[to]).iter().filter_map(|cell| found.get(cell).copied()).min()
    }

    fn regions_and_longest(&self) -> (usize, usize) {
        let (mut left, mut regions, mut longest) = (self.cells(OPEN), 0, 0);
        while let Some(&first) = left.first() {
            let region = self.distances(first, OPEN);
            let far = region.iter().rev().max_by_key(|it| it.1).unwrap().0;
            longest = longest.max(self.distances(*far, OPEN).into_values().max().unwrap());
            left.retain(|cell| !region.contains_key(cell));
            regions += 1;
        }
        (regions, longest)
    }

    fn values(&self) -> Vec<Option<f64>> {
        let (width, height) = (self.0.width(), self.0.height());
        let whole = |count: usize| Some(count as f64);
        let share = |part: usize, all: usize, of_none| {
            Some(if all == 0 { of_none } else { part as f64 / all as f64 })
        };
        let with_sides = |tiles, around, sides: &[usize]| {
            self.cells(tiles)
                .iter()
                .filter(|&&it| sides.contains(&self.beside(it, around).len()))
                .count()
        };
        let like = |mirror: &dyn Fn(Cell) -> Cell, class: fn(u8) -> u8| {
            let cells = self.cells(&[0, 1, 2, 3, 4]);
            share(
                cells
                    .iter()
                    .filter(|&&it| class(self.tile(it)) == class(self.tile(mirror(it))))
                    .count(),
                cells.len(),
                1.0,
            )
        };
        let starts = self.cells(&[2, 3]);
        let reached: Vec<_> =
            starts.iter().map(|&start| self.distances(start, &[0, 2, 3])).collect();
        let is_reached = |cell: &&Cell| {
            self.beside(**cell, OPEN)
                .iter()
                .any(|it| reached.iter().any(|all| all.contains_key(it)))
        };
        let (targets, one_b) = (self.cells(&[4]), self.cells(&[3]).len() == 1);
        let (regions, longest) = self.regions_and_longest();
        vec![
            whole(self.cells(&[1, 4]).len()),
            share(self.cells(WALL).len(), width * height, 0.0),
            whole(regions),
            whole(longest),
            self.walk(2, 3, &[0, 4]).filter(|_| one_b).and_then(|steps| whole(2 * steps)),
            self.walk(2, 3, OPEN).filter(|_| one_b).and_then(|steps| whole(steps + 1)),
            self.walk(2, 4, FLOOR).and_then(whole),
            share(targets.iter().filter(is_reached).count(), targets.len(), 1.0)
                .filter(|_| !starts.is_empty()),
            whole(with_sides(FLOOR, WALL, &[1, 2, 3, 4])),
            whole(with_sides(OPEN, OPEN, &[1])),
            share(
                with_sides(OPEN, OPEN, &[4]),
                width.saturating_sub(2) * height.saturating_sub(2),
                0.0,
            ),
            like(&|(y, x)| (y, width - 1 - x), |tile| tile),
            like(&|(y, x)| (height - 1 - y, x), |tile| u8::from(tile == 1)),
            like(&|(y, x)| (height - 1 - y, width - 1 - x), |tile| tile),
        ]
    }
}

fn levels(
    widths: std::ops::Range<usize>,
    heights: std::ops::Range<usize>,
) -> impl Strategy<Value = Level> {
    (widths, heights).prop_flat_map(|(width, height)| {
        let tiles = prop::collection::vec(
            prop_oneof![20 => Just(0), 9 => Just(1), 1 => Just(4)],
            width * height,
        );
        (tiles, 0..width * height, 0..width * height).prop_map(move |(mut tiles, a, b)| {
            (tiles[a], tiles[b]) = (2, 3);
            Level::new(width, height, tiles).unwrap()
        })
    })
}

proptest! {
    #[test]
    fn metrics_and_their_paths_match_the_reference(
        level in prop_oneof![4 => levels(1..26, 1..20), 1 => levels(60..70, 1..12), 1 => levels(250..257, 1..4)]
    ) {
        let (metrics, reference) = (every_metric().evaluate(&level).unwrap().metrics, Reference(&level));
        prop_assert_eq!(metrics.iter().map(|metric| metric.value).collect::<Vec<_>>(), reference.values());
        for path in metrics.iter().filter(|metric| metric.is_path && metric.value.is_some()) {
            let length = path.cells.len() - usize::from(path.name != "cells");
            prop_assert_eq!(Some(length as f64), path.value);
            for step in path.cells.windows(2) {
                prop_assert!(reference.beside((step[0].1, step[0].0), OPEN).contains(&(step[1].1, step[1].0)));
            }
        }
    }
}

#[test]
fn the_largest_grid_is_measured_exactly() {
    // One corridor winds through every other row.
    let is_wall = |x, y| y % 2 == 1 && x != if y % 4 == 1 { 255 } else { 0 };
    let tiles = (0..256 * 256).map(|cell| u8::from(is_wall(cell % 256, cell / 256))).collect();
    let evaluation = every_metric().evaluate(&Level::new(256, 256, tiles).unwrap()).unwrap();
    let value = |name| evaluation.metric(name).unwrap().value.unwrap();
    assert_eq!(
        [value("regions"), value("ends"), value("longest")],
        [1.0, 2.0, 128.0 * 257.0 - 1.0]
    );
}

#[test]
fn flips_rotations_and_alike_tiles_are_not_new_levels() {
    let count = |name, levels: &[&str]| {
        let problem = Problem::builtin(name).unwrap();
        problem
            .count_distinct(&problem.read_levels(levels.join("\n\n").replace('/', "\n")).unwrap())
    };
    assert_eq!(count("binary", &["##./.../...", ".../.../.##", "#../#../...", "##./.#./..."]), 1);
    assert_eq!(count("binary", &["##./.../...", ".../###/..."]), 2);
    assert_eq!(count("zelda", &["11..", "23..", "A1.."]), 2);
    assert_eq!(
        count("tower-defense", &["S==B..../........", "==B.TTTT/RRRRRRRR", "..S==B../........"]),
        2
    );
}
