//! `LevelsmithEnvironments`.

use godot::classes::Image;
use godot::global::Error;
use godot::prelude::*;
use levelsmith::{EnvironmentStep, Environments};

use crate::errors::{Result, reported, status, within};
use crate::{maps, values};

/// Copies of one built-in game that take their steps together, for a learner of your own.
///
/// ```gdscript
/// var games := LevelsmithEnvironments.open("dungeon", 2, {"view": 5})
/// games.step([DungeonGame.UP, DungeonGame.LEFT])
/// print(games.rewards)
/// ```
///
/// Every array has the first game's values, then the second's, and so on. Each read makes a new array.
#[derive(GodotClass)]
#[class(no_init, tool)]
pub struct LevelsmithEnvironments {
    /// What each game sees now.
    #[var(no_set, get)]
    observations: PhantomVar<PackedFloat32Array>,
    /// 1 for each discrete choice that is worth taking, though any may be taken.
    #[var(no_set, get)]
    masks: PhantomVar<PackedByteArray>,
    /// What each game's last step earned.
    #[var(no_set, get)]
    rewards: PhantomVar<PackedFloat32Array>,
    games: Environments,
}

#[godot_api]
impl LevelsmithEnvironments {
    /// `game` is a built-in problem's or track's name, or a [member LevelProblem.source]. `options` are those
    /// of the Python package's Gymnasium environments, or `{}`. Game `i` starts as if reset with the seed `i`.
    #[func]
    fn open(game: String, count: i64, options: AnyDictionary) -> Option<Gd<Self>> {
        reported(|| {
            let mut options = values::to_json(&options.to_variant())?;
            if options.get("version").is_none() {
                options["version"] = 1.into();
            }
            let count = within(count, 1, u32::MAX as usize, "the count")?;
            Ok(Gd::from_object(Self {
                observations: PhantomVar::default(),
                masks: PhantomVar::default(),
                rewards: PhantomVar::default(),
                games: Environments::open(&game, Some(&options.to_string()), count)?,
            }))
        })
    }

    /// The shapes of one game's `observations`, their `bound`, and its actions' `branches` and `continuous`.
    #[func]
    fn describe(&self) -> VarDictionary {
        values::dictionary(Some(self.games.describe()))
    }

    /// Starts every game anew: each from its seed or, with none, from where its random stream stands.
    #[func]
    fn reset(
        &mut self,
        #[opt(default = &PackedInt64Array::new())] seeds: PackedInt64Array,
    ) -> Error {
        let seeds = Vec::from_iter(seeds.as_slice().iter().map(|&seed| seed as u64));
        status(|| Ok(self.games.reset(&seeds)?))
    }

    /// Takes each game's actions; continuous ones are held to -1 to 1. A game whose episode was over starts
    /// anew instead. After a bad action, no game has moved.
    #[func]
    fn step(
        &mut self,
        discrete: PackedInt32Array,
        #[opt(default = &PackedFloat32Array::new())] continuous: PackedFloat32Array,
    ) -> Error {
        status(|| {
            let choice = |&it: &i32| Ok(within(it, 0, i32::MAX as usize, "an action")? as u32);
            let discrete = discrete.as_slice().iter().map(choice).collect::<Result<Vec<_>>>()?;
            Ok(self.games.step(&discrete, continuous.as_slice())?)
        })
    }

    /// Whether nothing more can be earned in a game's episode.
    #[func]
    fn has_ended(&self, index: i64) -> bool {
        self.latest(index).is_some_and(|step| step.is_ended)
    }

    /// Whether a limit on steps has stopped a game's episode.
    #[func]
    fn was_interrupted(&self, index: i64) -> bool {
        self.latest(index).is_some_and(|step| step.is_interrupted)
    }

    /// Whether it ended with a valid level, an escape or a finished track.
    #[func]
    fn has_succeeded(&self, index: i64) -> bool {
        self.latest(index).is_some_and(|step| step.has_succeeded)
    }

    /// One game's level as rows of symbols, or its track so far as JSON.
    #[func]
    fn get_text(&self, index: i64) -> GString {
        (&reported(|| Ok(self.games.text(self.place(index)?)?)).unwrap_or_default()).into()
    }

    /// A picture of one game.
    #[func]
    fn to_image(&self, index: i64) -> Option<Gd<Image>> {
        reported(|| {
            let (width, pixels) = self.games.draw(self.place(index)?)?;
            maps::rgba(width, pixels)
        })
    }

    #[func]
    fn get_observations(&self) -> PackedFloat32Array {
        self.games.steps().flat_map(|step| step.observation).copied().collect()
    }

    #[func]
    fn get_masks(&self) -> PackedByteArray {
        self.games.steps().flat_map(|step| step.allowed).map(|&it| u8::from(it)).collect()
    }

    #[func]
    fn get_rewards(&self) -> PackedFloat32Array {
        self.games.steps().map(|step| step.reward).collect()
    }

    fn place(&self, index: i64) -> Result<usize> {
        within(index, 0, self.games.steps().len() - 1, "the game")
    }

    fn latest(&self, index: i64) -> Option<EnvironmentStep<'_>> {
        self.games.steps().nth(reported(|| self.place(index))?)
    }
}
