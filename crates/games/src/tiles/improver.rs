//! The two ways in which a run improves its policy: PPO, and evolution.

use base::{error::Result, random::Random};
use generate::editing::{SavedGame, TileGame};
use learn::dispatch::{Dispatch, Stop};
use learn::environment::Spaces;
use learn::evolution::Population;
use learn::learner::{Learner, LearnerState, Statistics};
use learn::learners;
use learn::rollout::{self, Rollout};
use learn::run::Progress;
use level::problem::Problem;
use nn::{kernel::Kernel, network::Network};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::fitness::{self, Judging};
use super::recipe::Recipe;

/// The most tasks that a generation is cut into for other machines.
const MOST_TASKS: usize = 64;

/// An improver between two rounds, as a checkpoint holds it.
#[derive(Serialize, Deserialize)]
pub enum Snapshot {
    Gradient(Box<LearnerState>, Vec<(SavedGame, Random)>),
    Evolution(Population),
}

pub trait Improver: Send {
    /// Plays and learns for one round, and returns its decisions. `done` is the share of the run that is
    /// behind us. `None` if it was told to stop, in which case it has learnt nothing.
    fn advance(&mut self, done: f32, edit_cost: f32, should_stop: Stop) -> Result<Option<u64>>;
    fn policy(&self) -> &Network;
    /// The generations that have been judged, if it evolves.
    fn generation(&self) -> u64 {
        0
    }
    /// Fills in its own figures.
    fn report(&self, progress: &mut Progress);
    fn save(&self) -> Snapshot;
    /// `None` if it is of another shape.
    fn restore(&mut self, snapshot: Snapshot) -> Option<()>;
}

pub fn new(
    problem: &Problem,
    recipe: &Recipe,
    seed: u64,
    dispatch: Option<Dispatch>,
) -> Result<Box<dyn Improver>> {
    let (spaces, settings, mut random) =
        (recipe.spaces(problem)?, recipe.settings.clone(), Random::new(seed));
    let games = |count: usize| {
        let sized = |index: usize| match recipe.sizes.get(index / 8 % recipe.sizes.len().max(1)) {
            Some(&(width, height)) if index.is_multiple_of(8) => problem.resized(width, height),
            _ => Ok(problem.clone()),
        };
        let game = |index| {
            let mut game = recipe.game(&sized(index)?)?;
            game.is_practice = recipe.learns_controls();
            Ok(game)
        };
        (0..count).map(game).collect::<Result<Vec<_>>>()
    };
    if settings.algorithm.evolves() {
        let champion = settings.policy(&spaces, 0.0, &mut random);
        let population = Population::new(&spaces, &settings, random);
        let games = games(rayon::current_num_threads() * 4)?;
        let recipe = recipe.clone();
        let mut evolution =
            Evolution { spaces, recipe, seed, population, champion, games, dispatch };
        evolution.load_champion();
        return Ok(Box::new(evolution));
    }
    let learner = learners::new(&spaces, settings, Kernel::detect(), random.fork());
    let rollout = Rollout::new(learner.policy(), games(rollout::GAMES)?, &mut random)?;
    let bookmark = vec![(SavedGame::default(), random); rollout::GAMES];
    let mut gradient = Gradient { learner, rollout, bookmark, statistics: Statistics::default() };
    gradient.mark();
    Ok(Box::new(gradient))
}

struct Gradient {
    learner: Box<dyn Learner>,
    rollout: Rollout<TileGame>,
    /// The games as they were before the rollout under way, which a stop may leave unfinished.
    bookmark: Vec<(SavedGame, Random)>,
    statistics: Statistics,
}

impl Gradient {
    fn mark(&mut self) {
        for ((game, random), saved) in self.rollout.players().zip(&mut self.bookmark) {
            game.save(&mut saved.0);
            saved.1 = random.clone();
        }
    }
}

