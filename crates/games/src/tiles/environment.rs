//! Making a level for any problem, with the rewards that our own generators learn from.

use base::error::Result;
use base::json::{Fields, Node};
use generate::{GenerateOptions, Generator, editing::TileGame};
use level::{grid::MAX_SIDE, problem::Problem};

use super::recipe::Recipe;
use crate::environment::{Described, Maker, View, controlled};

/// All but the first two are a recipe's.
pub const KEYS: [&str; 6] = ["size", "hints", "editor", "window", "passes", "change_budget"];

pub fn maker(problem: &Problem, options: &Fields) -> Result<Maker> {
    let size = options.read("size", |it| it.wholes(2..=2, MAX_SIDE))?.map(|it| (it[0], it[1]));
    let problem = controlled(Generator::search(problem), options)?
        .request(&base::with_defaults!(GenerateOptions { size }))?;
    let recipe = Recipe::of_editor(&problem, options)?;
    let has_hints = options.read("hints", Node::boolean)?.unwrap_or(false);
    Ok(Box::new(move || Ok(Box::new(recipe.hinted_game(&problem, has_hints)?))))
}

impl Described for TileGame {
    fn has_succeeded(&self) -> bool {
        self.candidate.is_valid()
    }

    fn view(&self) -> Box<dyn View + '_> {
        Box::new((&self.candidate.problem, self.candidate.board().level().clone()))
    }
}
