//! DQN and REINFORCE, in a host's scene and in the dungeon.

use std::collections::HashSet;

use games::dungeon::train::Recipe;
use games::dungeon::train::levels::{training, unseen};
use learn::curriculum::LAST_STAGE;
use levelsmith::{
    Budget, Decisions, DungeonTraining, Level, Policy, PolicyOptions, Problem, RuntimeOptions,
    Scene, SceneOptions, TrainOptions, Training,
};
use serde_json::{Value, json};

use crate::{assert_says, short_training};

fn learners() -> [Value; 3] {
    let boltzmann =
        json!({ "algorithm": "dqn", "exploration": "boltzmann", "exploration_steps": 10_000 });
    [
        json!({ "algorithm": "dqn", "exploration_steps": 10_000 }),
        boltzmann,
        json!({ "algorithm": "reinforce" }),
    ]
}

fn open(role: Value) -> levelsmith::Result<Scene> {
    let mut options = SceneOptions::default();
    (options.in_step, options.threads) = (true, 1);
    Scene::open(json!({ "version": 1, "roles": { "it": role } }).to_string(), &options)
}

/// In a corridor of four cells, choice 0 takes a little and ends, 1 goes on to a lot, and 2 would pay
/// most but is masked. A second branch is paid for naming the cell's parity.
#[test]
fn each_learner_waits_for_a_later_reward_and_respects_masks() {
    let (agents, allowed) = (Vec::from_iter(0..32), [true, true, false, true, true]);
    let sight = |cell: usize| (0..4).map(move |at| f32::from(at == cell));
    for mut learning in learners() {
        (learning["hidden"], learning["learning_rate"], learning["update_every"]) =
            (json!([32]), json!(0.005), json!(512));
        let role =
            json!({ "observations": { "cell": 4 }, "branches": [3, 2], "learning": learning });
        let (mut scene, mut cells, mut decisions) =
            (open(role).unwrap(), [0; 32], Decisions::default());
        for _ in 0..1500 {
            let seen = Vec::from_iter(cells.into_iter().flat_map(sight));
            scene.decide(0, &agents, &seen, &allowed.repeat(32), &mut decisions).unwrap();
            for ((cell, &agent), choices) in
                cells.iter_mut().zip(&agents).zip(decisions.discrete.chunks(2))
            {
                assert_ne!(choices[0], 2);
                let (is_over, bonus) = (
                    choices[0] == 0 || *cell == 3,
                    0.3 * f32::from(choices[1] as usize == *cell % 2),
                );
                let reward = if choices[0] == 0 { 0.5 } else { 3.0 * f32::from(is_over) };
                scene.reward(0, &[agent], &[reward + bonus], &[]).unwrap();
                scene.end(0, &[agent][..usize::from(is_over)]).unwrap();
                *cell = if is_over { 0 } else { *cell + 1 };
            }
        }
        let mut likeliest = PolicyOptions::default();
        likeliest.deterministic = true;
        let policy = Policy::from_bytes(
            scene.export(0, false).unwrap(),
            &likeliest,
            &RuntimeOptions::default(),
        );
        let chosen =
            policy.unwrap().act(&Vec::from_iter((0..4).flat_map(sight)), &allowed.repeat(4), &[]);
        assert_eq!(chosen.unwrap().discrete, [1, 0, 1, 1, 1, 0, 1, 1], "{learning}");
    }
}

#[test]
fn each_learner_finishes_unseen_dungeons() {
    for mut recipe in learners() {
        (recipe["view"], recipe["levels"], recipe["unseen"], recipe["prioritise"]) =
            (json!(3), json!(300), json!(100), json!(true));
        recipe["update_every"] = json!(1024);
        let job = DungeonTraining::start(&short_training(300_000, recipe.clone())).unwrap();
        job.wait().unwrap();
        assert!(job.progress().unseen > 0.6, "{recipe}: {:?}", job.progress());
    }
}

#[test]
fn dqn_with_every_option_learns_the_same_on_any_threads() {
    let recipe = json!({ "algorithm": "dqn", "network": "convolutional", "dropout": 0.1, "weight_decay": 0.1, "replay": 1500, "levels": 9, "unseen": 1, "epochs": 1 });
    let [untrained, one, two] = [(1, 1), (4000, 1), (4000, 2)].map(|(steps, threads)| {
        let mut options = short_training(steps, recipe.clone());
        options.threads = threads;
        DungeonTraining::start(&options).unwrap().wait().unwrap().to_bytes()
    });
    assert!(one == two && one != untrained);
}

#[test]
fn a_curriculum_advances_on_success_and_survives_a_resume() {
    let folder = tempfile::tempdir().unwrap();
    let recipe =
        json!({ "view": 3, "curriculum": true, "levels": 200, "unseen": 10, "algorithm": "dqn" });
    let finish = |options: &TrainOptions| {
        let job = DungeonTraining::start(options).unwrap();
        let first = job.progress();
        job.wait().map(|_| (first, job.progress())).unwrap()
    };
    // A solver that cannot learn plays as many games, and stays where it is.
    let mut stuck = recipe.clone();
    (stuck["learning_rate"], stuck["epochs"], stuck["hidden"]) = (json!(0), json!(1), json!([1]));
    assert_eq!(finish(&short_training(150_000, stuck)).1.stage, 0);

    let mut options = short_training(150_016, recipe);
    options.out = Some(folder.path().join("solver.onnx"));
    let (first, reached) = finish(&options);
    assert!(first.stage == 0 && reached.stage > 0, "{reached:?}");

    (options.resume, options.recipe) = (true, None);
    options.budget = Some(Budget::Steps(reached.steps + 640));
    let (resumed, last) = finish(&options);
    assert_eq!(
        (resumed.stage, resumed.steps, resumed.success),
        (reached.stage, reached.steps, reached.success)
    );
    assert_eq!(last.steps, reached.steps + 640);
}

#[test]
fn what_a_learner_cannot_do_is_refused() {
    let dqn = json!({ "algorithm": "dqn" });
    assert_says(
        open(json!({ "observations": { "all": 2 }, "continuous": 1, "learning": dqn })),
        &["continuous"],
    );
    assert_says(
        open(json!({ "observations": { "all": 9000 }, "branches": [2], "learning": dqn })),
        &["\"replay\""],
    );
    assert_says(
        Training::start(&Problem::builtin("binary").unwrap(), &short_training(1, dqn)),
        &["ppo"],
    );
    assert_says(
        DungeonTraining::start(&short_training(1, json!({ "curiculum": true }))),
        &["\"curriculum\""],
    );
    assert_says(DungeonTraining::start(&short_training(1, json!({ "size": [8, 8] }))), &["odd"]);
}

#[test]
fn the_sets_are_disjoint_where_levels_often_repeat() {
    let recipe = |levels: usize| {
        let text = format!(
            r#"{{"version": 1, "size": [5, 5], "difficulty": 0, "unseen": 100, "levels": {levels}}}"#
        );
        Recipe::new(Some(text.as_bytes())).unwrap()
    };
    let test = unseen(&recipe(1)).unwrap();
    let train = training(&recipe(150), 1, LAST_STAGE, &test).unwrap();
    assert_eq!(HashSet::<&Level>::from_iter(train.iter().chain(&test)).len(), 250);
    assert_eq!(train, training(&recipe(150), 1, LAST_STAGE, &test).unwrap());
    assert!(
        training(&recipe(5000), 1, LAST_STAGE, &test).unwrap_err().to_string().contains("Lower")
    );
}
