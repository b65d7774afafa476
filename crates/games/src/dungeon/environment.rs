//! Playing the dungeon, for our own solvers and for other learners.

use base::{error::Result, json::Fields, random::Random};
use generate::{GenerateOptions, Generator};
use learn::environment::{Action, Environment, Outcome, Spaces};
use level::grid::Level;
use model::policy::Observation;
use nn::actions::ActionSpace;
use nn::inputs::{InputShape, RowWriter};

use super::game::{Dungeon, DungeonAction, DungeonEnding};
use super::maze::UNREACHED;
use super::terms::{self, Terms};
use crate::environment::{Described, LevelSeeds, Maker, View, controlled};

pub const KEYS: [&[&str]; 2] = [&terms::KEYS, &LevelSeeds::KEYS];
/// The points that make a reward of 1.
const POINTS: f32 = 100.0;

#[derive(Clone)]
pub struct Crawl {
    terms: Terms,
    /// Where a reset gets its level.
    source: (Generator, LevelSeeds),
    pub game: Dungeon,
    /// Those of this episode, by which a checkpoint can play it again.
    pub actions: Vec<u8>,
    features: Vec<f32>,
}

pub fn maker(generator: &Generator, given: &Fields) -> Result<Maker> {
    let (generator, terms) = (controlled(generator.clone(), given)?, Terms::read(given)?);
    let first = Crawl::new(terms, generator, LevelSeeds::read(given)?)?;
    Ok(Box::new(move || Ok(Box::new(first.clone()))))
}

fn level(generator: &Generator, terms: Terms, seed: u64) -> Result<Level> {
    let size = Some((terms.size().width, terms.size().height));
    Ok(generator.generate(seed, &base::with_defaults!(GenerateOptions { size }))?.level)
}

impl Crawl {
    pub fn new(terms: Terms, generator: Generator, seeds: LevelSeeds) -> Result<Self> {
        let game = Dungeon::new(&level(&generator, terms, 0)?, 0)?;
        Ok(Self {
            terms,
            source: (generator, seeds),
            game,
            actions: Vec::new(),
            features: Vec::new(),
        })
    }

    /// Starts an episode on a level of the caller's.
    pub fn start(&mut self, level: &Level, seed: u64) -> Result<()> {
        self.actions.clear();
        Dungeon::new(level, seed).map(|game| self.game = game)
    }
}

impl Environment for Crawl {
    fn spaces(&self) -> Spaces {
        let numbers = self.observations().iter().map(Observation::length).sum();
        Spaces::new(InputShape::of_numbers(numbers), ActionSpace::one_of(DungeonAction::ALL.len()))
    }

    fn reset(&mut self, random: &mut Random) -> Result<()> {
        let (generator, seeds) = &self.source;
        self.start(&level(generator, self.terms, seeds.draw(random))?, random.seed())
    }

    fn observe(&mut self, observation: &mut RowWriter, _: &mut [bool]) {
        let (sight, game) = (self.terms.sight, &self.game);
        sight.mark_grid(game, observation.zeros(sight.grid_length(game)));
        self.features.clear();
        sight.add_features(game, &mut self.features);
        observation.numbers(&self.features);
    }

    fn act(&mut self, action: Action, _: &mut Random) -> Result<(f32, Outcome)> {
        let (game, action) = (&mut self.game, action.discrete[0]);
        self.actions.push(action as u8);
        let (score, had_key, before) = (game.score(), game.has_key(), game.routes[0][game.player]);
        game.act(DungeonAction::from_number(action.into())?)?;
        let after = if had_key == game.has_key() { game.routes[0][game.player] } else { 0 };
        let gain = if before == UNREACHED { 0.0 } else { before as f32 - after as f32 };
        let outcome = match game.ending() {
            None => Outcome::Continues,
            Some(DungeonEnding::TimedOut) => Outcome::Interrupted,
            Some(_) => Outcome::Ended,
        };
        Ok(((game.score() - score) as f32 / POINTS + self.terms.shaping * gain, outcome))
    }
}

impl Described for Crawl {
    fn observations(&self) -> Vec<Observation> {
        self.terms.sight.observations(self.terms.size())
    }

    fn has_succeeded(&self) -> bool {
        self.game.ending() == Some(DungeonEnding::Escaped)
    }

    fn view(&self) -> Box<dyn View + '_> {
        Box::new((self.source.0.problem(), self.game.level()))
    }
}
