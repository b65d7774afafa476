//! Other editors, networks and learners.

use levelsmith::{
    Budget, GenerateOptions, Generator, Problem, Progress, TrainOptions, Training, recipe_names,
};
use serde_json::{Value, json};

use crate::{assert_says, problem};

fn options(mut recipe: Value, budget: Budget) -> TrainOptions {
    let mut options = TrainOptions::default();
    recipe["version"] = json!(1);
    (options.recipe, options.budget) = (Some(recipe.to_string().into()), Some(budget));
    options
}

fn train(problem: &Problem, recipe: Value, budget: Budget) -> (Generator, Progress) {
    let training = Training::start(problem, &options(recipe, budget)).unwrap();
    (training.wait().unwrap(), training.progress())
}

/// Noise has about nine walls, and no editor gets to two by chance.
fn few_walls() -> Problem {
    problem(
        (5, 4),
        json!({ "walls": { "type": "count", "tiles": "wall" } }),
        json!({ "walls": { "max": 2 } }),
    )
}

fn raw() -> GenerateOptions {
    let mut options = GenerateOptions::default();
    options.raw = true;
    options
}

#[test]
fn every_editor_network_and_learner_learns() {
    for mut recipe in [
        json!({ "editor": "narrow", "network": "shallow" }),
        json!({ "editor": "narrow", "network": "deep", "dropout": 0.1, "weight_decay": 0.05 }),
        json!({ "editor": "narrow", "network": "convolutional" }),
        json!({ "editor": "turtle", "passes": 8 }),
        json!({ "editor": "wide" }),
        json!({ "editor": "wide", "convolutions": [{ "filters": 8 }], "hidden": [16] }),
        json!({ "algorithm": "genetic", "network": "shallow", "window": 1 }),
        json!({ "algorithm": "mu_lambda", "convolutions": [{ "filters": 8, "kernel": 1 }], "hidden": [8], "window": 1 }),
    ] {
        recipe["change_budget"] = json!(0.6);
        let steps = if recipe.get("algorithm").is_some() { 1_000_000 } else { 130_000 };
        let (generator, progress) = train(&few_walls(), recipe.clone(), Budget::Steps(steps));
        assert!(progress.success > 0.6, "{recipe}: {progress:?}");
        let loaded = Generator::from_bytes(generator.to_bytes().unwrap()).unwrap();
        assert_eq!(
            loaded.generate_batch(0, 5, &raw()).unwrap(),
            generator.generate_batch(0, 5, &raw()).unwrap()
        );
    }
}

#[test]
fn a_change_budget_bounds_the_edits() {
    for editor in ["narrow", "turtle", "wide"] {
        let (generator, _) = train(
            &few_walls(),
            json!({ "editor": editor, "change_budget": 0.15 }),
            Budget::Steps(1),
        );
        let edits: Vec<usize> =
            (0..20).map(|seed| generator.animate(seed, &raw()).unwrap().len()).collect();
        assert_eq!(edits.iter().max(), Some(&3), "{editor}");
    }
}

#[test]
fn weight_decay_and_dropout_change_what_is_learnt() {
    let model = |recipe| train(&few_walls(), recipe, Budget::Steps(1)).0.to_bytes();
    let models = [json!({}), json!({ "dropout": 0.2 }), json!({ "weight_decay": 0.5 })].map(model);
    assert!(models[0] != models[1] && models[0] != models[2]);
    assert!(models[1] == model(json!({ "dropout": 0.2 })));
}

#[test]
fn evolution_gives_one_model_at_any_thread_count_and_across_a_resume() {
    for algorithm in ["genetic", "mu_lambda"] {
        let folder = tempfile::tempdir().unwrap();
        let run = |name: &str, threads, generations| {
            let mut options = options(
                json!({ "algorithm": algorithm, "network": "shallow" }),
                Budget::Generations(generations),
            );
            (options.out, options.threads, options.resume) =
                (Some(folder.path().join(name)), threads, true);
            let training = Training::start(&few_walls(), &options).unwrap();
            training.wait().unwrap();
            let Progress { generation, best_fitness, mean_fitness, steps, .. } =
                training.progress();
            (generation, best_fitness, mean_fitness, steps)
        };
        let whole = run("whole", 1, 6);
        run("parts", 3, 2);
        assert_eq!((run("parts", 2, 6), whole.0), (whole, 6));
    }
}

