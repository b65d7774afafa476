//! The dungeon's levels and its game.

use std::collections::HashSet;

use levelsmith::DungeonAction::*;
use levelsmith::{
    Dungeon, DungeonEnding, DungeonSolver, GenerateOptions, Generator, Level, Problem,
};
use proptest::prelude::*;

use crate::assert_says;

fn with(controls: &[(&str, f64)]) -> Generator {
    let set = |generator: Generator, &(name, value): &(&str, f64)| {
        generator.with_control(name, value).unwrap()
    };
    controls.iter().fold(Generator::builtin("dungeon").unwrap(), set)
}

fn sized(width: usize, height: usize) -> GenerateOptions {
    let mut options = GenerateOptions::default();
    options.size = Some((width, height));
    options
}

fn levels(generator: &Generator, count: usize) -> Vec<Level> {
    generator
        .generate_batch(0, count, &sized(15, 15))
        .unwrap()
        .into_iter()
        .map(|made| made.level)
        .collect()
}

fn mean(generator: &Generator, metric: &str) -> f64 {
    let value =
        |level| generator.problem().evaluate(level).unwrap().metric(metric).unwrap().value.unwrap();
    levels(generator, 200).iter().map(value).sum::<f64>() / 200.0
}

fn count(level: &Level, tile: u8) -> usize {
    level.tiles().iter().filter(|&&it| it == tile).count()
}

fn game(rows: &[&str]) -> Dungeon {
    Dungeon::new(&Problem::builtin("dungeon").unwrap().level_from_rows(rows).unwrap(), 1).unwrap()
}

proptest! {
    #[test]
    fn every_level_is_walled_connected_and_finished_by_the_script(
        seed: u64, across in 2..16_usize, down in 2..16_usize, clustering in 0..3_u8,
        shares in prop::array::uniform3(0.0..=1.0_f64),
    ) {
        let (width, height) = (2 * across + 1, 2 * down + 1);
        let generator = with(&[("difficulty", shares[0]), ("cycle_bias", shares[1]), ("cluster_strength", shares[2]), ("clustering", clustering.into())]);
        let level = generator.generate(seed, &sized(width, height)).unwrap().level;
        prop_assert!(generator.problem().evaluate(&level).unwrap().valid);
        let is_inner = |cell: usize| (1..width - 1).contains(&(cell % width)) && (1..height - 1).contains(&(cell / width));
        prop_assert!(level.tiles().iter().enumerate().all(|(cell, &tile)| is_inner(cell) || tile == 1));
        prop_assert_eq!(DungeonSolver::scripted().playtest(&[level], 1, seed).unwrap().success_rate(), 1.0);
    }
}

#[test]
fn the_bias_removes_exactly_its_share_of_a_perfect_mazes_walls() {
    for clustering in ["pocket", "manhattan", "sigmoid"] {
        for (bias, inner_walls) in [(0.0, 68), (0.25, 51), (0.5, 34)] {
            let generator = with(&[("cycle_bias", bias), ("hazards", 4.0)])
                .with_choice("clustering", clustering)
                .unwrap();
            assert!(
                levels(&generator, 100)
                    .iter()
                    .all(|it| count(it, 1) == 56 + inner_walls && count(it, 2) == 4)
            );
        }
    }
    assert_eq!(mean(&with(&[("cycle_bias", 1.0), ("hazards", 0.0)]), "openness"), 1.0);
}

#[test]
fn clustering_opens_a_level_up_and_difficulty_closes_it() {
    let openness = |kind, strength| {
        mean(&with(&[("clustering", kind), ("cluster_strength", strength)]), "openness")
    };
    let all = [openness(0.0, 0.0), openness(1.0, 1.0), openness(2.0, 1.0)];
    assert!(all.is_sorted() && openness(0.0, 1.0) > all[0], "{all:?}");
    for metric in ["path", "key_distance", "enemies", "hazards"] {
        assert!(
            [0.0, 0.5, 1.0]
                .map(|it| mean(&with(&[("difficulty", it)]), metric))
                .is_sorted_by(|a, b| a < b),
            "{metric}"
        );
    }
}

#[test]
fn counts_and_the_keys_distance_hold_at_their_limits() {
    let generator = with(&[("cycle_bias", 1.0), ("hazards", 0.0), ("key_distance", 24.0)]);
    assert_eq!(mean(&generator, "key_distance"), 24.0);
    let crowded = with(&[("hazards", 72.0), ("enemies", 20.0), ("treasure", 41.0)]);
    assert!(
        levels(&crowded, 200)
            .iter()
            .all(|it| [2, 3, 4, 5, 6, 7].map(|tile| count(it, tile)) == [72, 1, 1, 1, 20, 41])
    );
    assert!(with(&[]).generate(1, &sized(255, 255)).unwrap().is_valid());
}

