//! The dungeon's levels and its game.

use std::collections::HashSet;

use levelsmith::DungeonAction::*;
use levelsmith::{
    Dungeon, DungeonEnding, DungeonSolver, GenerateOptions, Generator, Level, Origin, Problem,
};
use proptest::prelude::*;
use serde_json::{Value, json};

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

const EXACT: [(&str, f64); 4] =
    [("hazards", 10.0), ("enemies", 7.0), ("treasure", 12.0), ("key_distance", 20.0)];

/// The names of those of `EXACT` that a level misses.
fn missed(problem: &Problem, level: &Level) -> Vec<&'static str> {
    let evaluation = problem.evaluate(level).unwrap();
    let is_missed = |&(name, set): &(&str, f64)| {
        let value = evaluation.metric(name).unwrap().value;
        value != Some(set) && !(name == "key_distance" && value > Some(set))
    };
    EXACT.into_iter().filter(is_missed).map(|control| control.0).collect()
}

#[test]
fn exact_controls_hold_through_every_kind_of_repair() {
    let (exact, other) = (with(&EXACT), levels(&with(&[]), 1).remove(0));
    let pins = (0..225).map(|cell| if (105..115).contains(&cell) { 1 } else { Level::FREE });
    for generator in [
        exact.with_control("openness", 0.5),
        exact.with_control("path", 60.0),
        exact.with_pins(&Level::new(15, 15, pins.collect()).unwrap()),
        exact.with_repair(&other),
    ] {
        for made in generator.unwrap().generate_batch(0, 6, &sized(15, 15)).unwrap() {
            assert!(made.is_valid(), "{made:?}");
            assert_eq!(missed(exact.problem(), &made.level), [""; 0]);
        }
    }
}

#[test]
fn an_exact_control_that_cannot_hold_is_reported() {
    let other = levels(&with(&[]), 1).remove(0);
    let generator = with(&EXACT).with_region(&other, (1, 1), (2, 1)).unwrap();
    let made = generator.generate(0, &sized(15, 15)).unwrap();
    let metrics = generator.problem().evaluate(&made.level).unwrap().metrics;
    let mut reported = Vec::from_iter(made.missed_controls.iter().map(|&it| &*metrics[it].name));
    reported.sort_by_key(|name| EXACT.iter().position(|control| control.0 == *name));
    assert_eq!(reported, missed(generator.problem(), &made.level));
    let shortfall = generator.shortfall(&made).unwrap();
    assert!(
        shortfall.contains("hazards (exactly 10)") && shortfall.contains("No level can"),
        "{shortfall}"
    );
}

#[test]
fn a_goal_that_only_the_border_rules_out_is_called_impossible() {
    let generator = with(&[("path", 28.0)]);
    let shortfall = generator.shortfall(&generator.generate(0, &sized(5, 5)).unwrap()).unwrap();
    assert!(shortfall.contains("cannot be over 20"), "{shortfall}");
}

fn copy(change: impl FnOnce(&mut Value)) -> Generator {
    let mut file = serde_json::from_str(include_str!("../../problems/dungeon.json")).unwrap();
    change(&mut file);
    Generator::for_problem(&Problem::parse(file.to_string()).unwrap())
}

#[test]
fn a_copy_of_the_problem_gets_mazes_that_meet_its_own_goals() {
    let usual = levels(&with(&[]), 20);
    assert_eq!(levels(&copy(|file| file["name"] = json!("mine")), 20), usual);
    let larger = copy(|file| file["size"]["width"] = json!(21)).generate(0, &Default::default());
    assert_eq!(larger.unwrap(), with(&[]).generate(0, &sized(21, 15)).unwrap());

    let (long, mut options) =
        (copy(|file| file["goals"]["path"]["min"] = json!(26)), sized(15, 15));
    let checked = long.generate_batch(0, 20, &options).unwrap();
    options.raw = true;
    for (made, raw) in checked.iter().zip(long.generate_batch(0, 20, &options).unwrap()) {
        assert!(made.is_valid() && long.problem().evaluate(&made.level).unwrap().valid);
        assert_eq!(raw.is_valid(), long.problem().evaluate(&raw.level).unwrap().valid);
        assert_eq!(made.origin, if raw.is_valid() { Origin::Maze } else { Origin::Repair });
    }
    assert_eq!(
        HashSet::<bool>::from_iter(checked.iter().map(|it| it.origin == Origin::Maze)).len(),
        2
    );
}

