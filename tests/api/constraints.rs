//! Controls, pins, repairs and other sizes.

use levelsmith::{GenerateOptions, Generated, Generator, Level, Origin, Problem, builtin_names};

use crate::assert_says;

fn made(generator: &Generator, count: usize, raw: bool) -> Vec<Generated> {
    let mut options = GenerateOptions::default();
    options.raw = raw;
    generator.generate_batch(0, count, &options).unwrap()
}

fn value(generator: &Generator, level: &Level, metric: &str) -> f64 {
    generator.problem().evaluate(level).unwrap().metric(metric).unwrap().value.unwrap_or(f64::NAN)
}

fn both(name: &str) -> [Generator; 2] {
    [Generator::builtin(name).unwrap(), Generator::search(&Problem::builtin(name).unwrap())]
}

/// Rows are parted by `/`.
fn pinned(generator: &Generator, rows: &str) -> (Level, Generator) {
    let pins = generator.problem().read_pins(rows.replace('/', "\n")).unwrap();
    (pins.clone(), generator.with_pins(&pins).unwrap())
}

fn keeps(pins: &Level, level: &Level) -> bool {
    pins.tiles().len() == level.tiles().len()
        && pins
            .tiles()
            .iter()
            .zip(level.tiles())
            .all(|(pin, tile)| [Level::FREE, *tile].contains(pin))
}

fn edits(one: &Level, other: &Level) -> usize {
    one.tiles().iter().zip(other.tiles()).filter(|(a, b)| a != b).count()
}

#[test]
fn checked_levels_land_on_any_control_declared_or_not() {
    for (name, metric, wanted) in [
        ("binary", "path", 75.0),
        ("zelda", "path", 31.0),
        ("zelda", "enemies", 5.0),
        ("zelda", "nearest_enemy", 11.0),
        ("sokoban", "moves", 27.0),
        ("tower-defense", "path", 88.0),
        ("tower-defense", "tower_sites", 100.0),
        ("tower-defense", "landed", 2.0),
    ] {
        for generator in both(name) {
            for made in made(&generator.with_control(metric, wanted).unwrap(), 4, false) {
                assert!(
                    made.is_valid() && generator.problem().evaluate(&made.level).unwrap().valid,
                    "{name} {metric}"
                );
                assert!((value(&generator, &made.level, metric) - wanted).abs() <= 0.1 * wanted);
            }
        }
    }
}

#[test]
fn the_network_alone_follows_its_controls() {
    for (name, values) in
        [("binary", [30.0, 80.0]), ("zelda", [16.0, 32.0]), ("tower-defense", [50.0, 90.0])]
    {
        let generator = Generator::builtin(name).unwrap();
        for wanted in values {
            let levels = made(&generator.with_control("path", wanted).unwrap(), 50, true);
            let is_near = |made: &&Generated| {
                (value(&generator, &made.level, "path") - wanted).abs() <= 0.1 * wanted
            };
            assert!(levels.iter().filter(is_near).count() >= 40, "{name} {wanted}");
            assert!(levels.iter().all(|made| made.origin == Origin::Policy && made.attempts == 1));
        }
    }
}

#[test]
fn difficulty_orders_how_many_ufos_land() {
    let generator = Generator::builtin("tower-defense").unwrap();
    let landed = [0.1, 0.6, 0.9].map(|difficulty| {
        let levels = made(&generator.with_control("difficulty", difficulty).unwrap(), 6, false);
        assert!(levels.iter().all(Generated::is_valid));
        levels.iter().map(|made| value(&generator, &made.level, "landed")).sum::<f64>()
    });
    assert!(landed.is_sorted_by(|a, b| a < b), "{landed:?}");
}

#[test]
fn a_map_with_nowhere_to_build_cannot_be_won() {
    let problem = Problem::builtin("tower-defense").unwrap();
    let evaluation =
        problem.evaluate(&problem.level_from_rows(&["S===B", "TTRTT"]).unwrap()).unwrap();
    assert_eq!(
        evaluation.metric("difficulty").unwrap().reason.as_deref(),
        Some("the scripted builder loses")
    );
    assert_eq!(evaluation.metric("landed").unwrap().value, Some(11.0));
}

