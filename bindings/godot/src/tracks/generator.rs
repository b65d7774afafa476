//! `TrackGenerator` and `GeneratedTrack`.

use godot::prelude::*;
use levelsmith::{GenerateOptions, Solver, Track};

use super::piece::TrackPiece;
use super::session::TrackSession;
use crate::agents::LevelsmithPolicy;
use crate::errors::{Failure, Result, reported, required, within};
use crate::values;

/// Makes tracks for `platformer`, `racing` or `motorbike`: whole, or piece by piece during play.
///
/// ```gdscript
/// var session := TrackGenerator.from_builtin("racing").with_control("difficulty", 0.3).start_session(7)
/// ```
#[derive(GodotClass)]
#[class(no_init, tool)]
pub struct TrackGenerator {
    /// One of [method Levelsmith.get_track_names].
    #[var(no_set)]
    game: GString,
    /// What [method with_control] can set, each with its least and greatest value as a [Vector2].
    #[var(no_set)]
    controls: VarDictionary,
    inner: levelsmith::TrackGenerator,
}

/// A whole track from a [TrackGenerator].
#[derive(GodotClass)]
#[class(no_init, tool)]
pub struct GeneratedTrack {
    /// Whether it reaches its goals, and the solver has finished it.
    #[var(no_set)]
    valid: bool,
    /// In order, starting with those that open every track of its game.
    #[var(no_set)]
    pieces: Array<Gd<TrackPiece>>,
    /// Its file, with its `segments`, `goals`, `obstacles` and `metrics`.
    #[var(no_set)]
    json: GString,
}

fn made(make: impl FnOnce() -> Result<levelsmith::TrackGenerator>) -> Option<Gd<TrackGenerator>> {
    let inner = reported(make)?;
    let (game, controls) = (inner.game().into(), values::ranges(inner.controls()));
    Some(Gd::from_object(TrackGenerator { game, controls, inner }))
}

#[godot_api]
impl TrackGenerator {
    /// A game's trained generator and solver.
    #[func]
    fn from_builtin(game: GString) -> Option<Gd<Self>> {
        made(|| Ok(levelsmith::TrackGenerator::builtin(&game.to_string())?))
    }

    /// The baseline that trained generators are judged against: it lays tracks by fixed rules.
    #[func]
    fn from_rules(game: GString) -> Option<Gd<Self>> {
        made(|| Ok(levelsmith::TrackGenerator::by_rule(&game.to_string())?))
    }

    /// The two models from [method LevelTraining.start_game] or `levelsmith train`. With a null `solver`,
    /// the built-in one serves.
    #[func]
    fn from_policies(
        generator: Option<Gd<LevelsmithPolicy>>,
        solver: Option<Gd<LevelsmithPolicy>>,
    ) -> Option<Gd<Self>> {
        made(|| {
            let loaded = levelsmith::TrackGenerator::from_bytes(
                required(generator, "generator")?.bind().model()?,
            )?;
            let Some(solver) = solver else { return Ok(loaded) };
            Ok(loaded.with_solver(&Solver::from_bytes(solver.bind().model()?)?)?)
        })
    }

    /// Another generator, with a control set: `difficulty` from 0 to 1, the platformer's `climb`, or the
    /// racing game's `air_time` and `obstacles`.
    #[func]
    fn with_control(&self, name: GString, value: f64) -> Option<Gd<Self>> {
        made(|| Ok(self.inner.with_control(&name.to_string(), value)?))
    }

    /// Another generator, whose tracks pass `goals` in order. A road also goes round `obstacles`, each
    /// of which is an `x`, a `z` and a radius.
    #[func]
    fn with_site(
        &self,
        goals: PackedVector3Array,
        obstacles: PackedVector3Array,
    ) -> Option<Gd<Self>> {
        let [goals, obstacles] = [goals, obstacles]
            .map(|it| Vec::from_iter(it.as_slice().iter().map(|point| point.to_array())));
        made(|| {
            Ok(self.inner.with_site(
                serde_json::json!({ "version": 1, "goals": goals, "obstacles": obstacles })
                    .to_string(),
            )?)
        })
    }

    /// The track of a seed, which the solver has finished unless [member GeneratedTrack.valid] is false.
    /// If `raw`, it is the first that is laid, ridden once.
    #[func]
    fn generate(&self, seed: i64, #[opt(default = false)] raw: bool) -> Option<Gd<GeneratedTrack>> {
        let mut options = GenerateOptions::default();
        options.raw = raw;
        let track = reported(|| Ok(self.inner.generate(seed as u64, &options)?))?;
        let pieces = track.pieces().iter().map(TrackPiece::of).collect();
        Some(Gd::from_object(GeneratedTrack {
            valid: track.is_valid(),
            pieces,
            json: (&track.to_json()).into(),
        }))
    }

    /// Has the solver ride each track of a JSON text `runs` times. The result has `success_rate`, and
    /// `failures` with their `track`, `segment`, `cause` and `count`.
    #[func]
    fn playtest(
        &self,
        tracks: GString,
        #[opt(default = 100)] runs: i64,
        #[opt(default = 0)] seed: i64,
    ) -> VarDictionary {
        values::dictionary(reported(|| {
            let tracks = Track::read_all(self.inner.game(), tracks.to_string())?;
            let runs = within(runs, 1, 1_000_000, "the runs")?;
            Ok(self.inner.solver().playtest(&tracks, runs, seed as u64)?.to_json())
        }))
    }

    /// Its model, for [method ResourceSaver.save]. One that follows rules has none, which is an error.
    #[func]
    fn get_policy(&self) -> Option<Gd<LevelsmithPolicy>> {
        let lack =
            || Failure::argument("this generator follows rules, so it has no model. Train one.");
        reported(|| LevelsmithPolicy::checked(&self.inner.to_bytes().ok_or_else(lack)?))
    }

    /// The model of its solver.
    #[func]
    fn get_solver(&self) -> Option<Gd<LevelsmithPolicy>> {
        reported(|| LevelsmithPolicy::checked(&self.inner.solver().to_bytes()))
    }

    /// Starts an endless track, with this generator's controls.
    #[func]
    fn start_session(&self, seed: i64) -> Gd<TrackSession> {
        TrackSession::of(self.inner.session(seed as u64))
    }
}
