//! Tracks: generating, files, playtests and live sessions.

use levelsmith::{
    GenerateOptions, Mishap, Player, PlayerInput, Shape, Solver, Track, TrackGenerator,
    TrackSession, track_names,
};
use serde_json::{Value, json};

use crate::assert_says;

/// Each game that this build can ride.
fn games() -> impl Iterator<Item = &'static str> {
    track_names().filter(|&game| cfg!(feature = "physics") || game != "motorbike")
}

fn set(game: &str, control: &str, value: f64) -> TrackGenerator {
    TrackGenerator::builtin(game).unwrap().with_control(control, value).unwrap()
}

fn batch(generator: &TrackGenerator, count: usize, raw: bool, threads: usize) -> Vec<Track> {
    let mut options = GenerateOptions::default();
    (options.raw, options.threads) = (raw, threads);
    generator.generate_batch(0, count, &options).unwrap()
}

fn parsed(track: &Track) -> Value {
    serde_json::from_str(&track.to_json()).unwrap()
}

fn read(game: &str, segments: Value) -> levelsmith::Result<Vec<Track>> {
    Track::read_all(game, json!({ "version": 1, "segments": segments }).to_string())
}

fn input(throttle: f32, steer: f32, jump: bool) -> Option<PlayerInput> {
    let mut input = PlayerInput::default();
    (input.throttle, input.steer, input.jump) = (throttle, steer, jump);
    Some(input)
}

/// Every state of the player in that many steps, up to the first mishap.
fn ride(
    session: &mut TrackSession,
    input: Option<PlayerInput>,
    steps: usize,
) -> (Vec<Player>, Option<Mishap>) {
    let mut states = Vec::new();
    for _ in 0..steps {
        if let Some(mishap) = session.step(input).unwrap() {
            return (states, Some(mishap));
        }
        states.push(session.player());
    }
    (states, None)
}

#[test]
fn checked_tracks_are_finished_even_at_the_hardest() {
    for game in games() {
        assert!(batch(&set(game, "difficulty", 1.0), 20, false, 0).iter().all(Track::is_valid));
    }
}

#[test]
fn a_seed_gives_the_same_track_on_any_threads_and_cpu() {
    for (game, pinned) in
        [("platformer", 614011364), ("racing", 300361970), ("motorbike", 2717859862)]
    {
        if games().any(|it| it == game) {
            let generator = TrackGenerator::builtin(game).unwrap();
            let hashes = [1, 3].map(|threads| {
                let tracks = batch(&generator, 6, false, threads);
                crc32fast::hash(String::from_iter(tracks.iter().map(Track::to_json)).as_bytes())
            });
            assert_eq!(hashes, [pinned; 2], "{game}");
        }
    }
}

#[test]
fn generators_keep_to_the_papers_ranges() {
    let ranges = [
        ("platformer", "distance", 5.0, 10.0),
        ("platformer", "angle", -180.0, 180.0),
        ("platformer", "size", 4.0, 6.0),
        ("platformer", "height", -2.0, 2.0),
        ("racing", "length", 20.0, 30.0),
        ("racing", "curve", -30.0, 30.0),
        ("racing", "height", -5.0, 5.0),
    ];
    for (game, key, least, most) in ranges {
        for generator in [set(game, "difficulty", 1.0), TrackGenerator::by_rule(game).unwrap()] {
            for track in batch(&generator, 5, true, 1) {
                for segment in parsed(&track)["segments"].as_array().unwrap() {
                    assert!((least..=most).contains(&segment[key].as_f64().unwrap()), "{segment}");
                }
            }
        }
    }
}

#[test]
fn difficulty_orders_the_solvers_success() {
    for game in games() {
        let [easy, middle, hard] = [0.0, 0.5, 1.0].map(|difficulty| {
            let generator = set(game, "difficulty", difficulty);
            let tracks = batch(&generator, 120, true, 0);
            generator.solver().playtest(&tracks, 1, 0).unwrap().success_rate()
        });
        assert!(easy > middle && middle > hard && hard > 0.0, "{game}: {easy} {middle} {hard}");
    }
}

#[test]
fn blocks_climb_to_a_goal_straight_above_the_start() {
    for track in batch(&set("platformer", "climb", 20.0), 10, false, 0) {
        let [x, y, z] = track.pieces().last().unwrap().end;
        assert!(track.is_valid() && x.hypot(z) <= 6.0 && (y - 20.0).abs() <= 1.5, "{x} {y} {z}");
    }
}