#[test]
fn the_papers_presets_train_and_give_checked_levels() {
    for name in recipe_names() {
        let problem =
            Problem::builtin(if name == "altieri" { "binary" } else { "tower-defense" }).unwrap();
        let (generator, progress) = train(&problem, json!({ "preset": name }), Budget::Steps(1));
        assert!(
            progress.mean_reward != 0.0
                && generator.generate(1, &GenerateOptions::default()).unwrap().is_valid(),
            "{name}"
        );
    }
}

#[test]
fn the_evolved_snakes_score_is_the_papers_formula() {
    let problem = Problem::builtin("tower-defense").unwrap();
    let (generator, progress) =
        train(&problem, json!({ "preset": "wang-snn-snake" }), Budget::Generations(60));
    let evaluation = problem.evaluate(&generator.generate(0, &raw()).unwrap().level).unwrap();
    let tiles = evaluation.metric("road").unwrap().value.unwrap() - 2.0;
    assert_eq!(f64::from(progress.best_fitness), 20.0 * tiles + 10_000.0);
}

#[test]
fn a_wide_model_leaves_other_sizes_to_search() {
    let (generator, mut options) = (
        train(&few_walls(), json!({ "editor": "wide" }), Budget::Steps(1)).0,
        GenerateOptions::default(),
    );
    options.size = Some((6, 6));
    assert!(generator.generate(0, &options).unwrap().is_valid());
    options.raw = true;
    assert_says(generator.generate(0, &options), &["only at its own size"]);
}

#[test]
fn training_says_when_a_generator_repeats_itself() {
    // Every valid level of this problem is nearly bare, so they cannot differ much.
    let bare = problem(
        (5, 4),
        json!({ "floor": { "type": "count", "tiles": "floor" } }),
        json!({ "floor": { "min": 18 } }),
    );
    let (_, progress) = train(&bare, json!({}), Budget::Steps(100_000));
    let varied = Training::start(
        &Problem::builtin("binary").unwrap(),
        &options(json!({}), Budget::Steps(400_000)),
    )
    .unwrap();
    varied.wait().unwrap();
    assert!(
        progress.is_collapsing
            && !varied.progress().is_collapsing
            && varied.progress().success > 0.5,
        "{progress:?} {:?}",
        varied.progress()
    );
}

#[test]
fn bad_recipes_are_refused_before_training() {
    let start = |recipe, budget| Training::start(&few_walls(), &options(recipe, budget));
    for (recipe, words) in [
        (json!({ "editor": "snake" }), "lays a trail"),
        (json!({ "editr": "wide" }), "Did you mean \"editor\""),
        (json!({ "preset": "wang" }), "wang-snn-snake"),
        (json!({ "window": 4 }), "an odd number"),
        (json!({ "network": "convolutional", "window": 3 }), "do not fit"),
        (
            json!({ "algorithm": "genetic", "population": 10_000, "hidden": [1024, 1024] }),
            "too large",
        ),
        (json!({ "editor": "wide", "sizes": [[9, 9]] }), "\"sizes\" needs"),
    ] {
        assert_says(start(recipe, Budget::Steps(1)), &[words]);
    }
    assert_says(start(json!({}), Budget::Generations(1)), &["PPO has no generations"]);

    let folder = tempfile::tempdir().unwrap();
    let resume = |recipe| {
        let mut options = options(recipe, Budget::Steps(1));
        (options.out, options.resume) = (Some(folder.path().join("model.onnx")), true);
        Training::start(&few_walls(), &options)?.wait()
    };
    resume(json!({})).unwrap();
    assert_says(resume(json!({ "network": "deep" })), &["another recipe"]);
}

