//! `TrackSession`.

use godot::global::Error;
use godot::prelude::*;
use levelsmith::PlayerInput;

use super::piece::TrackPiece;
use super::player::TrackPlayer;
use crate::errors::{reported, required, status, within};

/// An endless track, laid while someone plays. Get one from [method TrackGenerator.start_session].
///
/// With physics of your own, call [method next_piece] and [method report]. With the game's built-in
/// physics, call [method step] or [method step_solver] thirty times a second.
#[derive(GodotClass)]
#[class(no_init, tool)]
pub struct TrackSession {
    inner: levelsmith::TrackSession,
    /// From 0 to 1. A change holds from the next piece on.
    #[var(get, set)]
    difficulty: PhantomVar<f64>,
    /// If true, [member difficulty] rises by 0.01 with each piece that is passed, and falls by 0.15 with
    /// each failure.
    #[var(set)]
    follows_player: bool,
}

#[godot_api]
impl TrackSession {
    /// The steps of the built-in physics in one second.
    #[constant]
    const STEPS_PER_SECOND: i64 = 30;

    /// Lays one more piece, for a player in this state. Keep about five ahead of the player.
    #[func]
    fn next_piece(&mut self, player: Option<Gd<TrackPlayer>>) -> Option<Gd<TrackPiece>> {
        reported(|| {
            Ok(TrackPiece::of(&self.inner.next_piece(&required(player, "player")?.bind().state())?))
        })
    }

    /// Says that the player has passed a piece, or has failed one.
    #[func]
    fn report(&mut self, has_passed: bool) {
        self.inner.report(has_passed);
    }

    /// The pieces so far, with those that open every track.
    #[func]
    fn get_piece_count(&self) -> i64 {
        self.inner.pieces().len() as i64
    }

    /// One of them.
    #[func]
    fn get_piece(&self, index: i64) -> Option<Gd<TrackPiece>> {
        let pieces = self.inner.pieces();
        reported(|| Ok(TrackPiece::of(&pieces[within(index, 0, pieces.len() - 1, "the piece")?])))
    }

    /// A control's present value, or `NAN` if there is no such control.
    #[func]
    fn get_control(&self, name: GString) -> f64 {
        reported(|| Ok(self.inner.control(&name.to_string())?)).unwrap_or(f64::NAN)
    }

    /// Changes a control, as [method TrackGenerator.with_control] does.
    #[func]
    fn set_control(&mut self, name: GString, value: f64) -> Error {
        status(|| Ok(self.inner.set_control(&name.to_string(), value)?))
    }

    /// Runs the built-in physics for one step, and lays pieces as needed. `throttle` and `steer` are from
    /// -1 to 1. Returns an empty name, or `fell` or `crashed`; the player is then back on the track.
    #[func]
    fn step(
        &mut self,
        throttle: f32,
        steer: f32,
        #[opt(default = false)] jump: bool,
    ) -> StringName {
        let mut input = PlayerInput::default();
        (input.throttle, input.steer, input.jump) = (throttle, steer, jump);
        self.advance(Some(input))
    }

    /// The same with the solver at the controls, which may also have `stalled`.
    #[func]
    fn step_solver(&mut self) -> StringName {
        self.advance(None)
    }

    /// Puts the player back on the track as a failure does: for a person who is stuck.
    #[func]
    fn give_up(&mut self) {
        self.inner.give_up();
    }

    /// The player in the built-in physics.
    #[func]
    fn get_player(&self) -> Gd<TrackPlayer> {
        TrackPlayer::of(self.inner.player())
    }

    /// How many of the pieces that player has got past.
    #[func]
    fn get_passed(&self) -> i64 {
        self.inner.passed() as i64
    }

    #[func]
    fn get_difficulty(&self) -> f64 {
        self.inner.control("difficulty").unwrap_or_default()
    }

    #[func]
    fn set_difficulty(&mut self, difficulty: f64) {
        self.set_control("difficulty".into(), difficulty);
    }

    #[func]
    fn set_follows_player(&mut self, follows: bool) {
        self.follows_player = follows;
        self.inner.follow_player(follows);
    }
}

impl TrackSession {
    pub fn of(inner: levelsmith::TrackSession) -> Gd<Self> {
        Gd::from_object(Self { inner, difficulty: PhantomVar::default(), follows_player: false })
    }

    fn advance(&mut self, input: Option<PlayerInput>) -> StringName {
        reported(|| Ok(self.inner.step(input)?)).flatten().map_or("", |mishap| mishap.name()).into()
    }
}