#[test]
fn a_road_passes_its_waypoints_and_misses_its_obstacles() {
    let (goals, [x, z, radius]) = ([[200.0f32, 0.0, 0.0], [350.0, 5.0, 90.0]], [110.0, 0.0, 12.0]);
    let site = json!({ "version": 1, "goals": goals, "obstacles": [[x, z, radius]] });
    let generator = set("racing", "difficulty", 0.3).with_site(site.to_string()).unwrap();
    for track in batch(&generator, 10, false, 0) {
        let edges = Vec::from_iter(track.pieces().iter().flat_map(|piece| piece.outline()));
        let nearest = |x: f32, z: f32| {
            edges.iter().map(|it| (it[0] - x).hypot(it[2] - z)).fold(f32::MAX, f32::min)
        };
        assert!(track.is_valid() && nearest(x, z) > radius - 0.5, "{}", nearest(x, z));
        assert!(goals.iter().all(|goal| nearest(goal[0], goal[2]) < 26.0));
    }
}

#[test]
fn a_goal_may_be_much_further_than_those_of_training() {
    for game in ["platformer", "racing"] {
        let site = r#"{"version": 1, "goals": [[700, 0, 250]]}"#;
        assert!(
            batch(&set(game, "difficulty", 0.0).with_site(site).unwrap(), 3, false, 0)
                .iter()
                .all(Track::is_valid),
            "{game}"
        );
    }
}

