//! How a network is shaped and trained, as recipes and scene descriptions say it.

use base::error::Result;
use base::json::{Fields, Node};
use base::random::Random;
use nn::convolution::{Convolution, Vision};
use nn::network::Network;
use serde::{Deserialize, Serialize};

use crate::{environment::Spaces, exploration::Values};

/// A batch is cut into parts of this many decisions, for threads.
pub const PART_ROWS: usize = 128;
/// A spread of a half covers -1 to 1 without most draws being clamped.
const FIRST_LOG_SPREAD: f32 = -std::f32::consts::LN_2;
/// Bounds the memory of a population's genes, and of a batch's activations.
const MOST_VALUES: usize = 1 << 27;

pub const KEYS: [&str; 28] = [
    "algorithm",
    "network",
    "hidden",
    "convolutions",
    "dropout",
    "weight_decay",
    "learning_rate",
    "discount",
    "lambda",
    "clip",
    "entropy",
    "epochs",
    "batch",
    "population",
    "episodes",
    "elite",
    "crossover",
    "crossover_points",
    "replaced",
    "mutation_rate",
    "mutation_size",
    "greedy",
    "replay",
    "target_every",
    "exploration",
    "epsilon",
    "temperature",
    "exploration_steps",
];

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Algorithm {
    Ppo,
    /// Wang's: a ranked elite, its children by crossover and mutation, and fresh individuals.
    Genetic,
    /// Altieri's: mutated copies of the best replace the worst.
    MuLambda,
    Dqn,
    /// The plain policy gradient over whole episodes, with a critic as its baseline.
    Reinforce,
}

impl Algorithm {
    const ALL: [Self; 5] = [Self::Ppo, Self::Genetic, Self::MuLambda, Self::Dqn, Self::Reinforce];

    pub fn name(self) -> &'static str {
        ["ppo", "genetic", "mu_lambda", "dqn", "reinforce"][self as usize]
    }

    pub fn evolves(self) -> bool {
        matches!(self, Self::Genetic | Self::MuLambda)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Settings {
    pub algorithm: Algorithm,
    pub convolutions: Vec<Convolution>,
    /// The widths of the dense hidden layers, in the policy and in the critic.
    pub hidden: Vec<usize>,
    /// The share of dense hidden units that each gradient step leaves out.
    pub dropout: f32,
    /// The share of each weight that a step takes away, per unit of learning rate.
    pub weight_decay: f32,
    /// How much a reward counts for each step that it is away.
    pub discount: f32,
    /// From 0, trusting the critic, to 1, trusting the rewards that followed.
    pub lambda: f32,
    /// How far one update may move an action's probability, as a share of it.
    pub clip: f32,
    /// The worth of keeping choices open, against advantages of about 1.
    pub entropy: f32,
    /// At the start; it falls in a straight line to nothing at the end.
    pub learning_rate: f32,
    /// Passes over each update's experience.
    pub epochs: usize,
    /// Decisions in one gradient step.
    pub batch: usize,
    pub breeding: Breeding,
    pub values: Values,
}

/// The settings of evolution. Shares are of the population.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Breeding {
    pub population: usize,
    /// An individual's fitness is its mean return over this many.
    pub episodes: usize,
    /// The share that become parents, which is mu.
    pub elite: f32,
    /// The share that are children by crossover.
    pub crossover: f32,
    pub crossover_points: usize,
    /// The share that mutated copies replace, which is lambda.
    pub replaced: f32,
    /// The share of a child's genes that mutate, and the spread of each change.
    pub mutation_rate: f32,
    pub mutation_size: f32,
    /// Whether individuals take their likeliest action, and so the model does too.
    pub is_greedy: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            algorithm: Algorithm::Ppo,
            convolutions: Vec::new(),
            hidden: vec![64, 64],
            dropout: 0.0,
            weight_decay: 0.0,
            discount: 0.995,
            lambda: 0.95,
            clip: 0.2,
            entropy: 0.05,
            learning_rate: 2e-3,
            epochs: 2,
            batch: 512,
            breeding: Breeding {
                population: 48,
                episodes: 8,
                elite: 0.15,
                crossover: 0.75,
                crossover_points: 4,
                replaced: 0.75,
                mutation_rate: 0.1,
                mutation_size: 0.1,
                is_greedy: false,
            },
            values: Values::default(),
        }
    }
}

