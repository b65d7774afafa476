//! Training hooks.

use std::ops::Range;
use std::path::Path;

use levelsmith::{
    Decisions, Generator, Policy, PolicyOptions, Resume, RuntimeOptions, Scene, SceneOptions,
};
use serde_json::{Value, json};

use crate::assert_says;

pub const AGENTS: u64 = 16;

/// A role that sees a sign at an odd scale, and should answer it with a choice and a value.
fn role() -> Value {
    json!({
        "observations": { "sign": 1, "noise": [1, 1, 2] },
        "branches": [2, 3],
        "continuous": 1,
        "learning": { "hidden": [16], "update_every": 512, "discount": 0.5, "learning_rate": 0.01 },
    })
}

pub fn description() -> Value {
    json!({ "version": 1, "roles": { "guesser": role() } })
}

pub fn open(description: &Value, change: impl FnOnce(&mut SceneOptions)) -> Scene {
    let mut options = SceneOptions::default();
    options.in_step = true;
    change(&mut options);
    Scene::open(description.to_string(), &options).unwrap()
}

fn keep_in(folder: &Path, resume: Resume) -> impl FnOnce(&mut SceneOptions) {
    move |options| (options.folder, options.resume) = (Some(folder.to_owned()), resume)
}

fn sign(frame: u64, agent: u64) -> u32 {
    ((frame * AGENTS + agent).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 63) as u32
}

pub fn observations(frame: u64) -> Vec<f32> {
    (0..AGENTS)
        .flat_map(|agent| [5000.0 + 100.0 * sign(frame, agent) as f32, agent as f32, 1.0])
        .collect()
}

fn score(frame: u64, agent: u64, discrete: &[u32], continuous: &[f32]) -> f32 {
    let (sign, agent) = (sign(frame, agent), agent as usize);
    f32::from(discrete[2 * agent] == sign) - (continuous[agent] - (sign as f32 - 0.5)).abs()
}

/// Episodes last five frames, and the best return is 5.
pub fn play(scene: &mut Scene, role: usize, frames: Range<u64>) {
    let (agents, mut decisions): (Vec<u64>, _) = ((0..AGENTS).collect(), Decisions::default());
    for frame in frames {
        scene.decide(role, &agents, &observations(frame), &[], &mut decisions).unwrap();
        let rewards: Vec<f32> = agents
            .iter()
            .map(|&it| score(frame, it, &decisions.discrete, &decisions.continuous))
            .collect();
        scene.reward(role, &agents, &rewards, &[]).unwrap();
        if frame % 5 == 4 {
            scene.end(role, &agents[..8]).unwrap();
            scene.interrupt(role, &agents[8..], &observations(frame + 1)[24..]).unwrap();
        }
    }
}

pub fn deterministic(model: &[u8], runtime: &RuntimeOptions) -> Policy {
    let mut options = PolicyOptions::default();
    options.deterministic = true;
    Policy::from_bytes(model, &options, runtime).unwrap()
}

fn shipped_score(model: &[u8]) -> f32 {
    let actions =
        deterministic(model, &RuntimeOptions::default()).act(&observations(3), &[], &[]).unwrap();
    (0..AGENTS).map(|agent| score(3, agent, &actions.discrete, &actions.continuous)).sum::<f32>()
        / AGENTS as f32
}

#[test]
fn a_mixed_action_is_learnt_and_the_model_takes_raw_observations() {
    let mut scene = open(&description(), |_| ());
    assert!(shipped_score(&scene.export(0, false).unwrap()) < 0.5);
    play(&mut scene, 0, 0..3000);
    assert!(scene.statistics(0).unwrap().mean_return > 4.0);
    let model = scene.export(0, false).unwrap();
    assert!(shipped_score(&model) > 0.9);
    assert_says(Generator::from_bytes(&model), &["Load it as a policy"]);
}

#[test]
fn a_worker_learns_too() {
    let mut scene = open(&description(), |options| options.in_step = false);
    let mut frame = 0;
    while scene.statistics(0).unwrap().updates < 100 {
        play(&mut scene, 0, frame..frame + 5);
        frame += 5;
    }
    assert!(shipped_score(&scene.export(0, false).unwrap()) > 0.8);
}

#[test]
fn the_best_model_survives_a_collapse() {
    let (mut scene, mut decisions) = (open(&description(), |_| ()), Decisions::default());
    play(&mut scene, 0, 0..2000);
    let agents: Vec<u64> = (0..AGENTS).collect();
    for frame in 0..3000 {
        scene.decide(0, &agents, &observations(frame), &[], &mut decisions).unwrap();
        let rewards: Vec<f32> = agents
            .iter()
            .map(|&it| -score(frame, it, &decisions.discrete, &decisions.continuous))
            .collect();
        scene.reward(0, &agents, &rewards, &[]).unwrap();
        scene.end(0, &agents).unwrap();
    }
    assert!(shipped_score(&scene.export(0, false).unwrap()) < 0.3);
    assert!(shipped_score(&scene.export(0, true).unwrap()) > 0.8);
}