#[test]
fn a_site_that_cannot_be_crossed_gives_an_invalid_track() {
    let site = json!({ "version": 1, "goals": [[300, 0, 0]], "obstacles": [[300, 0, 100]] });
    let generator = set("racing", "difficulty", 0.0).with_site(site.to_string()).unwrap();
    let tracks = batch(&generator, 1, false, 1);
    assert!(!tracks[0].is_valid() && parsed(&tracks[0])["complete"] == false);
    assert_says(set("platformer", "climb", 0.0).with_site(site.to_string()), &["obstacles"]);
    assert_says(generator.with_site(r#"{"version": 1}"#), &["no goal"]);
}

#[test]
fn air_time_is_a_second_dial() {
    let [low, high] = [0.0, 1.0].map(|air_time| {
        let generator = set("racing", "air_time", air_time);
        generator.solver().playtest(&batch(&generator, 60, true, 0), 1, 0).unwrap().air_time
    });
    assert!(high > 1.5 * low, "{low} {high}");
}

#[test]
fn a_file_reads_back_as_the_same_pieces() {
    for game in games() {
        let tracks = batch(&set(game, "difficulty", 0.5), 3, false, 1);
        let lines = Vec::from_iter(tracks.iter().map(Track::to_json));
        for file in [lines.join("\r\n"), format!("\u{feff}[\n{}\n]", lines.join(",\n"))] {
            let read = Track::read_all(game, file).unwrap();
            assert!(read.iter().map(Track::pieces).eq(tracks.iter().map(Track::pieces)));
        }
    }
}

#[test]
fn a_playtest_names_the_segment_that_cannot_be_passed() {
    let step = |distance| json!({ "distance": distance, "size": 5 });
    let tracks = read("platformer", json!([step(6), step(6), step(30), step(6)])).unwrap();
    let test = Solver::builtin("platformer").unwrap().playtest(&tracks, 20, 0).unwrap();
    let there = test.failures.iter().filter(|it| it.0.1 == 2).map(|it| it.1).sum::<usize>();
    assert!(test.success_rate() == 0.0 && there >= 18, "{test:?}");
    assert!(test.interval().0 == 0.0 && (0.1..0.2).contains(&test.interval().1));
}

#[test]
fn mistakes_are_named() {
    let (racing, driver) = (set("racing", "difficulty", 0.0), Solver::builtin("racing").unwrap());
    assert_says(TrackGenerator::builtin("rasing"), &["\"racing\""]);
    assert_says(racing.with_control("dificulty", 0.0), &["\"difficulty\""]);
    assert_says(racing.with_control("difficulty", f64::NAN), &["0 to 1"]);
    assert_says(TrackGenerator::from_bytes(driver.to_bytes()), &["not racing's generator"]);
    assert_says(Solver::from_bytes(include_bytes!("../../models/zelda.onnx")), &["not a track's"]);
    assert_says(set("platformer", "climb", 0.0).with_solver(&driver), &["plays racing"]);
    assert_says(driver.playtest(&[], 1, 0), &["0 rides"]);
    assert_says(read("racing", json!([{ "lenght": 20 }])), &["\"length\""]);
    assert_says(read("racing", json!([{ "length": 0 }])), &["length", "10"]);
    assert_says(read("motorbike", json!([{ "shape": "cirle", "size": 3 }])), &["\"circle\""]);
    assert_says(Track::read_all("racing", r#"{"version": 2}"#), &["version 2", "update"]);
}

#[test]
fn a_session_goes_on_past_its_goals_and_follows_the_player() {
    for game in track_names() {
        let mut session = set(game, "difficulty", 0.5).session(4);
        let mut player = Player::default();
        for _ in 0..500 {
            player.position = session.pieces()[session.pieces().len().saturating_sub(4)].end;
            let piece = session.next_piece(&player).unwrap();
            assert!(piece.outline().as_flattened().iter().all(|it| it.is_finite()));
            assert_eq!(session.pieces().last(), Some(&piece));
        }
        session.report(false);
        assert_eq!(session.control("difficulty").unwrap(), 0.5);
        session.follow_player(true);
        [false, true].into_iter().for_each(|has_passed| session.report(has_passed));
        assert!((session.control("difficulty").unwrap() - 0.36).abs() < 1e-6);
        player.spin = f32::INFINITY;
        assert_says(session.next_piece(&player), &["finite"]);
    }
}

#[test]
fn a_change_of_difficulty_holds_from_the_next_piece() {
    for game in games() {
        let mut session = set(game, "difficulty", 0.0).session(1);
        let mut mishaps = |difficulty| {
            session.set_control("difficulty", difficulty).unwrap();
            (0..12_000).filter(|_| session.step(None).unwrap().is_some()).count()
        };
        let (easy, hard) = (mishaps(0.0), mishaps(1.0));
        assert!(hard > easy + 3 && session.passed() > 200, "{game}: {easy} {hard}");
    }
}

#[test]
fn the_runner_jumps_lands_and_falls() {
    let mut session = set("platformer", "difficulty", 0.0).session(1);
    session.step(input(0.0, 0.0, true)).unwrap();
    let (states, mishap) = ride(&mut session, input(0.0, 0.0, false), 400);
    let top = states.iter().map(|it| it.position[1]).fold(0.0, f32::max);
    assert!((2.5..3.0).contains(&top) && states[399].is_grounded && mishap.is_none(), "{top}");
    assert_eq!(ride(&mut session, input(-1.0, 0.0, false), 400).1, Some(Mishap::Fell));
    assert_eq!(session.player().position, [0.0; 3]);
}

#[test]
fn the_car_slides_when_it_turns_at_speed() {
    let mut session = set("racing", "difficulty", 0.0).session(1);
    ride(&mut session, None, 120);
    let (states, mishap) = ride(&mut session, input(1.0, 1.0, false), 200);
    let slip = |it: &Player| (it.heading - it.velocity[2].atan2(it.velocity[0])).sin();
    assert!(mishap == Some(Mishap::Fell) && states.iter().any(|it| slip(it) > 0.15));
}

#[test]
#[cfg(feature = "physics")]
fn the_bike_rests_on_its_springs_and_can_crash_on_its_riders_head() {
    let mut session = set("motorbike", "difficulty", 0.0).session(1);
    let (states, mishap) = ride(&mut session, input(0.0, 0.0, false), 60);
    assert!(mishap.is_none() && states[59].is_grounded && states[59].velocity[1].abs() < 0.05);
    assert_eq!(ride(&mut session, input(1.0, -1.0, false), 90).1, Some(Mishap::Crashed));
}

#[test]
fn the_heuristic_and_the_generator_use_all_four_shapes() {
    for generator in
        [TrackGenerator::by_rule("motorbike").unwrap(), set("motorbike", "difficulty", 0.5)]
    {
        let mut session = generator.session(1);
        while session.pieces().len() < 200 {
            let mut player = Player::default();
            player.position = session.pieces()[session.pieces().len() - 4].start;
            session.next_piece(&player).unwrap();
        }
        for shape in [Shape::Rectangle, Shape::Circle, Shape::Square, Shape::Ramp] {
            assert!(session.pieces().iter().any(|piece| piece.shape == shape), "{shape:?}");
        }
    }
}
