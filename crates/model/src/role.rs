//! What the agents of one role observe and do.

use nn::actions::ActionSpace;
use serde::{Deserialize, Serialize};

/// What a role observes and does, as its model records it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Role {
    pub name: String,
    pub observations: Vec<Observation>,
    pub actions: ActionSpace,
}

/// One of a policy's inputs.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Observation {
    /// Its name in the model.
    pub name: String,
    /// Its shape for one agent. An image is channels, rows, columns.
    pub shape: Vec<usize>,
}

impl Observation {
    #[doc(hidden)]
    pub fn new(name: &str, shape: Vec<usize>) -> Self {
        Self { name: name.to_owned(), shape }
    }

    #[doc(hidden)]
    pub fn length(&self) -> usize {
        self.shape.iter().fold(1, |length, &side| side.saturating_mul(length))
    }
}
