//! A trained network together with the game that it plays.

use serde_json::{Value, json};

use crate::error::{Error, ErrorKind, Result};
use crate::games::{Layout, TileGame};
use crate::learn::game::{Game, Outcome};
use crate::level::problem::Problem;
use crate::model::{self, Model};
use crate::nn::categorical::{sample, softmax};
use crate::nn::inputs::Inputs;
use crate::nn::kernel::Kernel;
use crate::nn::network::Activations;
use crate::random::Random;

const PROBLEM_KEY: &str = "problem";
const LAYOUT_KEY: &str = "layout";
const TRAINING_KEY: &str = "training";

#[derive(Debug)]
pub struct TilePolicy {
    pub model: Model,
    layout: Layout,
    kernel: Kernel,
}

impl TilePolicy {
    /// `training` says how the network came about. It is only ever shown.
    #[cfg(feature = "train")]
    pub fn new(
        problem: &Problem,
        layout: Layout,
        network: crate::nn::network::Network,
        training: &Value,
    ) -> Self {
        let metadata = [
            (PROBLEM_KEY, problem.source().to_owned()),
            (LAYOUT_KEY, json!(layout).to_string()),
            (TRAINING_KEY, training.to_string()),
        ];
        let metadata = metadata.map(|(key, value)| (key.to_owned(), value)).into();
        Self { model: Model { network, scaling: None, metadata }, layout, kernel: Kernel::detect() }
    }

    pub fn from_bytes(bytes: &[u8]) -> Result<(Problem, Self)> {
        let model = Model::from_bytes(bytes)?;
        if model.metadata.contains_key(model::ROLE_KEY) {
            return Err(Error::new(
                ErrorKind::NotAGenerator,
                "this model plays a role in a scene. Load it as a policy.",
            ));
        }
        let problem = Problem::parse(model.entry(PROBLEM_KEY)?);
        let problem =
            problem.map_err(|error| Error::model(format!("in the model's problem, {error}")))?;
        let layout = serde_json::from_str(model.entry(LAYOUT_KEY)?).map_err(|error| {
            Error::model(format!("the model's layout is unknown: {error}. Update Levelsmith."))
        })?;
        let policy = Self { model, layout, kernel: Kernel::detect() };
        policy.player(&problem)?;
        Ok((problem, policy))
    }

    pub fn player(&self, problem: &Problem) -> Result<Player<'_>> {
        let network = &self.model.network;
        let fits = |game: &TileGame| {
            let spaces = game.spaces();
            (spaces.observation.width(), spaces.actions.outputs())
                == (network.inputs(), network.outputs())
                && self.model.scaling.is_none()
        };
        let game = TileGame::new(problem, self.layout).filter(fits);
        let game = game.ok_or_else(|| model::damaged("its network does not fit its problem"))?;
        Ok(Player {
            policy: self,
            logits: vec![0.0; network.outputs()],
            observation: Inputs::new(game.spaces().observation, 1),
            activations: network.activations(1),
            allowed: vec![true; network.outputs()],
            probabilities: vec![0.0; network.outputs()],
            game,
        })
    }

    pub fn describe(&self) -> Value {
        let network = &self.model.network;
        let widths = network.layers().iter().map(|layer| layer.outputs);
        let training = self.model.entry(TRAINING_KEY).ok();
        json!({
            "format": model::FORMAT,
            "opset": model::OPSET,
            "layout": self.layout,
            "layers": std::iter::once(network.inputs()).chain(widths).collect::<Vec<_>>(),
            "parameters": network.parameters.len(),
            "training": training.and_then(|text| serde_json::from_str::<Value>(text).ok()),
            "simd": self.kernel.name(),
        })
    }
}

/// A policy playing one game. It allocates nothing as it plays.
pub struct Player<'a> {
    policy: &'a TilePolicy,
    pub game: TileGame,
    /// For the last observation: from [`Player::think`], or from another runtime.
    pub logits: Vec<f32>,
    observation: Inputs,
    activations: Activations,
    allowed: Vec<bool>,
    probabilities: Vec<f32>,
}

impl Player<'_> {
    pub fn observe(&mut self) -> &Inputs {
        self.observation.write(0, |writer| self.game.observe(writer, &mut self.allowed));
        &self.observation
    }

    /// Observes, and runs the built-in runtime.
    pub fn think(&mut self) {
        self.observe();
        let (network, kernel) = (&self.policy.model.network, self.policy.kernel);
        self.logits.copy_from_slice(network.forward(
            kernel,
            &self.observation,
            0..1,
            &mut self.activations,
        ));
    }

    pub fn act(&mut self, random: &mut Random) -> Outcome {
        softmax(&self.logits, &self.allowed, &mut self.probabilities);
        self.game.act(sample(&self.probabilities, random), random).1
    }
}
