//! What a worker's timing does to learning, with the timing fixed.

use base::random::Random;
use levelsmith::{Decisions, Scene, SceneOptions};

const MIMIC: &str = r#"{"version": 1, "roles": {"mimic": {
    "observations": {"sign": 1, "noise": 1}, "branches": [2], "continuous": 1,
    "learning": {"hidden": [16], "update_every": 512, "discount": 0.5, "learning_rate": 0.01}}}}"#;

/// The mean reward between updates, when each learns only from the policy before the last.
fn rewards_when_always_behind(seed: u64) -> Vec<f32> {
    let folder = tempfile::tempdir().unwrap();
    let options =
        base::with_defaults!(SceneOptions { seed, threads: 1, folder: Some(folder.path().into()) });
    let mut scene = Scene::open(MIMIC, &options).unwrap();
    let (agents, mut random, mut made) =
        (Vec::from_iter(0..544), Random::new(seed), Decisions::default());
    let round = |_| {
        let seen: Vec<f32> =
            agents.iter().flat_map(|_| [random.unit().round(), random.unit()]).collect();
        // The last round goes to the worker only once this one has been decided.
        scene.decide(0, &agents, &seen, &[], &mut made).unwrap();
        let rewards: Vec<f32> = (seen.iter().step_by(2).zip(&made.discrete).zip(&made.continuous))
            .map(|((&sign, &choice), value)| {
                f32::from(choice as f32 == sign) - (value + 0.5 - sign).abs()
            })
            .collect();
        scene.reward(0, &agents, &rewards, &[]).unwrap();
        scene.end(0, &agents).unwrap();
        // Saving waits for the update.
        scene.save().unwrap();
        rewards.iter().sum::<f32>() / rewards.len() as f32
    };
    (0..120).map(round).collect()
}

#[test]
fn a_worker_that_is_always_behind_keeps_what_it_has_learnt() {
    for seed in 0..8 {
        let rewards = rewards_when_always_behind(seed);
        let least = rewards[40..].iter().copied().fold(f32::MAX, f32::min);
        assert!(rewards[0] < 0.2 && least > 0.7, "seed {seed}: {rewards:.2?}");
    }
}