#[test]
fn a_seed_gives_the_same_dungeon_also_edit_by_edit() {
    let (generator, all) = (with(&[]), levels(&with(&[]), 100));
    assert_eq!(
        crc32fast::hash(&Vec::from_iter(all.iter().flat_map(|it| it.tiles().to_vec()))),
        809332413
    );
    let mut animation = generator.animate(3, &sized(15, 15)).unwrap();
    assert!(animation.by_ref().count() > 48 && *animation.level() == all[3]);
}

#[test]
fn a_distinct_batch_skips_repeats_and_says_when_it_runs_out() {
    let (generator, mut options) = (with(&[("difficulty", 0.0)]), sized(5, 5));
    let different = |options: &_| {
        HashSet::<Level>::from_iter(
            generator.generate_batch(0, 200, options).unwrap().into_iter().map(|it| it.level),
        )
        .len()
    };
    assert!(different(&options) < 200);
    options.distinct = true;
    assert_eq!(different(&options), 200);
    assert_says(generator.generate_batch(0, 5000, &options), &["only repeats"]);
}

#[test]
fn search_mends_a_maze_for_a_metric_and_keeps_its_border() {
    let generator = with(&[("path", 60.0)]);
    assert!((54.0..=66.0).contains(&mean(&generator, "path")));
    assert!(levels(&generator, 20).iter().all(|level| level.tiles()[..16] == [1; 16]));
}

#[test]
fn mistakes_are_named() {
    let generator = with(&[]);
    assert_says(generator.with_control("cycle_bais", 0.0), &["\"cycle_bias\""]);
    assert_says(generator.with_control("difficulty", f64::NAN), &["0 to 1"]);
    assert_says(generator.with_control("enemies", f64::INFINITY), &["whole number"]);
    assert_says(generator.with_choice("clustering", "pockets"), &["\"pocket\""]);
    assert_says(generator.generate(0, &sized(14, 15)), &["14x15", "odd"]);
    assert_says(with(&[("enemies", 3.0)]).generate(0, &sized(5, 5)), &["enemies", "larger"]);
    assert_says(
        DungeonSolver::from_bytes(include_bytes!("../../models/tracks/racing.solver.onnx")),
        &["not a dungeon's"],
    );
}

#[test]
fn the_door_opens_only_to_the_key() {
    let mut game = game(&["@D$K", "####", "####", "####"]);
    [Right, Right, Right].into_iter().for_each(|action| game.act(action).unwrap());
    assert_eq!((game.has_key(), game.ending(), game.score()), (true, None, 35));
    [Left, Left].into_iter().for_each(|action| game.act(action).unwrap());
    assert_eq!((game.ending(), game.score()), (Some(DungeonEnding::Escaped), 135 + 100 * 16 / 21));
    assert_says(game.act(Up), &["over"]);
}

#[test]
fn a_shot_hits_everything_in_line_up_to_a_wall() {
    let mut game = game(&["@E.E$E#E", "KD######"]);
    game.act(ShootRight).unwrap();
    assert_eq!((count(&game.level(), 6), count(&game.level(), 7), game.score()), (1, 1, 15));
}

#[test]
fn the_largest_level_can_be_played_when_it_is_full_of_enemies() {
    let (top, wall, crowd) = (format!("@KD{}", "#".repeat(253)), "#".repeat(256), "E".repeat(256));
    let mut game = game(&[vec![&*top, &wall], vec![&*crowd; 254]].concat());
    let began = std::time::Instant::now();
    (0..300).for_each(|_| game.act(ShootUp).unwrap());
    assert!(count(&game.level(), 6) == 254 * 256 && began.elapsed().as_secs() < 30);
}

#[test]
fn hazards_enemies_and_the_clock_end_a_game() {
    for (rows, action, ending) in [
        (["X@#K", "###D"], Left, DungeonEnding::Died),
        (["#@#K", "###D"], Left, DungeonEnding::TimedOut),
        (["E.@#K...............", "####D..............."], ShootUp, DungeonEnding::Died),
    ] {
        let mut game = game(&rows);
        while game.ending().is_none() {
            game.act(action).unwrap();
        }
        assert_eq!(
            (game.ending(), game.health() == 0),
            (Some(ending), ending == DungeonEnding::Died)
        );
    }
}

#[test]
fn the_built_in_solver_is_far_above_chance() {
    let levels = levels(&with(&[]), 200);
    let [trained, random] = [DungeonSolver::builtin().unwrap(), DungeonSolver::random()]
        .map(|it| it.playtest(&levels, 1, 0).unwrap().success_rate());
    assert!(trained > 0.9 && random < 0.1, "{trained} {random}");
}