#[test]
fn the_order_of_controls_does_not_matter_and_the_last_value_holds() {
    let zelda = Generator::builtin("zelda").unwrap();
    let set = |settings: &[(&str, f64)]| {
        let generator = settings
            .iter()
            .fold(zelda.clone(), |it, (name, value)| it.with_control(name, *value).unwrap());
        made(&generator, 3, false)
    };
    assert_eq!(
        set(&[("path", 20.0), ("enemies", 3.0)]),
        set(&[("path", 30.0), ("enemies", 3.0), ("path", 20.0)])
    );
}

#[test]
fn pins_are_never_changed() {
    let free = "?".repeat(25);
    let road = format!(
        "S{0}/{1}/{2}??????????===????????????/{2}{0}B",
        &free[1..],
        "??T??R".to_owned() + &free[6..],
        format!("{free}/").repeat(4)
    );
    for (name, rows) in [
        (
            "binary",
            "????????????/?####???????/?#..#???????/?#..????????/?####???????/????????????/????????????/??????????.#",
        ),
        (
            "zelda",
            "A??????????/???????????/????www????/????w+?????/????www????/???????????/??????????g",
        ),
        ("sokoban", "?????/?$???/??#??/?????/????@"),
        ("tower-defense", &road),
    ] {
        for generator in both(name) {
            let (pins, generator) = pinned(&generator, rows);
            assert!(
                made(&generator, 10, false)
                    .iter()
                    .all(|made| made.is_valid() && keeps(&pins, &made.level)),
                "{name}"
            );
            let random = Generator::random(generator.problem()).with_pins(&pins).unwrap();
            let unchecked = if generator.to_bytes().is_some() { &generator } else { &random };
            assert!(
                made(unchecked, 10, true).iter().all(|made| keeps(&pins, &made.level)),
                "{name}"
            );
            let mut animation = generator.animate(1, &GenerateOptions::default()).unwrap();
            while animation.next().is_some() {
                assert!(keeps(&pins, animation.level()));
            }
            assert_eq!(animation.level(), &animation.result().level);
        }
    }
}

#[test]
fn a_region_is_made_anew_and_the_rest_is_kept() {
    for name in builtin_names() {
        let generator = Generator::builtin(name).unwrap();
        let level = made(&generator, 1, false).remove(0).level;
        let (width, height) = (level.width() * 2 / 3, level.height() - 1);
        let remade =
            made(&generator.with_region(&level, (1, 1), (width, height)).unwrap(), 5, false);
        for made in &remade {
            let is_inside = |cell: usize| {
                (1..=width).contains(&(cell % level.width())) && cell >= level.width()
            };
            assert!(made.is_valid(), "{name}");
            assert!(
                (0..level.tiles().len())
                    .all(|cell| is_inside(cell) || made.level.tiles()[cell] == level.tiles()[cell])
            );
        }
        assert!(remade.iter().any(|made| edits(&made.level, &level) > 2), "{name}");
    }
}

#[test]
fn a_repair_needs_no_more_edits_than_the_damage() {
    for (name, lost) in [("binary", 0), ("zelda", 3), ("sokoban", 3), ("tower-defense", 1)] {
        let (generator, mut mended) = (Generator::builtin(name).unwrap(), 0);
        for good in made(&generator, 8, false) {
            let repair =
                |level: &Level| made(&generator.with_repair(level).unwrap(), 1, false).remove(0);
            assert_eq!(repair(&good.level).level, good.level);
            let mut tiles = good.level.tiles().to_vec();
            tiles
                .iter_mut()
                .filter(|tile| **tile == lost)
                .skip(usize::from(lost < 2) * 20)
                .take(2)
                .for_each(|tile| *tile = u8::from(lost == 0));
            let broken = Level::new(good.level.width(), good.level.height(), tiles).unwrap();
            let made = repair(&broken);
            assert!(
                made.is_valid() && edits(&made.level, &broken) <= edits(&good.level, &broken) + 1,
                "{name}"
            );
            mended += usize::from(made.level != broken);
        }
        assert!(mended > 0, "{name}");
    }
}