#[test]
fn in_step_a_resumed_run_on_other_threads_ends_with_the_same_model() {
    let mut whole = open(&description(), |options| options.threads = 1);
    play(&mut whole, 0, 0..400);
    let folder = tempfile::tempdir().unwrap();
    for frames in [0..57, 57..203, 203..400] {
        play(&mut open(&description(), keep_in(folder.path(), Resume::MidEpisode)), 0, frames);
    }
    let mut resumed = open(&description(), keep_in(folder.path(), Resume::MidEpisode));
    assert!(resumed.export(0, false).unwrap() == whole.export(0, false).unwrap());
    assert_eq!(resumed.statistics(0).unwrap(), whole.statistics(0).unwrap());
    assert!(
        std::fs::read(folder.path().join("guesser.onnx")).unwrap()
            == whole.export(0, true).unwrap()
    );

    drop(resumed);
    let (mut other, mut options) = (description(), SceneOptions::default());
    other["roles"]["guesser"]["continuous"] = json!(2);
    keep_in(folder.path(), Resume::NewEpisodes)(&mut options);
    assert_says(
        Scene::open(other.to_string(), &options),
        &["scene.checkpoint", "\"guesser\" had continuous 1, not 2"],
    );
}

#[test]
fn refused_calls_name_the_place_and_leave_training_as_it_was() {
    let (mut clean, mut abused) = (open(&description(), |_| ()), open(&description(), |_| ()));
    play(&mut clean, 0, 0..100);
    play(&mut abused, 0, 0..42);
    let (mut decisions, six) = (Decisions::default(), [0.0; 6]);
    let mut decide = |agents: &[u64], seen: &[f32], allowed: &[bool]| {
        abused.decide(0, agents, seen, allowed, &mut decisions)
    };
    assert_says(
        decide(&[1, 99], &[0.0, 0.0, 0.0, 0.0, 0.0, f32::INFINITY], &[]),
        &["\"guesser\"", "agent 99: observation 2 is inf"],
    );
    assert_says(decide(&[1, 2], &six[1..], &[]), &["\"guesser\"", "5 values", "3 for each"]);
    assert_says(decide(&[1, 1], &six, &[]), &["agent 1 is listed twice"]);
    assert_says(
        decide(&[4], &six[3..], &[true, true, false, false, false]),
        &["agent 4: branch 1 is all masked"],
    );
    assert_says(decide(&[4], &six[3..], &[true]), &["masks have 1 values"]);
    assert_says(
        abused.reward(0, &[1, 2], &[9.0, f32::NAN], &[]),
        &["\"guesser\"", "agent 2: reward 1 is NaN"],
    );
    assert_says(abused.reward(0, &[1, 99], &[9.0, 9.0], &[]), &["agent 99", "no episode"]);
    assert_says(abused.reward(0, &[1], &[9.0], &[2]), &["ticket 2", "credit_delay"]);
    assert_says(abused.interrupt(0, &[1], &[f32::NAN; 3]), &["agent 1: observation 0"]);
    play(&mut abused, 0, 42..100);
    assert!(abused.export(0, false).unwrap() == clean.export(0, false).unwrap());
}

#[test]
fn enormous_numbers_leave_the_model_finite() {
    let (mut scene, mut decisions) = (open(&description(), |_| ()), Decisions::default());
    for frame in 0..2000 {
        let huge = if frame % 2 == 0 { f32::MAX } else { f32::MIN };
        scene.decide(0, &[0], &[huge; 3], &[], &mut decisions).unwrap();
        scene.reward(0, &[0, 0], &[huge; 2], &[]).unwrap();
        assert!(decisions.continuous[0].abs() <= 1.0);
    }
    assert!(shipped_score(&scene.export(0, false).unwrap()).is_finite());
}

#[test]
fn a_late_reward_teaches_only_if_it_reaches_its_own_decision() {
    let right_after = |uses_tickets: bool| {
        let mut description = description();
        description["roles"]["guesser"]["credit_delay"] = json!(2);
        description["roles"]["guesser"]["learning"]["discount"] = json!(0);
        let (mut scene, mut decisions) = (open(&description, |_| ()), Decisions::default());
        let (agents, mut due): (Vec<u64>, Vec<(Vec<f32>, _)>) = ((0..AGENTS).collect(), Vec::new());
        // Scrambled, so that a sign says nothing of the one two frames before.
        for frame in (0..1500_u64).map(|frame| frame.pow(3) % 100_003) {
            scene.decide(0, &agents, &observations(frame), &[], &mut decisions).unwrap();
            let rewards = agents
                .iter()
                .map(|&it| score(frame, it, &decisions.discrete, &decisions.continuous));
            due.push((rewards.collect(), decisions.tickets.clone()));
            if due.len() > 2 {
                let (rewards, tickets) = due.remove(0);
                scene
                    .reward(0, &agents, &rewards, if uses_tickets { &tickets } else { &[] })
                    .unwrap();
            }
        }
        shipped_score(&scene.export(0, false).unwrap())
    };
    assert!(right_after(true) > 0.8 && right_after(false) < 0.6);
}

