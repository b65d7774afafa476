//! Many lanes as the host of one scene, through the same hooks that an engine uses.

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::lane::{GENERATOR, Lane, SOLVER};
use super::recipe::{Recipe, Source};
use crate::track::course::State;
use crate::track::game::Game;
use base::error::Result;
use base::random::Random;
use learn::pool::Pool;
use learn::scene::{Decisions, Scene};

const LANES: u64 = 64;
/// While the solver learns, one lane in this many keeps to the rules' tracks, so that it forgets none.
const RULE_LANES: u64 = 8;
/// The size of the fixed set of tracks.
const FIXED_TRACKS: usize = 4;
/// The tracks over which a success rate is taken.
const MEMORY: f32 = 200.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Stage {
    /// The solver learns on tracks that are laid by the rules.
    Rules,
    /// The two follow their schedule.
    Contest,
    /// The generator tunes its dial to the finished solver.
    Tuning,
}

/// For each of five difficulties: recent tracks, and how many were finished at the first try.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Tally([(f32, f32); 5]);

impl Tally {
    fn count(&mut self, lane: &Lane) {
        let (tracks, finished) = &mut self.0[((lane.difficulty + 1.0) * 2.0).round() as usize];
        let (kept, has_finished) =
            (1.0 - 1.0 / MEMORY, !lane.has_failed && lane.run.course.state == State::Complete);
        (*tracks, *finished) = (*tracks * kept + 1.0, *finished * kept + f32::from(has_finished));
    }

    pub fn rates(&self) -> [f32; 5] {
        self.0.map(|(tracks, finished)| finished / tracks)
    }
}

pub struct Arena {
    game: &'static dyn Game,
    recipe: Recipe,
    pub scene: Scene,
    pub tally: Tally,
    stage: Option<Stage>,
    lanes: Vec<Lane>,
    random: Random,
    /// `None` for one thread, which would only be slowed by handing over.
    pool: Option<Pool>,
    seen: Vec<f32>,
    decisions: Decisions,
}

impl Arena {
    pub fn new(
        game: &'static dyn Game,
        recipe: Recipe,
        scene: Scene,
        random: Random,
        threads: usize,
    ) -> Result<Self> {
        let pool = (threads > 1).then(|| Pool::new(threads)).transpose()?;
        let (tally, seen, decisions) = Default::default();
        Ok(Self {
            game,
            recipe,
            scene,
            tally,
            stage: None,
            lanes: Vec::new(),
            random,
            pool,
            seen,
            decisions,
        })
    }

    fn lane(&mut self, id: u64) -> Lane {
        let is_generated = self.stage == Some(Stage::Tuning)
            || self.stage == Some(Stage::Contest) && !id.is_multiple_of(RULE_LANES);
        let random = match self.recipe.source {
            Source::Fixed => Random::new(self.random.below(FIXED_TRACKS) as u64),
            _ => self.random.fork(),
        };
        Lane::new(id, self.game, is_generated, random)
    }

    /// One decision by the solver in every lane. Returns how many that was.
    pub fn round(&mut self, stage: Stage) -> Result<u64> {
        if self.stage.replace(stage) != Some(stage) {
            let learns = |own: Stage| (stage != Stage::Contest).then_some(stage == own);
            self.scene.set_learning(SOLVER, learns(Stage::Rules))?;
            self.scene.set_learning(GENERATOR, learns(Stage::Tuning))?;
        }
        if self.lanes.is_empty() {
            self.lanes = (0..LANES).map(|id| self.lane(id)).collect();
        }
        while self.lay()? {}
        self.ride()?;
        for at in 0..self.lanes.len() {
            let lane = &mut self.lanes[at];
            if lane.settle(&mut self.scene, &self.recipe)? {
                if lane.is_plain && (lane.is_generated() || stage == Stage::Rules) {
                    self.tally.count(lane);
                }
                self.scene.remove(GENERATOR, &[lane.id])?;
                self.lanes[at] = self.lane(at as u64);
            }
        }
        Ok(LANES)
    }

    /// Lays a piece in each lane that wants one, and returns whether any did.
    fn lay(&mut self) -> Result<bool> {
        let (game, mut agents) = (self.game, Vec::new());
        self.seen.clear();
        for lane in &mut self.lanes {
            while lane.wants_piece() && !lane.is_generated() {
                let segment = game.by_rule(&lane.run.course, &mut lane.random);
                lane.run.course.lay(segment);
            }
            if lane.wants_piece() {
                game.observe_course(
                    &lane.run.course,
                    &lane.run.rider.player,
                    &mut lane.random,
                    &mut self.seen,
                );
                agents.push(lane.id);
            }
        }
        if agents.is_empty() {
            return Ok(false);
        }
        self.scene.decide(GENERATOR, &agents, &self.seen, &[], &mut self.decisions)?;
        for (at, &id) in agents.iter().enumerate() {
            let (discrete, continuous) = share(&self.decisions, at);
            self.lanes[id as usize].lay(
                &mut self.scene,
                game.segment(discrete, continuous),
                self.decisions.tickets[at],
            )?;
        }
        Ok(true)
    }

    fn ride(&mut self) -> Result<()> {
        let Self { game, recipe, scene, lanes, pool, seen, decisions, .. } = self;
        let agents: [u64; LANES as usize] = std::array::from_fn(|id| id as u64);
        seen.clear();
        lanes.iter().for_each(|lane| {
            game.observe_ride(&lane.run.course, &lane.run.rider, recipe.sight, seen)
        });
        scene.decide(SOLVER, &agents, seen, &[], decisions)?;
        let advance = |lane: &mut Lane| {
            let (discrete, continuous) = share(decisions, lane.id as usize);
            lane.advance(game.input(discrete, continuous), recipe)
        };
        match pool.as_ref().filter(|_| game.spec().has_slow_physics) {
            Some(pool) => pool.run(|| lanes.par_iter_mut().try_for_each(advance))??,
            None => lanes.iter_mut().try_for_each(advance)?,
        }
        scene.reward(SOLVER, &agents, &agents.map(|id| lanes[id as usize].reward), &[])
    }
}

/// One agent's part of some decisions.
fn share(decisions: &Decisions, at: usize) -> (&[u32], &[f32]) {
    let [branches, values] = [decisions.discrete.len(), decisions.continuous.len()]
        .map(|all| all / decisions.tickets.len());
    (
        &decisions.discrete[at * branches..][..branches],
        &decisions.continuous[at * values..][..values],
    )
}