#[cfg(feature = "onnxruntime")]
fn assert_networks_agree(backend: levelsmith::Backend) {
    let mut runtime = levelsmith::RuntimeOptions::default();
    runtime.backend = backend;
    let defense = Problem::builtin("tower-defense").unwrap();
    for (problem, recipe) in [
        (few_walls(), json!({ "network": "shallow" })),
        (few_walls(), json!({ "network": "deep", "editor": "turtle" })),
        (few_walls(), json!({ "network": "convolutional" })),
        (few_walls(), json!({ "network": "convolutional", "editor": "wide" })),
        (defense, json!({ "preset": "wang-cnn-snake" })),
    ] {
        // An evolved network has large outputs, so that a wrong weight would show in its choices.
        let mut recipe = recipe;
        (recipe["algorithm"], recipe["population"], recipe["episodes"]) =
            (json!("genetic"), json!(2), json!(1));
        let generator = train(&problem, recipe.clone(), Budget::Generations(1)).0;
        let [ours, theirs] = [generator.with_runtime(&runtime).unwrap(), generator]
            .map(|it| it.generate_batch(0, 20, &raw()).unwrap());
        assert!(ours.iter().zip(&theirs).filter(|(a, b)| a == b).count() >= 19, "{recipe}");
    }
}

#[cfg(feature = "onnxruntime")]
#[test]
#[ignore = "needs ONNX Runtime"]
fn every_network_runs_on_the_cpu_provider() {
    assert_networks_agree(levelsmith::Backend::Cpu);
}

#[cfg(feature = "onnxruntime")]
#[test]
#[ignore = "needs ONNX Runtime with WebGPU"]
fn every_network_runs_on_webgpu() {
    assert_networks_agree(levelsmith::Backend::WebGpu);
}

#[test]
fn new_games_are_learnt_with_no_recipe() {
    let jumps = json!({ "type": "jumps", "from": "a", "to": "b", "over": "floor", "ground": "wall", "height": 1, "reach": 2 });
    let side_on =
        json!({ "it": jumps, "place": { "type": "position", "tiles": "a", "axis": "x" } });
    let duel = json!({
        "it": { "type": "distance", "from": "a", "to": "b" },
        "place": { "type": "imbalance", "from": ["a", "b"], "to": "c", "over": "open" },
        "land": { "type": "territory", "from": ["a", "b"], "to": "open", "over": "open" },
    });
    for (metrics, goals) in [
        (side_on, json!({ "it": { "min": 3 }, "place": { "max": 0 } })),
        (duel, json!({ "it": { "min": 6 }, "place": { "max": 0 }, "land": { "max": 3 } })),
    ] {
        let game = problem((7, 5), metrics, goals);
        let [before, after] = [1, 250_000].map(|steps| {
            let generator = train(&game, json!({ "passes": 2 }), Budget::Steps(steps)).0;
            let made = generator.generate_batch(0, 100, &raw()).unwrap();
            made.iter().filter(|it| it.is_valid()).count()
        });
        assert!(after > 70 && after > before + 30, "{before} then {after}");
    }
}

#[test]
fn a_mover_never_loses_or_doubles_a_lone_tile() {
    let metrics = json!({ "path": { "type": "path", "through": ["a", "b"], "over": "open" } });
    let game = problem((6, 4), metrics, json!({ "path": { "min": 15 } }));
    let mover = train(&game, json!({ "editor": "mover" }), Budget::Steps(1)).0;
    let pinned = mover.with_pins(&game.read_pins("a?????\n??????\n??????\n??????").unwrap());
    for generator in [pinned.unwrap(), mover] {
        for made in generator.generate_batch(0, 50, &raw()).unwrap() {
            let count = |tile| made.level.tiles().iter().filter(|&&it| it == tile).count();
            assert_eq!([count(2), count(3)], [1, 1]);
        }
    }
}