#[test]
fn agents_that_leave_are_forgotten_and_late_credit_counts_in_the_return() {
    let mut description = description();
    description["roles"]["guesser"]["credit_delay"] = json!(1);
    let (mut scene, mut decisions) = (open(&description, |_| ()), Decisions::default());
    for agent in 0..1000 {
        scene.decide(0, &[agent], &[0.0; 3], &[], &mut decisions).unwrap();
        scene.end(0, &[agent]).unwrap();
        scene.reward(0, &[agent], &[2.0], &decisions.tickets).unwrap();
        scene.remove(0, &[agent]).unwrap();
    }
    let now = scene.statistics(0).unwrap();
    assert_eq!((now.agents, now.episodes, now.updates, now.mean_return), (0, 1000, 1, 2.0));
}

#[test]
fn an_episode_counts_only_once_all_its_credit_is_in() {
    let mut description = description();
    description["roles"]["guesser"]["credit_delay"] = json!(1);
    let (mut scene, mut decisions) = (open(&description, |_| ()), Decisions::default());
    let (agents, mut earlier): (Vec<u64>, _) = ((0..300).collect(), Vec::new());
    for _ in 0..5 {
        scene.decide(0, &agents, &[0.0; 900], &[], &mut decisions).unwrap();
        let count = earlier.len();
        scene.reward(0, &agents[..count], &[1.0; 300][..count], &earlier).unwrap();
        scene.end(0, &agents).unwrap();
        earlier.clone_from(&decisions.tickets);
    }
    let now = scene.statistics(0).unwrap();
    assert_eq!((now.episodes, now.mean_return), (1200, 1.0));
}

#[test]
fn one_wild_observation_or_reward_does_no_lasting_harm() {
    let mut scene = open(&description(), |_| ());
    play(&mut scene, 0, 0..500);
    scene.decide(0, &[99], &[f32::MAX; 3], &[], &mut Decisions::default()).unwrap();
    scene.reward(0, &[99], &[-1e20], &[]).unwrap();
    scene.end(0, &[99]).unwrap();
    play(&mut scene, 0, 500..3000);
    assert!(shipped_score(&scene.export(0, false).unwrap()) > 0.9);
}

#[test]
fn a_folder_serves_one_scene_and_its_loss_is_reported_and_survived() {
    let parent = tempfile::tempdir().unwrap();
    let (folder, mut options) = (parent.path().join("run"), SceneOptions::default());
    let mut scene = open(&description(), keep_in(&folder, Resume::No));
    keep_in(&folder, Resume::NewEpisodes)(&mut options);
    assert_says(
        Scene::open(description().to_string(), &options),
        &["another scene has this folder"],
    );
    std::fs::remove_dir_all(&folder).unwrap();
    play(&mut scene, 0, 0..40);
    assert_says(scene.save(), &["guesser.onnx", "cannot write"]);
    std::fs::create_dir(&folder).unwrap();
    scene.save().unwrap();
    assert_says(scene.statistics(0), &["statistics.csv", "cannot write"]);
    play(&mut scene, 0, 40..80);
    assert_eq!(scene.statistics(0).unwrap().updates, 2);
    assert!(std::fs::read_to_string(folder.join("statistics.csv")).unwrap().starts_with("role,"));
}

#[test]
fn a_schedule_alternates_roles_and_the_host_can_overrule_it() {
    let schedule = json!([{ "learn": ["a"], "steps": 1600 }, { "learn": ["b"], "steps": 1600 }]);
    let mut scene = open(
        &json!({ "version": 1, "roles": { "a": role(), "b": role() }, "schedule": schedule }),
        |_| (),
    );
    assert_eq!(scene.role("b").unwrap(), 1);
    // Which roles' models change over 90 frames, and then 10 more to finish the phase.
    let changes = |scene: &mut Scene| {
        let both = |scene: &mut Scene, frames: Range<u64>| {
            frames.for_each(|at| (0..2).for_each(|role| play(scene, role, at..at + 1)))
        };
        both(scene, 0..5);
        let before = [0, 1].map(|role| scene.export(role, false).unwrap());
        both(scene, 5..95);
        let changes = [0, 1].map(|role| scene.export(role, false).unwrap() != before[role]);
        both(scene, 95..100);
        changes
    };
    assert_eq!(
        [changes(&mut scene), changes(&mut scene), changes(&mut scene)],
        [[true, false], [false, true], [true, false]]
    );
    scene.set_learning(0, Some(true)).unwrap();
    scene.set_learning(1, Some(false)).unwrap();
    assert_eq!(changes(&mut scene), [true, false]);
}

