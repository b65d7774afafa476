//! What a learner needs of a game.

use base::{error::Result, random::Random};
use nn::actions::ActionSpace;
use nn::convolution::Grid;
use nn::inputs::{InputShape, RowWriter};

#[derive(Clone, Debug, PartialEq)]
pub struct Spaces {
    pub observation: InputShape,
    pub actions: ActionSpace,
    /// The start of the observation, if that is a grid which convolutions can look at.
    pub grid: Option<Grid>,
    /// Whether the actions are the same few choices for each cell of the grid.
    pub acts_on_cells: bool,
}

impl Spaces {
    pub fn new(observation: InputShape, actions: ActionSpace) -> Self {
        Self { observation, actions, grid: None, acts_on_cells: false }
    }
}

/// Where an action left its episode.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub enum Outcome {
    Continues,
    /// Nothing more can be earned.
    Ended,
    /// A time limit stopped it, so what it would have earned still counts.
    Interrupted,
}

/// One agent's action, within its [`ActionSpace`].
#[derive(Clone, Copy)]
pub struct Action<'a> {
    /// The choice in each branch.
    pub discrete: &'a [u32],
    /// From -1 to 1.
    pub continuous: &'a [f32],
}

impl<'a> Action<'a> {
    /// The action at `index`, in lists that hold those of `count` agents one after another.
    pub fn among(discrete: &'a [u32], continuous: &'a [f32], index: usize, count: usize) -> Self {
        let (branches, values) = (discrete.len() / count, continuous.len() / count);
        Self {
            discrete: &discrete[index * branches..][..branches],
            continuous: &continuous[index * values..][..values],
        }
    }
}

/// A game for one agent that the library steps itself: to train on it, or for another learner.
pub trait Environment: Send {
    fn spaces(&self) -> Spaces;

    /// Starts an episode.
    fn reset(&mut self, random: &mut Random) -> Result<()>;

    /// Writes the observation, and which choices are allowed: at least one in each branch. `allowed`
    /// starts as all true, and keeps what was last written.
    fn observe(&mut self, observation: &mut RowWriter, allowed: &mut [bool]);

    /// Takes an action, and returns its reward.
    fn act(&mut self, action: Action, random: &mut Random) -> Result<(f32, Outcome)>;
}
