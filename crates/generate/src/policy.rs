//! A trained network together with the game that it plays.

use base::error::{Error, ErrorKind, Result};
use base::random::Random;
use learn::environment::{Outcome, Spaces};
use level::problem::Problem;
use model::Model;
use nn::categorical::{likeliest, sample, softmax};
use nn::inputs::Inputs;
use nn::kernel::Kernel;
use nn::network::{Activations, Network};
use serde_json::{Value, json};

use crate::editing::{Layout, TileGame};

const PROBLEM_KEY: &str = "problem";
const LAYOUT_KEY: &str = "layout";
const TRAINING_KEY: &str = "training";
/// A little over the multiply-adds of a decision by the default network.
const USUAL_COST: usize = 20_000;

#[derive(Debug)]
pub struct TilePolicy {
    pub model: Model,
    pub layout: Layout,
}

impl TilePolicy {
    /// `training` says how the network came about. It is only ever shown.
    pub fn new(
        problem: &Problem,
        layout: Layout,
        network: Network,
        is_greedy: bool,
        training: &Value,
    ) -> Self {
        let metadata = [
            (PROBLEM_KEY, problem.source().to_owned()),
            (LAYOUT_KEY, json!(layout).to_string()),
            (TRAINING_KEY, training.to_string()),
        ];
        let greedy = is_greedy.then(|| (model::GREEDY_KEY, "true".to_owned()));
        let entries = metadata.into_iter().chain(greedy);
        let metadata = entries.map(|(key, value)| (key.to_owned(), value)).collect();
        Self { model: Model { network, scaling: None, metadata }, layout }
    }

    pub fn from_bytes(
        bytes: &[u8],
        parse: fn(&[u8]) -> Result<Problem>,
    ) -> Result<(Problem, Self)> {
        let model = Model::from_bytes(bytes)?;
        if model.metadata.contains_key(model::ROLE_KEY) {
            let message = "this model plays a role in a scene. Load it as a policy.";
            return Err(Error::new(ErrorKind::NotAGenerator, message));
        }
        let problem = parse(model.entry(PROBLEM_KEY)?.as_bytes());
        let problem =
            problem.map_err(|error| Error::model(format!("in the model's problem, {error}")))?;
        let layout = serde_json::from_str(model.entry(LAYOUT_KEY)?).map_err(|error| {
            Error::model(format!("the model's layout is unknown: {error}. Update Levelsmith."))
        })?;
        let policy = Self { model, layout };
        policy.game(&problem)?;
        Ok((problem, policy))
    }

    /// The game that it plays.
    pub fn game(&self, problem: &Problem) -> Result<TileGame> {
        let network = &self.model.network;
        let fits = |game: &TileGame| {
            let spaces = game.spaces();
            (spaces.observation.width(), spaces.actions.outputs())
                == (network.inputs(), network.outputs())
                && self.model.scaling.is_none()
        };
        let game = TileGame::new(problem, self.layout).filter(fits);
        game.ok_or_else(|| model::damaged("its network does not fit its problem"))
    }

    pub fn player(&self, game: &TileGame) -> Player {
        Player::new(&self.model.network, &game.spaces(), self.model.is_greedy())
    }

    /// About how many times as long as the usual network's its decisions take; at least 1.
    pub fn slowness(&self, game: &TileGame) -> usize {
        self.model.network.cost(game.spaces().observation.active()).div_ceil(USUAL_COST)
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
            "convolutions": network.stages().iter().map(|stage| stage.convolution).collect::<Vec<_>>(),
            "parameters": network.parameters.len(),
            "training": training.and_then(|text| serde_json::from_str::<Value>(text).ok()),
            "simd": Kernel::detect().name(),
        })
    }
}

/// Room for a network to play a game. It allocates nothing as it plays.
pub struct Player {
    /// For the last observation: from [`Player::think`], or from another runtime.
    pub logits: Vec<f32>,
    kernel: Kernel,
    is_greedy: bool,
    observation: Inputs,
    activations: Activations,
    allowed: Vec<bool>,
    probabilities: Vec<f32>,
}

impl Player {
    pub fn new(network: &Network, spaces: &Spaces, is_greedy: bool) -> Self {
        Self {
            logits: vec![0.0; network.outputs()],
            kernel: Kernel::detect(),
            is_greedy,
            observation: Inputs::new(spaces.observation, 1),
            activations: network.activations(1),
            allowed: vec![true; network.outputs()],
            probabilities: vec![0.0; network.outputs()],
        }
    }

    pub fn observe(&mut self, game: &mut TileGame) -> &Inputs {
        self.observation.write(0, |writer| game.observe(writer, &mut self.allowed));
        &self.observation
    }

    /// Observes, and runs the built-in runtime.
    pub fn think(&mut self, network: &Network, game: &mut TileGame) {
        self.observe(game);
        let logits = network.forward(self.kernel, &self.observation, 0..1, &mut self.activations);
        self.logits.copy_from_slice(logits);
    }

    pub fn act(&mut self, game: &mut TileGame, random: &mut Random) -> Outcome {
        softmax(&self.logits, &self.allowed, &mut self.probabilities);
        let chances = &self.probabilities;
        let action = if self.is_greedy { likeliest(chances) } else { sample(chances, random) };
        game.act(action).1
    }
}