#[test]
fn an_update_under_way_does_not_touch_a_frozen_role() {
    let folder = tempfile::tempdir().unwrap();
    let mut scene = open(&description(), |options| {
        (options.in_step, options.folder) = (false, Some(folder.path().to_owned()))
    });
    play(&mut scene, 0, 0..33);
    scene.set_learning(0, Some(false)).unwrap();
    let frozen = scene.export(0, false).unwrap();
    scene.save().unwrap();
    play(&mut scene, 0, 33..200);
    assert!(scene.export(0, false).unwrap() == frozen);
    scene.set_learning(0, None).unwrap();
    assert_eq!(scene.statistics(0).unwrap().updates, 1);
}

#[test]
fn each_mistake_in_a_description_gets_its_place_and_its_cure() {
    let text = serde_json::to_string_pretty(&description()).unwrap();
    let cases: &[(&str, &str, &[&str])] = &[
        ("guesser", "=cmd|x", &["line 4", "a-z"]),
        ("branches", "brnches", &["Did you mean \"branches\"?"]),
        ("\"sign\": 1", "\"sign\": 0", &["line 6", "a length, or a grid"]),
        ("\"sign\": 1", "\"sign\": [9999, 9999, 9999]", &["too large"]),
        ("\"update_every\": 512", "\"batch\": 200", &["multiple of 128"]),
        (
            "\"version\": 1",
            "\"version\": 1, \"schedule\": [{\"learn\": [\"geusser\"], \"steps\": 9999}]",
            &["\"guesser\"?"],
        ),
        (
            "\"version\": 1",
            "\"version\": 1, \"schedule\": [{\"learn\": [\"guesser\"], \"steps\": 9}]",
            &["1024 steps or more"],
        ),
    ];
    for (good, bad, words) in cases {
        assert_says(Scene::open(text.replace(good, bad), &SceneOptions::default()), words);
    }
}

#[test]
fn a_host_metric_is_learnt() {
    let problem = crate::problem(
        (6, 6),
        json!({ "left": { "type": "host" } }),
        json!({ "left": { "equals": 0 } }),
    );
    let walls_at_left = |_: &str, level: &levelsmith::Level| {
        Some(level.tiles().iter().step_by(6).filter(|&&it| it == 1).count() as f64)
    };
    let mut options = levelsmith::TrainOptions::default();
    options.budget = Some(levelsmith::Budget::Steps(150_000));
    let job = levelsmith::Training::start(&problem.with_host(walls_at_left), &options).unwrap();
    let made = job.wait().unwrap().generate(0, &levelsmith::GenerateOptions::default()).unwrap();
    assert!(job.progress().success > 0.95 && walls_at_left("", &made.level) == Some(0.0));
}

/// Evolution takes its likeliest action, so a frozen role shows what its own network computes.
#[test]
fn the_exported_model_gives_what_the_trainer_computes() {
    let text = r#"{"version": 1, "roles": {"it": {"observations": {"all": 3}, "continuous": 1,
        "learning": {"algorithm": "genetic"}}}}"#;
    let mut scene =
        Scene::open(text, &base::with_defaults!(SceneOptions { in_step: true })).unwrap();
    let (agents, mut decisions) = (Vec::from_iter(0..64), Decisions::default());
    // Far from 0, so that a model without the trainer's scaling would act otherwise.
    let seen = Vec::from_iter((0..192).map(|index| 40.0 + 9.0 * (index as f32).sin()));
    for round in 0..20 {
        scene.set_learning(0, Some(round < 19)).unwrap();
        scene.decide(0, &agents, &seen, &[], &mut decisions).unwrap();
        let rewards = Vec::from_iter(decisions.continuous.iter().map(|value| -(value - 0.3).abs()));
        scene.reward(0, &agents, &rewards, &[]).unwrap();
        scene.end(0, &agents).unwrap();
    }
    let model = scene.export(0, false).unwrap();
    let policy = Policy::from_bytes(model, &PolicyOptions::default(), &RuntimeOptions::default());
    let shipped = policy.unwrap().act(&seen, &[], &[]).unwrap().continuous;
    assert!(shipped.iter().filter(|value| (0.05..0.95).contains(&value.abs())).count() > 20);
    assert!(shipped.iter().zip(&decisions.continuous).all(|(a, b)| (a - b).abs() < 1e-4));
}
