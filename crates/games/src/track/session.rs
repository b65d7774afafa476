//! An endless track, laid while someone plays.

use base::error::{Error, Result};
use base::random::Random;

use super::course::{State, TICK};
use super::generator::{Layer, RETRIES, TrackGenerator};
use super::piece::{Piece, Segment};
use super::player::{Mishap, Player, PlayerInput};
use super::run::Run;
use super::solver::Pilot;
use super::space::ground_distance;

/// How often a piece that is in the way is drawn again.
const REDRAWS: usize = 16;
/// With these, a difficulty that follows the player settles where one piece in sixteen is failed.
const RISE: f32 = 0.01;
const FALL: f32 = 0.15;
/// The pieces that lie ready in the built-in physics: a person needs to see further than a solver.
const LEAST_AHEAD: usize = 5;
/// A goal is given up after this many pieces.
const PATIENCE: usize = 32;

/// Lays an endless track ahead of a player, one piece at a time. No solver has checked the pieces.
///
/// A host with its own physics calls [`next_piece`](Self::next_piece) and [`report`](Self::report).
/// One that uses the game's built-in physics calls only [`step`](Self::step).
pub struct TrackSession {
    run: Run,
    layer: Layer,
    pilot: Pilot,
    /// The generator's and the solver's. They are apart, so that the solver cannot change the track.
    random_streams: [Random; 2],
    follows_player: bool,
    /// The pieces since a goal was last reached.
    wandered: usize,
}

impl TrackGenerator {
    /// Starts an endless track, with this generator's controls.
    pub fn session(&self, seed: u64) -> TrackSession {
        let (layer, mut random) = (self.layer(), Random::new(seed));
        let run = Run::new(self.course(&layer, &mut random));
        let (pilot, random_streams) = (self.solver().pilot(), [random.fork(), random]);
        TrackSession { run, layer, pilot, random_streams, follows_player: false, wandered: 0 }
    }
}

impl TrackSession {
    /// The seconds in one [`step`](Self::step).
    pub const STEP_SECONDS: f32 = TICK;

    /// Lays one more piece, for a player in this state. Keep about five ahead of the player.
    pub fn next_piece(&mut self, player: &Player) -> Result<Piece> {
        let mut numbers =
            player.position.iter().chain(&player.velocity).chain([&player.pitch, &player.spin]);
        if let Some(value) = numbers.find(|value| value.is_nan() || value.abs() > 1e9) {
            return Err(Error::argument(format!(
                "the player's state holds {value}. Give finite numbers under 1e9."
            )));
        }
        self.lay(player);
        Ok(*self.run.course.last())
    }

    fn lay(&mut self, player: &Player) {
        let (course, random) = (&mut self.run.course, &mut self.random_streams[0]);
        let mut draws = std::iter::repeat_with(|| self.layer.choose(course, player, random));
        let is_clear = |segment: &Segment| {
            !course.game.is_in_the_way(course, &course.game.place(course.last(), *segment))
        };
        let clear = draws.by_ref().take(REDRAWS).find(is_clear);
        let segment = clear.unwrap_or_else(|| self.layer.choose(course, player, random));
        let reached = course.reached;
        course.lay(segment);
        course.state = State::Open;

        self.wandered = if course.reached > reached { 0 } else { self.wandered + 1 };
        let is_given_up =
            self.wandered > PATIENCE && ground_distance(course.last().end, course.goal(0)) < 200.0;
        if course.reached >= course.site.goals.len() || is_given_up {
            (course.site, course.reached, self.wandered) =
                (self.layer.site(course.last(), random), 0, 0);
        }
    }

    /// The pieces so far, starting with those that open every track.
    pub fn pieces(&self) -> &[Piece] {
        &self.run.course.pieces
    }

    /// Changes one of the generator's [`controls`](TrackGenerator::controls), from the next piece on.
    pub fn set_control(&mut self, name: &str, value: f64) -> Result<()> {
        self.layer.controls.set(name, value)
    }

    /// A control's present value.
    pub fn control(&self, name: &str) -> Result<f64> {
        Ok(self.layer.controls.values[self.layer.controls.find(name)?].into())
    }

    /// Makes `difficulty` rise by 0.01 with each piece that is passed, and fall by 0.15 with each failure.
    pub fn follow_player(&mut self, follows: bool) {
        self.follows_player = follows;
    }

    /// Says that the player has passed a piece, or has failed one.
    pub fn report(&mut self, has_passed: bool) {
        let difficulty = &mut self.layer.controls.values[0];
        if self.follows_player {
            *difficulty = (*difficulty + if has_passed { RISE } else { -FALL }).clamp(0.0, 1.0);
        }
    }

    /// Runs the built-in physics for a thirtieth of a second, and lays pieces as needed. With no input,
    /// the solver plays. After a mishap the player is back on the track: before the piece that it
    /// failed or, the third time, after it.
    pub fn step(&mut self, input: Option<PlayerInput>) -> Result<Option<Mishap>> {
        if input.is_some_and(|input| !(input.throttle + input.steer).is_finite()) {
            return Err(Error::argument(
                "the throttle or the steering is not finite. Use -1 to 1.",
            ));
        }
        while self.pieces().len() < self.run.frontier + LEAST_AHEAD {
            self.lay(&{ self.run.rider.player });
        }
        let bounded = |it: PlayerInput| PlayerInput {
            throttle: it.throttle.clamp(-1.0, 1.0),
            steer: it.steer.clamp(-1.0, 1.0),
            ..it
        };
        let (frontier, random) = (self.run.frontier, &mut self.random_streams[1]);
        let chosen = input.map_or_else(|| self.pilot.input(&self.run, random), bounded);
        if input.is_some() {
            self.run.forgive_idling();
        }
        let mishap = self.run.tick(chosen)?;
        (frontier..self.run.frontier).for_each(|_| self.report(true));
        mishap.inspect(|_| self.give_up());
        Ok(mishap)
    }

    /// Puts the player back on the track as a mishap does: for a person who is stuck.
    pub fn give_up(&mut self) {
        if !self.run.is_at_end() {
            self.report(false);
            self.run.recover(RETRIES);
        }
    }

    /// The player in the built-in physics.
    pub fn player(&self) -> Player {
        self.run.rider.player
    }

    /// How many of the pieces that player has got past.
    pub fn passed(&self) -> usize {
        self.run.frontier
    }
}
