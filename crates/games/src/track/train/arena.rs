//! Many lanes as the host of one scene, through the same hooks that an engine uses.

use base::{error::Result, random::Random};
use learn::environment::Action;
use learn::scene::{Decisions, Scene, Snapshot};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::lane::{GENERATOR, Lane, SOLVER};
use super::recipe::{Recipe, Source};
use crate::track::course::{State, TrackRules};

const LANES: u64 = 64;
/// While the solver learns, one lane in this many keeps to the rules' tracks, so that it forgets none.
const RULE_LANES: u64 = 8;
/// The size of the fixed set of tracks.
const FIXED_TRACKS: usize = 4;
/// The tracks over which a success rate is taken.
const MEMORY: f32 = 200.0;

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Stage {
    /// The solver learns on tracks that are laid by the rules.
    Rules,
    /// The two follow their schedule.
    Contest,
    /// The generator tunes its `difficulty` control to the finished solver.
    Tuning,
}

/// For each of five difficulties: recent tracks, and how many were finished at the first try.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Tally([(f32, f32); 5]);

impl Tally {
    fn count(&mut self, lane: &Lane) {
        let (tracks, finished) = &mut self.0[((lane.difficulty + 1.0) * 2.0).round() as usize];
        let kept = 1.0 - 1.0 / MEMORY;
        let has_finished = !lane.has_failed && lane.run.course.state == State::Complete;
        (*tracks, *finished) = (*tracks * kept + 1.0, *finished * kept + f32::from(has_finished));
    }

    pub fn rates(&self) -> [f32; 5] {
        self.0.map(|(tracks, finished)| finished / tracks)
    }
}

/// The lanes between two rounds, as a checkpoint holds them.
#[derive(Serialize, Deserialize)]
pub struct Lanes {
    pub tally: Tally,
    stage: Option<Stage>,
    /// Empty before the first round.
    all: Vec<Lane>,
    random: Random,
}

impl Lanes {
    /// With no tracks under way. The first round seeds them.
    pub fn new(tally: Tally) -> Self {
        Self { tally, stage: None, all: Vec::new(), random: Random::new(0) }
    }
}

pub struct Arena {
    game: &'static dyn TrackRules,
    pub recipe: Recipe,
    seed: u64,
    pub scene: Scene,
    pub lanes: Lanes,
    seen: Vec<f32>,
    decisions: Decisions,
}

impl Arena {
    pub fn new(
        game: &'static dyn TrackRules,
        recipe: Recipe,
        seed: u64,
        saved: Option<(Lanes, Snapshot)>,
    ) -> Result<Self> {
        let (lanes, scene) = saved.unzip();
        let mut lanes = lanes.unwrap_or_else(|| Lanes::new(Tally::default()));
        lanes.all.iter_mut().try_for_each(|lane| lane.run.restore_physics())?;
        let scene = Scene::in_run(&recipe.description, seed, scene, !lanes.all.is_empty())?;
        Ok(Self {
            game,
            recipe,
            seed,
            scene,
            lanes,
            seen: Vec::new(),
            decisions: Decisions::default(),
        })
    }

    fn lane(&mut self, id: u64) -> Lane {
        let is_generated = self.lanes.stage == Some(Stage::Tuning)
            || self.lanes.stage == Some(Stage::Contest) && !id.is_multiple_of(RULE_LANES);
        let random = match self.recipe.source {
            Source::Fixed => Random::new(self.lanes.random.below(FIXED_TRACKS) as u64),
            _ => self.lanes.random.fork(),
        };
        Lane::new(id, self.game, is_generated, random)
    }

    /// One decision by the solver in every lane. Returns how many that was. `steps` are the run's so far.
    pub fn round(&mut self, stage: Stage, steps: u64) -> Result<u64> {
        if self.lanes.stage.replace(stage) != Some(stage) {
            let learns = |own: Stage| (stage != Stage::Contest).then_some(stage == own);
            self.scene.set_learning(SOLVER, learns(Stage::Rules))?;
            self.scene.set_learning(GENERATOR, learns(Stage::Tuning))?;
        }
        if self.lanes.all.is_empty() {
            self.lanes.random = Random::new(!self.seed ^ steps << 20);
            self.lanes.all = (0..LANES).map(|id| self.lane(id)).collect();
        }
        while self.lay()? {}
        self.ride()?;
        for at in 0..self.lanes.all.len() {
            let lane = &mut self.lanes.all[at];
            if lane.settle(&mut self.scene, &self.recipe)? {
                if lane.is_plain && (lane.is_generated() || stage == Stage::Rules) {
                    self.lanes.tally.count(lane);
                }
                self.scene.remove(GENERATOR, &[lane.id])?;
                self.lanes.all[at] = self.lane(at as u64);
            }
        }
        Ok(LANES)
    }

    /// Lays a piece in each lane that wants one, and returns whether any did.
    fn lay(&mut self) -> Result<bool> {
        let (game, mut agents) = (self.game, Vec::new());
        self.seen.clear();
        for lane in &mut self.lanes.all {
            while lane.wants_piece() && !lane.is_generated() {
                let segment = game.by_rule(&lane.run.course, &mut lane.random);
                lane.run.course.lay(segment);
            }
            if lane.wants_piece() {
                let Lane { run, random, .. } = lane;
                game.observe_course(&run.course, &run.rider.player, random, &mut self.seen);
                agents.push(lane.id);
            }
        }
        if agents.is_empty() {
            return Ok(false);
        }
        self.scene.decide(GENERATOR, &agents, &self.seen, &[], &mut self.decisions)?;
        for (at, &id) in agents.iter().enumerate() {
            let Action { discrete, continuous } = action(&self.decisions, at);
            let segment = game.segment(discrete, continuous);
            let lane = &mut self.lanes.all[id as usize];
            lane.lay(&mut self.scene, segment, self.decisions.tickets[at])?;
        }
        Ok(true)
    }

    fn ride(&mut self) -> Result<()> {
        let Self { game, recipe, scene, lanes: Lanes { all: lanes, .. }, seen, decisions, .. } =
            self;
        let agents: [u64; LANES as usize] = std::array::from_fn(|id| id as u64);
        seen.clear();
        lanes.iter().for_each(|lane| {
            game.observe_ride(&lane.run.course, &lane.run.rider, recipe.sight, seen)
        });
        scene.decide(SOLVER, &agents, seen, &[], decisions)?;
        let advance = |lane: &mut Lane| {
            let Action { discrete, continuous } = action(decisions, lane.id as usize);
            lane.advance(game.input(discrete, continuous), recipe)
        };
        match game.spec().has_slow_physics {
            true => lanes.par_iter_mut().try_for_each(advance)?,
            false => lanes.iter_mut().try_for_each(advance)?,
        }
        scene.reward(SOLVER, &agents, &agents.map(|id| lanes[id as usize].reward), &[])
    }
}

/// One agent's part of some decisions.
fn action(decisions: &Decisions, at: usize) -> Action<'_> {
    Action::among(&decisions.discrete, &decisions.continuous, at, decisions.tickets.len())
}
