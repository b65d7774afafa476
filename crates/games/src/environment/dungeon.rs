//! Playing the dungeon, as our own solvers do.

use super::{Environment, LevelSeeds, Maker, View, controlled};
use crate::dungeon::maze;
use crate::dungeon::terms::{self, Terms};
use crate::dungeon::{Dungeon, DungeonAction, DungeonEnding};
use base::error::Result;
use base::json::Fields;
use base::random::Random;
use generate::{GenerateOptions, Generator};
use learn::game::Outcome;
use model::policy::Observation;
use nn::actions::ActionSpace;

pub const KEYS: [&[&str]; 2] = [&terms::KEYS, &LevelSeeds::KEYS];

#[derive(Clone)]
struct Crawling {
    generator: Generator,
    options: GenerateOptions,
    seeds: LevelSeeds,
    terms: Terms,
    game: Dungeon,
}

pub fn maker(given: &Fields) -> Result<Maker> {
    let (generator, terms) =
        (controlled(crate::builtin::generator(maze::NAME)?, given)?, Terms::read(given)?);
    let options = base::with_defaults!(GenerateOptions {
        size: Some((terms.size().width, terms.size().height))
    });
    let game = Dungeon::new(&generator.generate(0, &options)?.level, 0)?;
    let first = Crawling { generator, options, seeds: LevelSeeds::read(given)?, terms, game };
    Ok(Box::new(move || Ok(Box::new(first.clone()))))
}

impl Environment for Crawling {
    fn spaces(&self) -> (Vec<Observation>, ActionSpace) {
        (
            self.terms.sight.observations(self.terms.size()),
            ActionSpace::one_of(DungeonAction::ALL.len()),
        )
    }

    fn reset(&mut self, random: &mut Random) -> Result<()> {
        let level = self.generator.generate(self.seeds.draw(random), &self.options)?.level;
        Dungeon::new(&level, random.seed()).map(|game| self.game = game)
    }

    fn observe(&mut self, seen: &mut Vec<f32>, _: &mut [bool]) {
        self.terms.sight.observe(&self.game, seen);
    }

    fn act(&mut self, discrete: &[u32], _: &[f32], _: &mut Random) -> Result<(f32, Outcome)> {
        self.terms.act(&mut self.game, discrete[0])
    }

    fn has_succeeded(&self) -> bool {
        self.game.ending() == Some(DungeonEnding::Escaped)
    }

    fn view(&self) -> View<'_> {
        View::Level(self.generator.problem(), self.game.level())
    }
}
