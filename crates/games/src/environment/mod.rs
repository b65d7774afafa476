//! The built-in games, many at once, for a learner that is not ours. `docs/python.md` has the options.

mod dungeon;
mod lanes;
mod tiles;

use serde_json::json;

use crate::builtin::builtin_names;
use crate::dungeon::maze;
use crate::track::{self, Track, track_names};
use base::error::{Error, Result, find};
use base::json::{self, Fields, Node};
use base::random::Random;
use base::threads::thread_count;
use generate::Generator;
use lanes::{Lane, Lanes};
use learn::game::Outcome;
use level::grid::Level;
use level::problem::Problem;
use model::policy::Observation;
use nn::actions::ActionSpace;

const VERSION: usize = 1;
/// The most numbers that all the games may observe in one step.
const MOST_NUMBERS: usize = 1 << 26;
const MOST_GAMES: usize = 1 << 16;

/// A game as it stands.
pub enum View<'a> {
    Level(&'a Problem, Level),
    Track(Track),
}

pub trait Environment: Send {
    fn spaces(&self) -> (Vec<Observation>, ActionSpace);

    /// Observations are held within this, either way.
    fn bound(&self) -> f32 {
        10.0
    }

    fn reset(&mut self, random: &mut Random) -> Result<()>;

    /// Writes what is seen into an empty list, and clears the choices that would do nothing or lose at once.
    fn observe(&mut self, seen: &mut Vec<f32>, allowed: &mut [bool]);

    /// The actions are within their space.
    fn act(
        &mut self,
        discrete: &[u32],
        continuous: &[f32],
        random: &mut Random,
    ) -> Result<(f32, Outcome)>;

    /// For an episode that has ended.
    fn has_succeeded(&self) -> bool;

    fn view(&self) -> View<'_>;
}

pub type Maker = Box<dyn Fn() -> Result<Box<dyn Environment>>>;

pub struct Environments {
    pub lanes: Lanes,
    observations: Vec<Observation>,
    pub actions: ActionSpace,
}

fn controlled(generator: Generator, options: &Fields) -> Result<Generator> {
    let controls = options.read("controls", |it| it.entries(64))?.unwrap_or_default();
    controls.into_iter().try_fold(generator, |generator, node| match node.as_text() {
        Some(word) => generator.with_choice(node.key, word),
        None => generator.with_control(node.key, node.number(-1e18..=1e18)?),
    })
}

/// With the most threads to use.
fn maker(game: &str, text: &str) -> Result<(Maker, usize)> {
    let problem =
        game.contains('{').then(|| crate::builtin::parse_problem(game.as_bytes())).transpose()?;
    let names = Vec::from_iter(builtin_names().chain(track_names()));
    if problem.is_none() {
        find("game", game, names.into_iter()).map_err(Error::argument)?;
    }
    let read = || {
        let (tree, is_track) = (json::parse(text)?, track_names().any(|name| name == game));
        let own = match game {
            maze::NAME => dungeon::KEYS.concat(),
            _ if is_track => track::environment::KEYS.to_vec(),
            _ => tiles::KEYS.to_vec(),
        };
        let options = Node::root(text, &tree, "options")
            .file(VERSION, &[&["version", "controls", "threads"], &own[..]].concat())?;
        let make = match game {
            maze::NAME => dungeon::maker(&options),
            _ if is_track => track::environment::maker(game, &options),
            _ => {
                tiles::maker(&problem.map_or_else(|| crate::builtin::problem(game), Ok)?, &options)
            }
        };
        Ok((make?, thread_count(options.read("threads", |it| it.whole(0..=1 << 16))?.unwrap_or(0))))
    };
    read().map_err(Error::placeless)
}

impl Environments {
    /// `game` is a name, or the text of a problem. Game `i` starts as if reset with the seed `i`.
    pub fn open(game: &str, options: Option<&str>, count: usize) -> Result<Self> {
        let (make, threads) = maker(game, options.unwrap_or(r#"{"version": 1}"#))?;
        let (observations, actions) = make()?.spaces();
        let width: usize = observations.iter().map(|it| it.shape.iter().product::<usize>()).sum();
        let most = (MOST_NUMBERS / (width + actions.logits())).min(MOST_GAMES);
        if !(1..=most).contains(&count) {
            return Err(Error::argument(format!(
                "there cannot be {count} such games. Use 1 to {most}."
            )));
        }
        let lane = |index| Ok(Lane::new(make()?, Random::new(index as u64), actions.logits()));
        let lanes = Lanes::new((0..count).map(lane).collect::<Result<_>>()?, threads);
        let mut all = Self { lanes, observations, actions };
        all.reset(None).map(|()| all)
    }

    pub fn describe(&self) -> String {
        let observations = self.observations.iter().map(|it| (it.name.clone(), json!(it.shape)));
        json!({
            "observations": serde_json::Map::from_iter(observations),
            "bound": self.lanes.all[0].game.bound(),
            "branches": self.actions.branches,
            "continuous": self.actions.continuous,
        })
        .to_string()
    }

    /// Starts every game anew, from its seed if there are seeds.
    pub fn reset(&mut self, seeds: Option<&[u64]>) -> Result<()> {
        self.lanes.each(|index, lane| lane.reset(seeds.and_then(|it| it.get(index).copied())))
    }

    /// A game that was over starts anew, and takes no notice of its action. With a bad action, none moves.
    pub fn step(&mut self, discrete: &[u32], continuous: &mut [f32]) -> Result<()> {
        let (branches, numbers) = (&self.actions.branches, self.actions.continuous);
        if let Some((choice, size)) =
            discrete.iter().zip(branches.iter().cycle()).find(|it| *it.0 as usize >= *it.1)
        {
            return Err(Error::argument(format!(
                "there is no action {choice}. Use 0 to {}.",
                size - 1
            )));
        } else if continuous.iter().any(|value| value.is_nan()) {
            return Err(Error::argument("an action is NaN. Use numbers from -1 to 1."));
        }
        continuous.iter_mut().for_each(|value| *value = value.clamp(-1.0, 1.0));
        self.lanes.each(|index, lane| {
            lane.step(&discrete[index * branches.len()..], &continuous[index * numbers..])
        })
    }

    pub fn view(&self, index: usize) -> Result<View<'_>> {
        let lack = || {
            Error::argument(format!(
                "there is no game {index}. Use one below {}.",
                self.lanes.all.len()
            ))
        };
        self.lanes.all.get(index).map(|lane| lane.game.view()).ok_or_else(lack)
    }
}

/// The seeds that levels are drawn from: `levels` of them from `first_level` on, or any.
#[derive(Clone, Copy)]
pub struct LevelSeeds(u64, Option<usize>);

impl LevelSeeds {
    pub const KEYS: [&str; 2] = ["levels", "first_level"];

    pub fn read(options: &Fields) -> Result<Self> {
        let first = options.read("first_level", |it| it.whole(0..=u32::MAX as usize))?;
        Ok(Self(
            first.unwrap_or(0) as u64,
            options.read("levels", |it| it.whole(1..=u32::MAX as usize))?,
        ))
    }

    pub fn draw(self, random: &mut Random) -> u64 {
        self.1.map(|count| self.0 + random.below(count) as u64).unwrap_or_else(|| random.seed())
    }
}
