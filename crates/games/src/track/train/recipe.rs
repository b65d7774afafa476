//! How to train a game's generator and solver. `docs/tracks.md` has the keys.

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};

use crate::track::brain::Part;
use crate::track::game::Game;
use crate::track::player::Mishap;
use base::error::{Error, Result, find};
use base::json::{self, Node};
use base::text;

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
    /// The scene, whose roles are in the order of [`Part`].
    pub description: String,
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

fn merge(base: &mut Value, over: Value) {
    match (base, over) {
        (Value::Object(base), Value::Object(over)) => over
            .into_iter()
            .for_each(|(key, value)| merge(base.entry(key).or_insert(Value::Null), value)),
        (base, over) => *base = over,
    }
}

/// Lays a preset's name or a recipe's text over `settings`.
fn overlay(settings: &mut Value, game: &str, text: &str) -> Result<()> {
    let presets = PRESETS.iter().filter(|preset| preset.0.ends_with(game));
    let preset = |name: &str| {
        let found =
            find("preset", name, presets.clone().map(|it| it.0)).map_err(Error::argument)?;
        Ok(presets.clone().nth(found).map_or("", |it| it.1))
    };
    if !text.contains('{') {
        return overlay(settings, game, preset(text.trim())?);
    }
    let tree = json::parse(text)?;
    let root = Node::root(text, &tree, "recipe");
    if let Some(name) = root.file(VERSION, &KEYS)?.read("preset", Node::text)? {
        overlay(settings, game, preset(name)?)?;
    }
    merge(settings, root.to_value()?);
    Ok(())
}

impl Recipe {
    /// What a solver pays for a decision that ended so.
    pub fn cost(&self, mishap: Option<Mishap>) -> f32 {
        self.penalty * f32::from(mishap.is_some())
            + self.stalling * f32::from(mishap == Some(Mishap::Stalled))
    }

    /// `given` is a preset's name, or a recipe's file.
    pub fn new(game: &'static dyn Game, given: Option<&[u8]>) -> Result<Self> {
        let (name, mut settings) = (game.spec().name, json!({}));
        let given = given.map(|bytes| text::decode_settings(bytes, "recipe")).transpose()?;
        let texts = DEFAULTS
            .iter()
            .filter(|file| file.0 == name)
            .map(|file| file.1)
            .chain(given.as_deref());
        texts
            .into_iter()
            .try_for_each(|text| overlay(&mut settings, name, text))
            .map_err(|error| error.at("the recipe"))?;
        // Places in the merged text would mean nothing to the user.
        Self::read(game, &settings).map_err(|error| error.placeless().at("the recipe"))
    }

    fn read(game: &'static dyn Game, settings: &Value) -> Result<Self> {
        let text = settings.to_string();
        let tree = json::parse(&text)?;
        let file = Node::root(&text, &tree, "recipe").fields()?;
        let number = |key, most| Ok(file.required(key)?.number(0.0..=most)? as f32);
        let sources = [Source::Adversarial, Source::Rules, Source::Fixed];
        let source = file
            .required("tracks")?
            .choice("kind of tracks", ["adversarial", "rules", "fixed"].into_iter())?;
        let sight = file.required("sight")?.whole(1..=game.spec().ahead)?;

        let mut roles = Map::new();
        for part in [Part::Generator, Part::Solver] {
            let own: &[&str] =
                [&["auxiliary", "signals", "variety", "ghost"][..], &["sticky"]][part as usize];
            let fields = file
                .required(part.name())?
                .fields()?
                .only(&[own, &["learning", "normalise"]].concat())?;
            let inputs: Vec<&str> = game.spec().auxiliary.iter().map(|input| input.0).collect();
            fields.read("auxiliary", |it| it.fields()?.only(&inputs))?;
            fields.read("signals", |it| it.fields()?.only(&["failure", "air"][..inputs.len()]))?;
            let (mut role, actions) = (settings[part.name()].clone(), part.actions(game));
            let credit_delay = if part == Part::Generator { 2 * game.spec().ahead + 2 } else { 0 };
            merge(
                &mut role,
                json!({
                    "observations": { "state": part.observed(game, sight) },
                    "branches": actions.branches,
                    "continuous": actions.continuous,
                    "credit_delay": credit_delay,
                }),
            );
            roles.insert(part.role(game), role);
        }
        let turns = file.required("turns")?;
        let turns = turns
            .list(0..=0)
            .or_else(|_| turns.list(2..=2))
            .map_err(|_| turns.expected("[] or the solver's and the generator's decisions"))?;
        let phase = |(steps, part): (Node, Part)| {
            Ok(json!({ "learn": [part.role(game)], "steps": steps.to_value()? }))
        };
        let schedule = turns
            .into_iter()
            .zip([Part::Solver, Part::Generator])
            .map(phase)
            .collect::<Result<Vec<_>>>()?;
        let description = json!({ "version": 1, "roles": roles, "schedule": schedule }).to_string();
        learn::scene::check(&description)?;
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