impl Settings {
    /// Takes up those of [`KEYS`] that are given.
    pub fn read(&mut self, fields: &Fields) -> Result<()> {
        let names = Algorithm::ALL.map(Algorithm::name).into_iter();
        if let Some(index) = fields.read("algorithm", |it| it.choice("algorithm", names))? {
            self.algorithm = Algorithm::ALL[index];
        }
        if self.algorithm == Algorithm::Reinforce {
            (self.lambda, self.epochs) = (1.0, 1);
        }
        self.read_network(fields)?;
        self.values.read(fields)?;
        let breeding = &mut self.breeding;
        for (key, value, most) in [
            ("dropout", &mut self.dropout, 0.9),
            ("weight_decay", &mut self.weight_decay, 1.0),
            ("learning_rate", &mut self.learning_rate, 1.0),
            ("discount", &mut self.discount, 1.0),
            ("lambda", &mut self.lambda, 1.0),
            ("clip", &mut self.clip, 1.0),
            ("entropy", &mut self.entropy, 1.0),
            ("elite", &mut breeding.elite, 0.5),
            ("crossover", &mut breeding.crossover, 1.0),
            ("replaced", &mut breeding.replaced, 1.0),
            ("mutation_rate", &mut breeding.mutation_rate, 1.0),
            ("mutation_size", &mut breeding.mutation_size, 10.0),
        ] {
            *value =
                fields.read(key, |it| it.number(0.0..=most))?.map_or(*value, |given| given as f32);
        }
        for (key, value, range) in [
            ("epochs", &mut self.epochs, 1..=64),
            ("batch", &mut self.batch, PART_ROWS..=4096),
            ("population", &mut breeding.population, 2..=10_000),
            ("episodes", &mut breeding.episodes, 1..=1000),
            ("crossover_points", &mut breeding.crossover_points, 1..=1000),
        ] {
            *value = fields.read(key, |it| it.whole(range))?.unwrap_or(*value);
        }
        breeding.is_greedy = fields.read("greedy", Node::boolean)?.unwrap_or(breeding.is_greedy);
        match fields.optional("batch") {
            Some(batch) if !self.batch.is_multiple_of(PART_ROWS) => {
                Err(batch.expected("a multiple of 128"))
            }
            _ => Ok(()),
        }
    }