#[test]
fn search_serves_a_copy_wherever_no_maze_can() {
    for (generator, options) in [
        (copy(|file| file["size"]["width"] = json!(16)), GenerateOptions::default()),
        (copy(|_| ()), sized(8, 8)),
        (copy(|file| file["tiles"].as_array_mut().unwrap().swap(0, 1)), sized(15, 15)),
        // The border alone has more walls.
        (
            copy(|file| {
                file["metrics"]["walls"] = json!({ "type": "count", "tiles": "wall" });
                file["goals"]["walls"] = json!({ "max": 40 });
            }),
            sized(15, 15),
        ),
    ] {
        let made = generator.generate(3, &options).unwrap();
        assert!(made.is_valid());
        assert_eq!(made, Generator::search(generator.problem()).generate(3, &options).unwrap());
    }
    let hazardous = copy(|_| ()).with_control("hazards", 20.0).unwrap();
    assert_eq!(count(&hazardous.generate(0, &sized(12, 12)).unwrap().level, 2), 20);
    let hard = hazardous.with_control("difficulty", 1.0).unwrap();
    assert_says(hard.generate(0, &sized(12, 12)), &["12x12", "odd"]);
}

#[test]
fn a_copy_that_changes_a_controls_metric_is_not_misjudged() {
    let both = copy(|file| file["metrics"]["hazards"]["tiles"] = json!(["hazard", "enemy"]));
    let level = levels(&both.with_control("hazards", 4.0).unwrap(), 1).remove(0);
    assert_eq!(count(&level, 2) + count(&level, 6), 4);
    let none = copy(|file| _ = file["metrics"].as_object_mut().unwrap().remove("hazards"));
    let none = none.with_control("hazards", 4.0).unwrap();
    assert_eq!(count(&levels(&none, 1)[0], 2), 4);
    let long = none.with_control("path", 50.0).unwrap();
    assert_says(long.generate(0, &sized(15, 15)), &["\"hazards\"", "cannot be checked"]);
}

#[test]
fn mistakes_are_named() {
    let generator = with(&[]);
    assert_says(generator.with_control("cycle_bais", 0.0), &["\"cycle_bias\""]);
    assert_says(generator.with_control("difficulty", f64::NAN), &["0 to 1"]);
    assert_says(generator.with_control("enemies", f64::INFINITY), &["whole number"]);
    assert_says(generator.with_choice("clustering", "pockets"), &["\"pocket\""]);
    let mending = with(&[("cycle_bias", 0.5)]).with_repair(&levels(&generator, 1)[0]).unwrap();
    assert_says(mending.generate(0, &sized(15, 15)), &["\"cycle_bias\" has no effect"]);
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
    let (top, crowd) = (format!("@KD{}", "#".repeat(253)), "E".repeat(256));
    let (hole, wall) = (format!("#.{}", "#".repeat(254)), "#".repeat(256));
    let enemies = |game: &Dungeon| count(&game.level(), 6);

    let mut waiting = game(&[vec![&*top, &wall, &".".repeat(256)], vec![&*crowd; 253]].concat());
    (0..300).for_each(|_| waiting.act(ShootUp).unwrap());
    assert_eq!((enemies(&waiting), waiting.ending()), (253 * 256, None));
    assert!(waiting.level().tiles()[512..768].contains(&6), "none has stepped into the free row");

    let mut fighting = game(&[vec![&*top, &hole], vec![&*crowd; 254]].concat());
    fighting.act(Right).unwrap();
    fighting.act(ShootDown).unwrap();
    // One may have stepped into the hole, and another into its place.
    let killed = 254 * 256 - enemies(&fighting);
    assert!((253..=255).contains(&killed), "{killed}");
    assert_eq!(fighting.score() as usize, 25 + 5 * killed);
    fighting.act(Right).unwrap();
    assert_eq!(fighting.ending(), Some(DungeonEnding::Escaped));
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
