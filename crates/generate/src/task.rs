//! What is asked of a generator, checked once for any number of seeds.

use std::sync::Arc;

use super::best::Best;
use super::job::Job;
use super::maze::{self, Maze, Plan};
use super::policy::TilePolicy;
use super::{GenerateOptions, Generated, Generator, Origin, lockstep, search};
use base::error::{Error, Result, quoted};
use base::random::Random;
use base::threads::for_seeds;
use level::candidate::{Candidate, History};
use level::problem::Problem;

/// A level, and the edits that made it if they were asked for.
type Filled = (Generated, Option<History>);

pub struct Task<'a> {
    generator: &'a Generator,
    options: &'a GenerateOptions,
    /// With the size and the constraints that were asked for.
    pub problem: Problem,
    maker: Maker<'a>,
}

#[derive(Clone, Copy)]
enum Maker<'a> {
    Maze(Plan),
    Policy(&'a TilePolicy),
    /// Search, or for the baseline, chance.
    NoModel,
}

impl Generator {
    /// It is an error if the options cannot be honoured.
    pub(super) fn task<'a>(&'a self, options: &'a GenerateOptions) -> Result<Task<'a>> {
        let (width, height) = options.size.unwrap_or(self.size());
        let problem = Problem {
            constraints: self.constraints.clone(),
            ..self.problem.resized(width, height)?
        };
        let fits = |policy: &&TilePolicy| {
            !policy.layout.editor.sees_all() || problem.size == self.problem.size
        };
        self.check_constraints(options, (width, height))?;
        let maker = match (self.maze, self.policy.as_deref().filter(fits)) {
            _ if self.constraints.start.is_some() => Maker::NoModel,
            (Some(maze), _) => Maker::Maze(maze.plan(problem.size)?),
            (None, Some(policy)) => Maker::Policy(policy),
            (None, None) if options.raw && !self.is_random => return Err(self.no_raw_output()),
            (None, None) => Maker::NoModel,
        };
        if !matches!(maker, Maker::Maze(_)) {
            problem.require_host()?;
        }
        Ok(Task { generator: self, options, problem, maker })
    }

    fn check_constraints(&self, options: &GenerateOptions, size: (usize, usize)) -> Result<()> {
        let is_repair = self.constraints.start.is_some();
        let complaint = if options.effort == 0 {
            "the effort is 0. Give at least 1."
        } else if (is_repair || self.constraints.pins.is_some()) && size != self.size() {
            let ((width, height), (own_width, own_height)) = (size, self.size());
            &format!(
                "the size is {width}x{height}, but the pins or the level given are {own_width}x{own_height}. Leave the size out."
            )
        } else if is_repair && options.raw {
            "a repair is made by search, so it has no raw output. Ask for checked levels."
        } else if is_repair && self.maze.is_some_and(|maze| maze != Maze::default()) {
            "a repair digs no maze, so a maze's controls have no effect. Leave them out."
        } else if options.raw && self.maze.is_some() && self.constraints.needs_measuring() {
            "a maze meets pins and metrics by search, so it has no raw output with them. Ask for checked levels."
        } else {
            return Ok(());
        };
        Err(Error::argument(complaint))
    }

    fn no_raw_output(&self) -> Error {
        match self.policy {
            Some(_) => Error::argument(
                "this model sees the whole level, so it has raw output only at its own size. Ask for checked levels, which come from search.",
            ),
            None => Error::argument(format!(
                "raw output needs a trained model, and {} has none. Train one, or ask for checked levels.",
                quoted(self.problem.name())
            )),
        }
    }
}

impl Task<'_> {
    pub fn fill(&self, seed: u64, history: Option<History>) -> Result<Filled> {
        let policy = match self.maker {
            Maker::Maze(plan) => return Ok(self.dig(plan, seed, history)),
            Maker::NoModel => return Ok(self.without_model(&self.problem, seed, history)),
            Maker::Policy(policy) => policy,
        };
        let mut job = Job::new(policy, &self.problem, seed, self.options, history)?;
        if let Some(session) = &self.generator.session {
            let jobs = [Ok(job)].into_iter();
            return Ok(lockstep::run(session, &policy.model.network, jobs)?.remove(0));
        }
        while job.decide() {}
        Ok(job.finish())
    }

    /// The levels of `count` seeds, in their order.
    pub fn fill_together(&self, first_seed: u64, count: usize) -> Result<Vec<Generated>> {
        let (Maker::Policy(policy), Some(session)) = (self.maker, &self.generator.session) else {
            let make = |seed| Ok(self.fill(seed, None)?.0);
            return for_seeds(first_seed, count, self.options.threads, make);
        };
        let job = |index| {
            let seed = first_seed.wrapping_add(index as u64);
            Job::new(policy, &self.problem, seed, self.options, None)
        };
        let levels = lockstep::run(session, &policy.model.network, (0..count).map(job))?;
        let mut levels: Vec<_> = levels.into_iter().map(|(level, _)| level).collect();
        levels.sort_by_key(|level| level.seed.wrapping_sub(first_seed));
        Ok(levels)
    }

    /// A maze meets the goals as it is dug. Pins and metrics are met by repairing one.
    fn dig(&self, plan: Plan, seed: u64, mut history: Option<History>) -> Filled {
        if self.problem.constraints.needs_measuring() {
            let mut problem = self.problem.clone();
            let walled = maze::walled(problem.size, problem.constraints.pins.as_deref());
            problem.constraints.start = Some(Arc::new(plan.dig(seed, None)));
            problem.constraints.pins = Some(Arc::new(walled));
            return self.without_model(&problem, seed, history);
        }
        let made = Generated {
            seed,
            level: plan.dig(seed, history.as_mut()),
            missed_goals: Vec::new(),
            missed_controls: Vec::new(),
            attempts: 0,
            origin: Origin::Maze,
        };
        (made, history)
    }

    fn without_model(&self, problem: &Problem, seed: u64, history: Option<History>) -> Filled {
        let (mut candidate, mut best, mut random) =
            (Candidate::new(problem), Best::new(), Random::new(seed));
        candidate.history = history;
        if self.generator.is_random && problem.constraints.start.is_none() {
            search::draw_at_random(&mut candidate, &mut random);
            best.keep(&candidate, Origin::Random);
        } else {
            search::run(&mut candidate, &mut best, &mut random, self.options.budget(problem));
        }
        best.finish(&mut candidate, seed, 0)
    }
}