impl Improver for Gradient {
    fn advance(&mut self, done: f32, edit_cost: f32, should_stop: Stop) -> Result<Option<u64>> {
        self.rollout.players().for_each(|player| player.0.edit_cost = edit_cost);
        self.rollout.collect(self.learner.policy(), should_stop)?;
        // Even if all the steps were taken: after a cancel a host's metric goes unanswered, so they may be false.
        if should_stop() {
            return Ok(None);
        }
        self.statistics = self.learner.update(&mut self.rollout.experience, done);
        self.mark();
        Ok(Some(rollout::STEPS))
    }

    fn policy(&self) -> &Network {
        self.learner.policy()
    }

    fn report(&self, progress: &mut Progress) {
        progress.set_health(self.statistics);
    }

    fn save(&self) -> Snapshot {
        Snapshot::Gradient(Box::new(self.learner.save(true)), self.bookmark.clone())
    }

    fn restore(&mut self, snapshot: Snapshot) -> Option<()> {
        let Snapshot::Gradient(state, games) = snapshot else { return None };
        self.learner.restore(*state).filter(|()| games.len() == rollout::GAMES)?;
        self.rollout.players().zip(games).try_for_each(|(player, (saved, random))| {
            player.1 = random;
            player.0.restore(&saved)
        })?;
        self.mark();
        Some(())
    }
}

struct Evolution {
    spaces: Spaces,
    recipe: Recipe,
    dispatch: Option<Dispatch>,
    seed: u64,
    population: Population,
    champion: Network,
    /// One for each share of the population that a thread takes. None remembers an episode.
    games: Vec<TileGame>,
}

impl Evolution {
    fn load_champion(&mut self) {
        self.champion.parameters.copy_from_slice(self.population.champion());
    }
}

impl Improver for Evolution {
    fn advance(&mut self, _: f32, _: f32, should_stop: Stop) -> Result<Option<u64>> {
        let (individuals, settings) = (&self.population.individuals, &self.recipe.settings);
        // All play the same starts, so that luck does not rank them.
        let mut seeds = Random::new(self.seed ^ self.population.generation.rotate_left(32));
        let starts: Vec<Random> = (0..settings.breeding.episodes).map(|_| seeds.fork()).collect();
        let scores = if let Some(dispatch) = &self.dispatch {
            let task = |share: &[Vec<f32>]| Judging {
                problem: self.games[0].candidate.problem.source().to_owned(),
                recipe: self.recipe.clone(),
                starts: starts.clone(),
                individuals: share.to_vec(),
            };
            let shares = individuals.chunks(individuals.len().div_ceil(MOST_TASKS));
            dispatch.run(&Vec::from_iter(shares.map(task)), should_stop, || ())?
        } else {
            let judge = |(share, game)| {
                let policy = (self.champion.clone(), settings.is_greedy());
                fitness::judge(share, policy, game, &starts, should_stop)
            };
            let shares = individuals.par_chunks(individuals.len().div_ceil(self.games.len()));
            shares.zip(&mut self.games).with_max_len(1).map(judge).collect()
        };
        let Some(scores) = scores else { return Ok(None) };
        let (fitness, steps): (Vec<f32>, Vec<u64>) = scores.into_iter().flatten().unzip();
        self.population.breed(&self.spaces, settings, &fitness);
        self.load_champion();
        Ok(Some(steps.into_iter().sum()))
    }

    fn policy(&self) -> &Network {
        &self.champion
    }

    fn generation(&self) -> u64 {
        self.population.generation
    }

    fn report(&self, progress: &mut Progress) {
        progress.set_fitness(self.population.fitness);
    }

    fn save(&self) -> Snapshot {
        Snapshot::Evolution(self.population.clone())
    }

    fn restore(&mut self, snapshot: Snapshot) -> Option<()> {
        let Snapshot::Evolution(population) = snapshot else { return None };
        population.has_shape_of(&self.population).then(|| {
            self.population = population;
            self.load_champion();
        })
    }
}
