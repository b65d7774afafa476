//! How to train a game's generator and solver. `docs/tracks.md` has the keys.

use base::error::{Error, ErrorKind, Result, find};
use base::json::{self, Fields, Node};
use base::text;
use learn::scene::{Description, Phase, RolePlan};
use model::policy::Observation;
use serde::{Deserialize, Serialize};

use crate::{track::course::TrackRules, track::player::Mishap, track::role::Role};

const VERSION: usize = 1;
const KEYS: [&str; 15] = [
    "version",
    "preset",
    "steps",
    "tracks",
    "warm_up",
    "tuning",
    "turns",
    "sight",
    "retries",
    "penalty",
    "stalling",
    "passing",
    "hurry",
    "generator",
    "solver",
];

macro_rules! files {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("../../../../../recipes/tracks/", $name, ".json")))),*] };
}
const DEFAULTS: [(&str, &str); 3] = files!["motorbike", "platformer", "racing"];
/// A preset's name ends in that of its game.
const PRESETS: [(&str, &str); 3] =
    files!["wolff-motorbike", "gisslen-platformer", "gisslen-racing"];

/// What the solver trains on.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Source {
    Adversarial,
    Rules,
    /// The same few tracks, made by the rules.
    Fixed,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Recipe {
    /// The scene, whose roles are in the order of [`Role`].
    pub description: Description,
    /// The default budget.
    pub steps: u64,
    pub source: Source,
    /// The share of the budget in which the solver first learns on the rules' tracks.
    pub warm_up: f32,
    /// The decisions that the finished solver makes while the generator is tuned, for each step of the budget.
    pub tuning: f32,
    pub sight: usize,
    /// The further tries that the solver has at a piece before that counts as impossible.
    pub retries: u32,
    /// What a failure costs the solver.
    pub penalty: f32,
    /// What a stall costs it on top. A stall comes late, so without this a beginner learns to stand still.
    pub stalling: f32,
    /// What the generator gets for each piece that is touched and passed.
    pub passing: f32,
    /// What it loses for each, in an episode whose difficulty is over a half.
    pub hurry: f32,
}

impl Recipe {
    /// What a solver pays for a decision that ended so.
    pub fn cost(&self, mishap: Option<Mishap>) -> f32 {
        self.penalty * f32::from(mishap.is_some())
            + self.stalling * f32::from(mishap == Some(Mishap::Stalled))
    }

    /// `given` is a preset's name, or a recipe's file.
    pub fn new(game: &'static dyn TrackRules, given: Option<&[u8]>) -> Result<Self> {
        let text = given.map(|bytes| text::decode_settings(bytes, "recipe")).transpose()?;
        let text = text.as_deref().unwrap_or(r#"{"version": 1}"#);
        Self::over_defaults(game, text).map_err(|error| error.at("the recipe"))
    }

    /// Reads `text` laid over any preset that it names, and that over the game's defaults.
    fn over_defaults(game: &'static dyn TrackRules, text: &str) -> Result<Self> {
        let name = game.spec().name;
        let presets = Vec::from_iter(PRESETS.iter().filter(|preset| preset.0.ends_with(name)));
        let preset = |given: &str| {
            let found = find("preset", given, presets.iter().map(|it| it.0));
            found.map(|index| presets[index].1).map_err(Error::argument)
        };
        let text = if text.contains('{') { text } else { preset(text.trim())? };
        let tree = json::parse(text)?;
        let root = Node::root(text, &tree, "recipe");
        let named = root.file(VERSION, &KEYS)?.read("preset", |it| preset(it.text()?))?;
        let defaults = DEFAULTS.iter().filter(|file| file.0 == name).map(|file| file.1);
        let layers =
            named.into_iter().chain(defaults).map(json::parse).collect::<Result<Vec<_>>>()?;
        Self::read(game, &layers.iter().fold(root, Node::over).fields()?)
    }

    fn read(game: &'static dyn TrackRules, file: &Fields) -> Result<Self> {
        let number = |key, most| Ok(file.required(key)?.number(0.0..=most)? as f32);
        let sources = [Source::Adversarial, Source::Rules, Source::Fixed];
        let names = ["adversarial", "rules", "fixed"].into_iter();
        let source = file.required("tracks")?.choice("kind of tracks", names)?;
        let sight = file.required("sight")?.whole(1..=game.spec().ahead)?;

        let mut roles = Vec::new();
        for part in [Role::Generator, Role::Solver] {
            let own: &[&str] =
                [&["auxiliary", "signals", "variety", "ghost"][..], &["sticky"]][part as usize];
            let keys = [own, &["learning", "normalise"]].concat();
            let fields = file.required(part.name())?.fields()?.only(&keys)?;
            let inputs: Vec<&str> = game.spec().auxiliary.iter().map(|input| input.0).collect();
            fields.read("auxiliary", |it| it.fields()?.only(&inputs))?;
            fields.read("signals", |it| it.fields()?.only(&["failure", "air"][..inputs.len()]))?;
            let seen = vec![Observation::new("state", vec![part.observed(game, sight)])];
            let mut plan = RolePlan::new(&part.name_in(game), seen, part.actions(game));
            plan.credit_delay = if part == Role::Generator { 2 * game.spec().ahead + 2 } else { 0 };
            plan.read(&fields)?;
            roles.push(plan.checked().map_err(|cause| Error::new(ErrorKind::Problem, cause))?);
        }
        let turns = file.required("turns")?;
        let wanted = |_| turns.expected("[] or the solver's and the generator's decisions");
        let turns = turns.list(0..=0).or_else(|_| turns.list(2..=2)).map_err(wanted)?;
        let phase = |(steps, part): (Node, Role)| Phase::read(vec![part as usize], steps, &roles);
        let schedule = turns.into_iter().zip([Role::Solver, Role::Generator]).map(phase);
        let schedule = schedule.collect::<Result<_>>()?;
        let description = Description::new(roles, schedule)
            .map_err(|cause| Error::new(ErrorKind::Problem, cause))?;
        Ok(Self {
            description,
            steps: file.required("steps")?.whole(1..=u32::MAX as usize)? as u64,
            source: sources[source],
            warm_up: number("warm_up", 0.9)?,
            tuning: file.required("tuning")?.number(0.01..=100.0)? as f32,
            sight,
            retries: file.required("retries")?.whole(0..=10)? as u32,
            penalty: number("penalty", 1000.0)?,
            stalling: number("stalling", 1000.0)?,
            passing: file.required("passing")?.number(-1000.0..=1000.0)? as f32,
            hurry: number("hurry", 1000.0)?,
        })
    }
}
