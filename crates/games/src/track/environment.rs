//! Riding a track that is laid ahead of the rider, for a learner that is not ours.

use base::error::Result;
use base::json::{Fields, Node};
use base::random::Random;
use learn::environment::{Action, Environment, Outcome, Spaces};
use nn::inputs::{InputShape, RowWriter};

use super::course::TICKS_PER_DECISION;
use super::file::Track;
use super::generator::{Layer, TrackGenerator};
use super::role::Role;
use super::run::Run;
use super::solver::Ride;
use super::train::recipe::Recipe;
use crate::environment::{Described, LevelSeeds, Maker, View};

pub const KEYS: [&str; 3] = ["rules", LevelSeeds::KEYS[0], LevelSeeds::KEYS[1]];

struct Riding {
    generator: TrackGenerator,
    layer: Layer,
    /// The game's default, for its rewards and sight.
    recipe: Recipe,
    seeds: LevelSeeds,
    /// The generator's own random stream, so that a seed's pieces do not depend on the episodes before.
    level_random: Random,
    run: Run,
    ride: Ride,
    seen: Vec<f32>,
}

pub fn maker(generator: &TrackGenerator, options: &Fields) -> Result<Maker> {
    let game = generator.game();
    let mut generator = match options.read("rules", Node::boolean)? {
        Some(true) => TrackGenerator::by_rule(game)?,
        _ => generator.clone(),
    };
    for control in options.read("controls", |it| it.entries(64))?.unwrap_or_default() {
        generator = generator.with_control(control.key, control.number(-1e18..=1e18)?)?;
    }
    let recipe = Recipe::new(super::game::named(game)?, None)?;
    let seeds = LevelSeeds::read(options)?;
    Ok(Box::new(move || {
        let (layer, mut level_random) = (generator.layer(), Random::new(0));
        let run = Run::new(generator.course(&layer, &mut level_random));
        let (generator, recipe) = (generator.clone(), recipe.clone());
        let (ride, seen) = (Ride::default(), Vec::new());
        Ok(Box::new(Riding { generator, layer, recipe, seeds, level_random, run, ride, seen }))
    }))
}

impl Riding {
    fn lay_ahead(&mut self) {
        while self.run.wants_piece() {
            let segment =
                self.layer.choose(&self.run.course, &self.run.rider.player, &mut self.level_random);
            self.run.course.lay(segment);
        }
    }
}

impl Environment for Riding {
    fn spaces(&self) -> Spaces {
        let game = self.run.course.game;
        let numbers = Role::Solver.observed(game, self.recipe.sight);
        Spaces::new(InputShape::of_numbers(numbers), Role::Solver.actions(game))
    }

    fn reset(&mut self, random: &mut Random) -> Result<()> {
        self.level_random = Random::new(self.seeds.draw(random));
        self.run = Run::new(self.generator.course(&self.layer, &mut self.level_random));
        self.ride = Ride { trace: vec![self.run.rider.player.position], ..Ride::default() };
        self.lay_ahead();
        Ok(())
    }

    fn observe(&mut self, observation: &mut RowWriter, _: &mut [bool]) {
        let Run { course, rider, .. } = &self.run;
        self.seen.clear();
        course.game.observe_ride(course, rider, self.recipe.sight, &mut self.seen);
        observation.numbers(&self.seen);
    }

    fn act(&mut self, action: Action, _: &mut Random) -> Result<(f32, Outcome)> {
        let (game, mut reward, mut mishap) = (self.run.course.game, 0.0, None);
        for _ in 0..TICKS_PER_DECISION {
            if mishap.is_none() && !self.run.is_at_end() {
                let before = self.run.rider;
                mishap = self.run.tick(game.input(action.discrete, action.continuous))?;
                reward += game.progress(&self.run.course, &before, &self.run.rider);
                self.lay_ahead();
            }
        }
        self.ride.trace.push(self.run.rider.player.position);
        let is_over = mishap.is_some() || self.run.is_at_end();
        let outcome = if is_over { Outcome::Ended } else { Outcome::Continues };
        Ok((reward - self.recipe.cost(mishap), outcome))
    }
}

impl Described for Riding {
    /// They are in metres.
    fn bound(&self) -> f32 {
        1000.0
    }

    fn has_succeeded(&self) -> bool {
        self.run.is_at_end()
    }

    fn view(&self) -> Box<dyn View + '_> {
        let course = self.run.course.clone();
        Box::new(Track { course, seed: None, ride: Some(self.ride.clone()) })
    }
}

impl View for Track {
    fn text(&self) -> Result<String> {
        Ok(self.to_json())
    }

    #[cfg(feature = "pictures")]
    fn draw(&self) -> Result<(usize, Vec<u8>)> {
        let width = crate::environment::PICTURE_SIDE;
        Ok((width, self.draw(width, width * 5 / 8)?))
    }
}
