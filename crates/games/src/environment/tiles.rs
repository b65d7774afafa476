//! Making a level for any problem, with the rewards that our own generators learn from.

use serde_json::json;

use super::{Environment, Maker, View, controlled};
use crate::tiles::recipe::Recipe;
use base::error::Result;
use base::json::{Fields, Node};
use base::random::Random;
use generate::editing::TileGame;
use generate::{GenerateOptions, Generator};
use learn::game::{Game, Outcome};
use level::grid::MAX_SIDE;
use level::problem::Problem;
use model::policy::Observation;
use nn::actions::ActionSpace;
use nn::inputs::Inputs;

/// All but the first two are a recipe's.
pub const KEYS: [&str; 6] = ["size", "hints", "editor", "window", "passes", "change_budget"];

struct Editing {
    game: TileGame,
    inputs: Inputs,
}

pub fn maker(problem: &Problem, options: &Fields) -> Result<Maker> {
    let size = options.read("size", |it| it.wholes(2..=2, MAX_SIDE))?.map(|it| (it[0], it[1]));
    let problem = controlled(Generator::search(problem), options)?
        .request(&base::with_defaults!(GenerateOptions { size }))?;
    let mut recipe = json!({ "version": 1 });
    for key in &KEYS[2..] {
        options.read(key, Node::to_value)?.into_iter().for_each(|value| recipe[key] = value);
    }
    let recipe = Recipe::of_editor(&problem, &recipe.to_string())?;
    let has_hints = options.read("hints", Node::boolean)?.unwrap_or(false);
    Ok(Box::new(move || {
        let game = recipe.hinted_game(&problem, has_hints)?;
        Ok(Box::new(Editing { inputs: Inputs::new(game.spaces().observation, 1), game }))
    }))
}

impl Environment for Editing {
    fn spaces(&self) -> (Vec<Observation>, ActionSpace) {
        let spaces = self.game.spaces();
        (vec![Observation::new("observation", vec![spaces.observation.width()])], spaces.actions)
    }

    fn reset(&mut self, random: &mut Random) -> Result<()> {
        self.game.reset(random);
        Ok(())
    }

    fn observe(&mut self, seen: &mut Vec<f32>, allowed: &mut [bool]) {
        seen.resize(self.inputs.shape.width(), 0.0);
        self.inputs.write(0, |row| self.game.observe(row, allowed));
        self.inputs.expand(0, seen);
    }

    fn act(&mut self, discrete: &[u32], _: &[f32], random: &mut Random) -> Result<(f32, Outcome)> {
        Ok(self.game.act(discrete[0] as usize, random))
    }

    fn has_succeeded(&self) -> bool {
        self.game.candidate.is_valid()
    }

    fn view(&self) -> View<'_> {
        View::Level(&self.game.candidate.problem, self.game.candidate.board().level().clone())
    }
}
