//! Every kind of game, through the calls that serve them all.

use levelsmith::{Budget, Content, Environments, Game, GameTraining, game_names};
use serde_json::json;

use crate::{assert_says, short_training};

fn games() -> impl Iterator<Item = &'static str> {
    game_names().filter(|&name| cfg!(feature = "physics") || name != "motorbike")
}

#[test]
fn what_a_game_trains_loads_as_that_game() {
    for name in games() {
        let game = Game::builtin(name).unwrap();
        let models = game.train(&short_training(1, json!({}))).unwrap().wait().unwrap();
        assert_eq!(
            (models.solver.is_some(), models.generator.is_some()),
            (game.has_solver(), name != "dungeon")
        );
        match models.generator.map(|model| Game::from_bytes(model).unwrap().content()) {
            Some(Content::Tiles(generator)) => assert_eq!(generator.problem().name(), name),
            Some(Content::Tracks(generator)) => assert_eq!(generator.game(), name),
            other => assert!(other.is_none()),
        }
    }
    assert_says(Game::builtin("racign"), &["Did you mean \"racing\""]);
}

#[test]
fn whatever_evolves_can_be_trained_by_generations() {
    let evolving = json!({ "algorithm": "genetic", "population": 4, "episodes": 1, "hidden": [4] });
    let track = json!({ "solver": { "learning": evolving }, "turns": [], "tuning": 0.1 });
    for (name, recipe) in [("binary", &evolving), ("dungeon", &evolving), ("platformer", &track)] {
        let [mut options, mut plain] = [recipe.clone(), json!({})].map(|it| short_training(1, it));
        (options.budget, plain.budget) =
            (Some(Budget::Generations(2)), Some(Budget::Generations(2)));
        let job = GameTraining::start(name, &options).unwrap();
        job.wait().unwrap();
        assert_eq!((job.progress().generation, job.progress().done), (2, 1.0), "{name}");
        assert_says(GameTraining::start(name, &plain), &["no generations", "genetic"]);
    }
}

#[test]
fn every_game_is_a_vector_environment() {
    for name in games() {
        let mut all = Environments::open(name, None, 3).unwrap();
        let width: usize =
            all.observations().iter().map(|it| it.shape.iter().product::<usize>()).sum();
        let (discrete, continuous) =
            (vec![1; 3 * all.branches().len()], vec![0.5; 3 * all.continuous()]);
        all.reset(&[7, 7, 8]).unwrap();
        all.step(&discrete, &continuous).unwrap();
        let steps = Vec::from_iter(all.steps());
        assert!(steps[0] == steps[1] && steps[0].observation.len() == width, "{name}");
        assert_ne!(all.text(0).unwrap(), all.text(2).unwrap(), "{name}");
        assert_says(all.reset(&[1]), &["seeds"]);
        assert_says(all.step(&[0; 100], &continuous), &["discrete"]);
    }
}