    fn read_network(&mut self, fields: &Fields) -> Result<()> {
        let small = Convolution { filters: 16, kernel: 3, stride: 1, padding: 0 };
        let names = ["shallow", "deep", "convolutional"].into_iter();
        match fields.read("network", |it| it.choice("network", names))? {
            Some(0) => (self.convolutions, self.hidden) = (Vec::new(), vec![16]),
            Some(1) => (self.convolutions, self.hidden) = (Vec::new(), vec![128, 128]),
            Some(_) => (self.convolutions, self.hidden) = (vec![small; 2], vec![64]),
            None => {}
        }
        if let Some(hidden) = fields.read("hidden", |it| it.wholes(1..=8, 1024))? {
            self.hidden = hidden;
        }
        let convolution = |node: Node| {
            let fields = node
                .fields_like(r#"like {"filters": 16, "kernel": 3}"#)?
                .only(&["filters", "kernel", "stride", "padding"])?;
            let kernel = fields.read("kernel", |it| it.whole(1..=16))?.unwrap_or(small.kernel);
            Ok(Convolution {
                filters: fields.required("filters")?.whole(1..=512)?,
                kernel,
                stride: fields.read("stride", |it| it.whole(1..=16))?.unwrap_or(1),
                padding: fields.read("padding", |it| it.whole(0..=kernel - 1))?.unwrap_or(0),
            })
        };
        if let Some(list) = fields.read("convolutions", |it| it.list(0..=7))? {
            self.convolutions = list.into_iter().map(convolution).collect::<Result<_>>()?;
        }
        Ok(())
    }

    pub fn is_greedy(&self) -> bool {
        self.algorithm == Algorithm::Dqn || self.algorithm.evolves() && self.breeding.is_greedy
    }

    /// Why these settings, which may come from a checkpoint, cannot train for `spaces`.
    pub fn check(&self, spaces: &Spaces) -> Result<(), &'static str> {
        let is_in_range = self.hidden.len() <= 8
            && self.hidden.iter().all(|width| (1..=1024).contains(width))
            && (1..=64).contains(&self.epochs)
            && (PART_ROWS..=4096).contains(&self.batch)
            && self.batch.is_multiple_of(PART_ROWS)
            && self.breeding.population >= 2
            && self.breeding.episodes >= 1;
        let too_large = "the network is too large to train. Use fewer or smaller layers, or a smaller population or batch.";
        if !is_in_range {
            return Err("a setting is out of range.");
        } else if !self.convolutions.is_empty() && spaces.grid.is_none() {
            return Err(
                "convolutions need a grid as the first observation, and there is none. Use another network.",
            );
        } else if self.vision(spaces).is_some_and(|vision| vision.stages().is_none()) {
            return Err(
                "the convolutions do not fit the grid. Use fewer, or smaller kernels, or padding.",
            );
        }
        let stored =
            spaces.observation.width() + spaces.actions.logits() + spaces.actions.draw_length();
        if self.algorithm == Algorithm::Dqn && spaces.actions.continuous > 0 {
            return Err("dqn cannot learn continuous actions. Use branches, or another algorithm.");
        } else if self.algorithm == Algorithm::Dqn
            && stored.saturating_mul(self.values.replay) > MOST_VALUES
        {
            return Err("the replay buffer would be too large. Lower \"replay\", or observe less.");
        }
        let policy = self.blank_policy(spaces).ok_or(too_large)?;
        let unfolded: usize = policy.stages().iter().map(|stage| stage.unfolded()).sum();
        let copies = if self.algorithm.evolves() { self.breeding.population } else { 1 };
        let weights = policy.parameters.len().saturating_mul(copies);
        let values = weights.max(unfolded.saturating_mul(2 * self.batch));
        self.blank(spaces, 1).filter(|_| values <= MOST_VALUES).map(drop).ok_or(too_large)
    }

    /// Where actions are cells, each convolution gives an output for every cell.
    fn vision(&self, spaces: &Spaces) -> Option<Vision> {
        let fitted = |&it: &Convolution| match spaces.acts_on_cells {
            true => Convolution { kernel: it.kernel | 1, stride: 1, padding: it.kernel / 2, ..it },
            false => it,
        };
        let convolutions: Vec<_> = self.convolutions.iter().map(fitted).collect();
        spaces.grid.filter(|_| !convolutions.is_empty()).map(|grid| Vision { grid, convolutions })
    }

    fn blank(&self, spaces: &Spaces, outputs: usize) -> Option<Network> {
        let widths = [&self.hidden[..], &[outputs]].concat();
        Network::new(spaces.observation.width(), self.vision(spaces).as_ref(), &widths)
    }

    /// A policy that chooses a cell is all convolutions, so that what it learns of one cell holds for all.
    fn blank_policy(&self, spaces: &Spaces) -> Option<Network> {
        let Some(mut vision) = self.vision(spaces).filter(|_| spaces.acts_on_cells) else {
            return self.blank(spaces, spaces.actions.outputs());
        };
        let filters = spaces.actions.outputs() / vision.grid.cells();
        vision.convolutions.push(Convolution { filters, kernel: 1, stride: 1, padding: 0 });
        Network::new(spaces.observation.width(), Some(&vision), &[])
    }

    /// A new policy, whose outputs are about `output_size`.
    pub fn policy(&self, spaces: &Spaces, output_size: f32, random: &mut Random) -> Network {
        let mut policy = self.blank_policy(spaces).expect("the settings have been checked");
        policy.randomise(spaces.observation, output_size, random);
        let end = policy.parameters.len();
        policy.parameters[end - spaces.actions.continuous..].fill(FIRST_LOG_SPREAD);
        policy
    }

    pub fn critic(&self, spaces: &Spaces, random: &mut Random) -> Network {
        let mut critic = self.blank(spaces, 1).expect("the settings have been checked");
        critic.randomise(spaces.observation, 0.1, random);
        critic
    }
}
