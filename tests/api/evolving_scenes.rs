//! Roles that evolve, and roles that convolve.

use levelsmith::{Decisions, Policy, PolicyOptions, Resume, RuntimeOptions, Scene, SceneOptions};
use serde_json::{Value, json};

use crate::assert_says;

const AGENTS: usize = 12;

/// Each agent sees a grid of 2x3x3 with one lit cell, and must say which channel that is in.
fn open(learning: &Value, options: &SceneOptions) -> levelsmith::Result<Scene> {
    let role = json!({ "observations": { "view": [2, 3, 3], "bias": 1 }, "branches": [2], "normalise": false, "learning": learning });
    Scene::open(json!({ "version": 1, "roles": { "it": role } }).to_string(), options)
}

fn sight(lit: usize) -> impl Iterator<Item = f32> {
    (0..19).map(move |at| f32::from(at == lit || at == 18))
}

/// An episode shows all 18 sights. Agents start at different frames, so that episodes overlap.
fn play(scene: &mut Scene, frames: std::ops::Range<usize>) {
    let mut decisions = Decisions::default();
    for frame in frames {
        let agents: Vec<u64> = (0..AGENTS.min(frame + 1) as u64).collect();
        let lit = |agent: u64| (frame - agent as usize) % 18;
        let seen: Vec<f32> = agents.iter().flat_map(|&agent| sight(lit(agent))).collect();
        scene.decide(0, &agents, &seen, &[], &mut decisions).unwrap();
        let is_right =
            |(&agent, &choice): (&u64, &u32)| f32::from(choice as usize == lit(agent) / 9);
        let rewards: Vec<f32> = agents.iter().zip(&decisions.discrete).map(is_right).collect();
        scene.reward(0, &agents, &rewards, &[]).unwrap();
        scene
            .end(0, &agents.into_iter().filter(|&agent| lit(agent) == 17).collect::<Vec<_>>())
            .unwrap();
    }
}

fn right_answers(model: Vec<u8>, runtime: &RuntimeOptions) -> usize {
    let policy = Policy::from_bytes(model, &PolicyOptions::default(), runtime).unwrap();
    let choices =
        policy.act(&(0..18).flat_map(sight).collect::<Vec<_>>(), &[], &[]).unwrap().discrete;
    (0..18).filter(|&lit| choices[lit] as usize == lit / 9).count()
}

fn in_step() -> SceneOptions {
    let mut options = SceneOptions::default();
    options.in_step = true;
    options
}

#[test]
fn both_kinds_of_evolution_learn_and_export_their_champion() {
    for algorithm in ["genetic", "mu_lambda"] {
        let learning = json!({ "algorithm": algorithm, "hidden": [8], "population": 30, "episodes": 1, "mutation_size": 0.3 });
        let mut scene = open(&learning, &in_step()).unwrap();
        play(&mut scene, 0..12_000);
        let statistics = scene.statistics(0).unwrap();
        assert!(statistics.updates > 100 && statistics.best_return >= 17.0, "{statistics:?}");
        assert_eq!(
            right_answers(scene.export(0, true).unwrap(), &RuntimeOptions::default()) as f64,
            statistics.best_return
        );
    }
}

#[test]
fn evolution_resumes_exactly_and_survives_agents_that_leave() {
    let (learning, folder) = (
        json!({ "algorithm": "genetic", "hidden": [4], "population": 8 }),
        tempfile::tempdir().unwrap(),
    );
    let mut whole = open(&learning, &in_step()).unwrap();
    play(&mut whole, 0..400);
    let mut options = in_step();
    (options.folder, options.resume) = (Some(folder.path().to_owned()), Resume::MidEpisode);
    play(&mut open(&learning, &options).unwrap(), 0..150);
    let mut resumed = open(&learning, &options).unwrap();
    play(&mut resumed, 150..400);
    assert!(resumed.export(0, false).unwrap() == whole.export(0, false).unwrap());
    drop(resumed);
    assert_says(open(&json!({ "hidden": [4] }), &options), &["algorithm genetic, not ppo"]);

    let generations = whole.statistics(0).unwrap().updates;
    whole.remove(0, &(0..AGENTS as u64).collect::<Vec<_>>()).unwrap();
    play(&mut whole, 0..100);
    assert!(whole.statistics(0).unwrap().updates > generations);
}

fn convolving_model() -> Vec<u8> {
    let learning = json!({ "convolutions": [{ "filters": 4, "kernel": 2 }], "hidden": [16], "discount": 0, "update_every": 512, "learning_rate": 0.01 });
    let mut scene = open(&learning, &in_step()).unwrap();
    play(&mut scene, 0..2000);
    scene.export(0, false).unwrap()
}

#[test]
fn a_role_learns_through_convolutions() {
    assert!(right_answers(convolving_model(), &RuntimeOptions::default()) >= 17);
    let flat = json!({ "version": 1, "roles": { "it": { "observations": { "all": 4 }, "branches": [2], "learning": { "network": "convolutional" } } } });
    assert_says(Scene::open(flat.to_string(), &in_step()), &["need a grid"]);
}

#[cfg(feature = "onnxruntime")]
#[test]
#[ignore = "needs ONNX Runtime"]
fn a_convolving_role_runs_on_onnx_runtime() {
    let mut runtime = RuntimeOptions::default();
    runtime.backend = levelsmith::Backend::Cpu;
    assert!(right_answers(convolving_model(), &runtime) >= 17);
}
