//! The built-in games, many at once, for a learner that is not ours. `docs/python.md` has the options.

mod lanes;

use base::error::{Error, Result};
use base::json::{self, Node};
use base::random::Random;
use base::threads::thread_count;
use learn::environment::{Action, Outcome};
use model::policy::Observation;
use nn::actions::ActionSpace;
use serde_json::json;

use crate::{environment::Described, registry};
use lanes::{Lane, Lanes};

const VERSION: usize = 1;
/// The most numbers that all the games may observe in one step.
const MOST_NUMBERS: usize = 1 << 26;
const MOST_GAMES: usize = 1 << 16;

/// Copies of one game that take their steps together, as Gymnasium's vector environments do.
pub struct Environments {
    lanes: Lanes,
    observations: Vec<Observation>,
    actions: ActionSpace,
}

/// What the last step or reset brought to one of some [`Environments`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct EnvironmentStep<'a> {
    /// Each of [`Environments::observations`] in turn.
    pub observation: &'a [f32],
    /// For each discrete choice, whether it is worth taking.
    pub allowed: &'a [bool],
    /// 0 after a reset.
    pub reward: f32,
    /// Whether nothing more can be earned in its episode.
    pub is_ended: bool,
    /// Whether a limit on steps stopped its episode.
    pub is_interrupted: bool,
    /// Whether it ended with a valid level, an escape or a finished track.
    pub has_succeeded: bool,
}

impl Environments {
    /// `game` is a built-in name, or the text of a problem. `options` is JSON, which `docs/python.md`
    /// defines. Game `i` starts as if reset with the seed `i`.
    pub fn open(game: &str, options: Option<&str>, count: usize) -> Result<Self> {
        let game = registry::named_or_described(game)?;
        let text = options.unwrap_or(r#"{"version": 1}"#);
        let read = || {
            let keys = [&["version", "controls", "threads"], &game.environment_keys()[..]].concat();
            let tree = json::parse(text)?;
            let options = Node::root(text, &tree, "options").file(VERSION, &keys)?;
            Ok((game.environment(&options)?, options.read("threads", |it| it.whole(0..=1 << 16))?))
        };
        // A binding writes this text, so a place in it would mean nothing to the user.
        let (make, threads) = read().map_err(Error::placeless)?;
        let first = make()?;
        let (observations, spaces) = (first.observations(), first.spaces());
        let most = MOST_NUMBERS / (spaces.observation.width() + spaces.actions.logits());
        let most = most.min(MOST_GAMES);
        if !(1..=most).contains(&count) {
            return Err(Error::argument(format!(
                "there cannot be {count} such games. Use 1 to {most}."
            )));
        }
        let lane = |index| Ok(Lane::new(make()?, Random::new(index as u64)));
        let lanes = (0..count).map(lane).collect::<Result<_>>()?;
        let lanes = Lanes::new(lanes, thread_count(threads.unwrap_or(0)));
        let mut all = Self { lanes, observations, actions: spaces.actions };
        all.reset(&[]).map(|()| all)
    }

    /// The parts of one game's observation.
    pub fn observations(&self) -> &[Observation] {
        &self.observations
    }

    /// The number of choices in each of one game's discrete actions.
    pub fn branches(&self) -> &[usize] {
        &self.actions.branches
    }

    /// The number of one game's continuous actions.
    pub fn continuous(&self) -> usize {
        self.actions.continuous
    }

    /// The same as a JSON object, with the `bound` that observations are held within.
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

    /// Starts every game anew. `seeds` has one for each, or is empty to go on with their random streams.
    pub fn reset(&mut self, seeds: &[u64]) -> Result<()> {
        require_length(
            "seeds",
            seeds.len(),
            if seeds.is_empty() { 0 } else { self.lanes.all.len() },
        )?;
        self.lanes.each(|index, lane| lane.reset(seeds.get(index).copied()))
    }

    /// Takes each game's actions, one game after another; continuous ones are held to -1 to 1. A game
    /// whose episode was over starts anew instead. After a bad action, no game has moved.
    pub fn step(&mut self, discrete: &[u32], continuous: &[f32]) -> Result<()> {
        let (count, branches) = (self.lanes.all.len(), &self.actions.branches);
        require_length("discrete", discrete.len(), count * branches.len())?;
        require_length("continuous", continuous.len(), count * self.actions.continuous)?;
        let mut choices = discrete.iter().zip(branches.iter().cycle());
        if let Some((choice, size)) = choices.find(|it| *it.0 as usize >= *it.1) {
            let last = size - 1;
            return Err(Error::argument(format!("there is no action {choice}. Use 0 to {last}.")));
        } else if continuous.iter().any(|value| value.is_nan()) {
            return Err(Error::argument("an action is NaN. Use numbers from -1 to 1."));
        }
        let continuous = Vec::from_iter(continuous.iter().map(|value| value.clamp(-1.0, 1.0)));
        self.lanes.each(|index, lane| lane.step(Action::among(discrete, &continuous, index, count)))
    }

    /// What the last step or reset brought to each game.
    pub fn steps(&self) -> impl ExactSizeIterator<Item = EnvironmentStep<'_>> {
        self.lanes.all.iter().map(|lane| EnvironmentStep {
            observation: lane.observation(),
            allowed: &lane.allowed,
            reward: lane.reward,
            is_ended: lane.outcome == Outcome::Ended,
            is_interrupted: lane.outcome == Outcome::Interrupted,
            has_succeeded: lane.outcome == Outcome::Ended && lane.game.has_succeeded(),
        })
    }

    /// One game's level as rows of symbols, or its track so far as JSON.
    pub fn text(&self, index: usize) -> Result<String> {
        self.game(index)?.view().text()
    }

    /// A picture of one game: its width, and its pixels as `Problem::draw` gives them.
    #[cfg(feature = "pictures")]
    pub fn draw(&self, index: usize) -> Result<(usize, Vec<u8>)> {
        self.game(index)?.view().draw()
    }

    fn game(&self, index: usize) -> Result<&dyn Described> {
        let count = self.lanes.all.len();
        let lack = || Error::argument(format!("there is no game {index}. Use one below {count}."));
        self.lanes.all.get(index).map(|lane| &*lane.game).ok_or_else(lack)
    }
}

fn require_length(name: &str, length: usize, wanted: usize) -> Result<()> {
    let complaint = || Error::argument(format!("`{name}` has {length} values. Pass {wanted}."));
    (length == wanted).then_some(()).ok_or_else(complaint)
}
