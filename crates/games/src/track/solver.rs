//! Solvers, which ride tracks.

use base::{error::Result, random::Random};
use model::policy::Actor;

use super::course::{Course, State, TICK, TICKS_PER_DECISION};
use super::game;
use super::player::{Mishap, PlayerInput};
use super::role::{Role, RoleModel};
use super::run::Run;
use super::space::Point;

/// A trained player of one of the games in `track_names`. It samples its
/// actions, and they stick as they did in training, so it does not always fare the same.
#[derive(Clone, Debug)]
pub struct Solver(pub(super) RoleModel);

/// How one try at a finished course went.
#[derive(Clone, Debug, Default)]
pub struct Ride {
    /// What went wrong, and at which segment.
    pub mishap: Option<(Mishap, usize)>,
    pub seconds: f32,
    pub air_time: f32,
    /// Where the rider was at each decision.
    pub trace: Vec<Point>,
}

impl Solver {
    /// The solver that the built-in generator was trained with.
    pub fn builtin(game: &str) -> Result<Self> {
        Self::from_bytes(game::named(game)?.spec().models[Role::Solver as usize])
    }

    /// Loads a solver's model file.
    pub fn from_bytes(model: impl AsRef<[u8]>) -> Result<Self> {
        RoleModel::load(model.as_ref(), Role::Solver).map(Self)
    }

    /// The name of its game.
    pub fn game(&self) -> &'static str {
        self.0.game.spec().name
    }

    /// Its model file.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.0.model.to_bytes()
    }

    pub(super) fn pilot(&self) -> Pilot {
        Pilot { actor: self.0.start(), sight: self.0.sight, sticky: self.0.sticky, ticks: 0 }
    }
}

/// A solver at the controls.
pub struct Pilot {
    actor: Actor,
    sight: usize,
    sticky: f32,
    ticks: u32,
}

impl Pilot {
    /// What to do in the next tick.
    pub fn input(&mut self, run: &Run, random: &mut Random) -> PlayerInput {
        let (game, is_due) = (run.course.game, self.ticks == 0);
        self.ticks = (self.ticks + 1) % TICKS_PER_DECISION;
        if !is_due || random.chance(self.sticky) {
            return run.rider.input;
        }
        let (discrete, continuous) = self
            .actor
            .decide(random, |seen, _| game.observe_ride(&run.course, &run.rider, self.sight, seen));
        game.input(discrete, continuous)
    }

    pub fn ride(&mut self, course: &Course, random: &mut Random) -> Result<Ride> {
        let (mut run, mut ride, mut mishap) = (Run::new(course.clone()), Ride::default(), None);
        self.ticks = 0;
        while mishap.is_none() && !run.is_at_end() {
            ride.trace.extend((self.ticks == 0).then_some(run.rider.player.position));
            let input = self.input(&run, random);
            mishap = run.tick(input)?;
            ride.seconds += TICK;
            ride.air_time += if run.rider.player.is_grounded { 0.0 } else { TICK };
        }
        ride.trace.push(run.rider.player.position);
        let mishap = mishap.or((course.state != State::Complete).then_some(Mishap::Unfinished));
        ride.mishap = mishap.map(|it| {
            (it, run.frontier.min(course.pieces.len() - 1).saturating_sub(course.opening))
        });
        Ok(ride)
    }
}
