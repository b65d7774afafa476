//! What makes a role a generator or a solver in adversarial training: auxiliary inputs and the signals
//! that they weigh (Gisslén), and sticky actions, the variety reward and ghost rides (Wolff).

use base::error::{Result, quoted};
use base::json::{Fields, Node};
use serde::{Deserialize, Serialize};

pub const KEYS: [&str; 5] = ["auxiliary", "signals", "sticky", "variety", "ghost"];
/// The most auxiliary inputs of a role, and the most signals.
pub const MOST: usize = 8;
const LARGEST: f64 = 1e9;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Adversary {
    pub auxiliary: Vec<Auxiliary>,
    pub signals: Vec<Signal>,
    /// The chance that an agent's last action is carried out again, in place of its new one.
    pub sticky: f32,
    pub variety: Option<Variety>,
    pub ghost: Option<Ghost>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Auxiliary {
    pub name: String,
    /// Each episode draws one of these; with none, any from -1 to 1.
    pub values: Vec<f32>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Signal {
    pub name: String,
    /// Auxiliary inputs, each with its factor.
    pub weights: Vec<(usize, f32)>,
    /// An episode's total as it should be, at even steps of the one input from -1 to 1. It may be empty.
    pub aim: Vec<f32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Variety {
    pub buffer: usize,
    /// How many of a transition's last values name a kind, and are no measure.
    pub kinds: usize,
    pub reward: f32,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Ghost {
    pub chance: f32,
    pub reward: f32,
}

fn number(node: Node, least: f64, most: f64) -> Result<f32> {
    Ok(node.number(least..=most)? as f32)
}

fn numbers(list: Vec<Node>, size: f64) -> Result<Vec<f32>> {
    list.into_iter().map(|it| number(it, -size, size)).collect()
}

impl Adversary {
    pub fn read(fields: &Fields) -> Result<Self> {
        let entries = |key| Ok(fields.read(key, |it| it.entries(MOST))?.unwrap_or_default());
        let input = |node: Node| {
            Ok(Auxiliary { name: node.key.to_owned(), values: numbers(node.list(0..=64)?, 1.0)? })
        };
        let auxiliary: Vec<_> =
            entries("auxiliary")?.into_iter().map(input).collect::<Result<_>>()?;
        let signals = entries("signals")?.into_iter().map(|node| signal(node, &auxiliary));
        Ok(Self {
            signals: signals.collect::<Result<_>>()?,
            auxiliary,
            sticky: fields.read("sticky", |it| number(it, 0.0, 0.9))?.unwrap_or(0.0),
            variety: fields.read("variety", variety)?,
            ghost: fields.read("ghost", ghost)?,
        })
    }
}

fn signal(node: Node, auxiliary: &[Auxiliary]) -> Result<Signal> {
    let fields = node.fields()?.only(&["weights", "aim"])?;
    let weight = |entry: Node| {
        let names = auxiliary.iter().map(|input| &*input.name);
        Ok((entry.key_choice("auxiliary input", names)?, number(entry, -LARGEST, LARGEST)?))
    };
    let weights = fields.required("weights")?.entries(MOST)?.into_iter().map(weight);
    let weights: Vec<_> = weights.collect::<Result<_>>()?;
    let aim = fields.read("aim", |it| numbers(it.list(0..=16)?, LARGEST))?.unwrap_or_default();
    if !aim.is_empty() && (aim.len() < 2 || weights.len() != 1) {
        let cure = "Give two totals or more, and one weight.";
        return Err(node.error(format!("{} cannot be aimed. {cure}", quoted(node.key))));
    }
    Ok(Signal { name: node.key.to_owned(), weights, aim })
}

fn variety(node: Node) -> Result<Variety> {
    let fields = node.fields()?.only(&["buffer", "kinds", "reward"])?;
    Ok(Variety {
        buffer: fields.read("buffer", |it| it.whole(1..=10_000))?.unwrap_or(200),
        kinds: fields.read("kinds", |it| it.whole(0..=64))?.unwrap_or(0),
        reward: fields.read("reward", |it| number(it, 0.0, LARGEST))?.unwrap_or(10.0),
    })
}

fn ghost(node: Node) -> Result<Ghost> {
    let fields = node.fields()?.only(&["chance", "reward"])?;
    Ok(Ghost {
        chance: number(fields.required("chance")?, 0.0, 1.0)?,
        reward: number(fields.required("reward")?, -LARGEST, LARGEST)?,
    })
}
