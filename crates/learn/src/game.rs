//! What a learner needs of a game.

use base::random::Random;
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

/// A game that the library plays itself. Its action is one choice.
pub trait Game: Send {
    fn spaces(&self) -> Spaces;

    fn reset(&mut self, random: &mut Random);

    /// Writes the observation, and which actions are allowed: at least one.
    fn observe(&mut self, observation: &mut RowWriter, allowed: &mut [bool]);

    /// Takes an allowed action, and returns its reward.
    fn act(&mut self, action: usize, random: &mut Random) -> (f32, Outcome);
}