#[test]
fn what_is_impossible_fails_whatever_the_effort_and_names_the_goal() {
    let [binary, zelda, sokoban] =
        ["binary", "zelda", "sokoban"].map(|name| Generator::builtin(name).unwrap());
    let mut endless = GenerateOptions::default();
    endless.effort = 30_000;
    for (generator, words) in [
        (
            binary.with_control("path", 500.0).unwrap(),
            "\"path\" must be 450 to 550, but it cannot be over 146",
        ),
        (
            zelda.with_control("path", 5.0).unwrap(),
            "\"path\" is set to 5, but its goal is at least 16",
        ),
        (
            pinned(&binary, ".#??????/##??????/????????/????????/????????/???????.").1,
            "\"regions\" must be exactly 1",
        ),
        (pinned(&zelda, "A?????????A/???????????/???????????").1, "two of a tile"),
        (
            pinned(&zelda, "A1?????????/???????????/???????????").1,
            "\"nearest_enemy\" must be at least 4",
        ),
        (pinned(&zelda, "111111?????/???????????/???????????").1, "\"enemies\" must be 2 to 5"),
        (pinned(&zelda, "A????????w?/?????????ww/?????????wg").1, "cut off the way"),
        (pinned(&sokoban, "$????/?????/?????").1, "stuck in a corner"),
        (pinned(&sokoban, "@$.").1, "misses moves (at least 18)"),
    ] {
        let made = generator.generate(0, &endless).unwrap();
        let shortfall = generator.shortfall(&made).unwrap();
        assert!(!made.is_valid() && shortfall.contains(words), "{shortfall}");
    }
}

#[test]
fn bad_constraints_are_refused() {
    let zelda = Generator::builtin("zelda").unwrap();
    let (level, small) = (made(&zelda, 1, false).remove(0).level, pinned(&zelda, "A?/??").1);
    assert_says(zelda.with_control("pth", 20.0), &["Did you mean \"path\""]);
    for value in [f64::NAN, -1.0, 2.5, 1e300] {
        assert_says(zelda.with_control("enemies", value), &["cannot be set to"]);
    }
    assert_says(zelda.with_pins(&Level::new(1, 1, vec![8]).unwrap()), &["tile 8"]);
    assert_says(zelda.problem().read_pins("A?\n\n??"), &["2 levels"]);
    assert_says(zelda.with_region(&level, (8, 0), (4, 1)), &["does not fit"]);
    assert_says(small.with_repair(&level), &["one size"]);
    let mut options = GenerateOptions::default();
    (options.raw, options.size) = (true, Some((11, 7)));
    assert_says(small.generate(0, &options), &["pins or the level given are 2x2"]);
    assert_says(zelda.with_repair(&level).unwrap().generate(0, &options), &["no raw output"]);
    assert_eq!(
        zelda.problem().read_pins("2,?\r\n?,1").unwrap().tiles(),
        [2, Level::FREE, Level::FREE, 1]
    );
}

#[test]
fn one_model_serves_other_sizes_and_shapes() {
    for (name, size) in [
        ("binary", (32, 32)),
        ("binary", (64, 64)),
        ("binary", (40, 5)),
        ("zelda", (32, 32)),
        ("zelda", (5, 30)),
        ("sokoban", (7, 6)),
    ] {
        let (generator, mut options) =
            (Generator::builtin(name).unwrap(), GenerateOptions::default());
        options.size = Some(size);
        let made = generator.generate(1, &options).unwrap();
        assert!(
            made.is_valid() && made.origin != Origin::Search && made.level.width() == size.0,
            "{name} {size:?}"
        );
    }
}

#[test]
fn the_random_path_baseline_is_connected_but_unchecked() {
    let random = Generator::random(&Problem::builtin("tower-defense").unwrap());
    let levels = made(&random, 50, false);
    assert!(
        levels.iter().all(
            |made| made.origin == Origin::Random && value(&random, &made.level, "path") >= 20.0
        )
    );
    assert!(levels.iter().filter(|made| made.is_valid()).count() < 45);
}
