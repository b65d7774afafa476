//! How a policy sees a level and acts on it. A model records this.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Layout {
    pub editor: Representation,
    /// The side of the square that it sees.
    pub window: u8,
    /// An attempt ends after this many decisions for each cell.
    pub passes: u8,
    /// It also ends when its edits come to this share of the cells.
    pub change_budget: Option<f32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Representation {
    Narrow,
    Turtle,
    Wide,
    Snake,
    WangSnnSnake,
    WangDnnSnake,
    WangCnnSnake,
    WangSparseSnake,
    WangTurtle,
    Mover,
}

impl Representation {
    pub const ALL: [(&str, Self); 10] = [
        ("narrow", Self::Narrow),
        ("mover", Self::Mover),
        ("turtle", Self::Turtle),
        ("wide", Self::Wide),
        ("snake", Self::Snake),
        ("wang_snn_snake", Self::WangSnnSnake),
        ("wang_dnn_snake", Self::WangDnnSnake),
        ("wang_cnn_snake", Self::WangCnnSnake),
        ("wang_sparse_snake", Self::WangSparseSnake),
        ("wang_turtle", Self::WangTurtle),
    ];

    /// Whether its rewards are the paper's, and do not follow from the goals.
    pub fn is_wangs(self) -> bool {
        !matches!(self, Self::Narrow | Self::Mover | Self::Turtle | Self::Wide | Self::Snake)
    }

    /// Whether it observes the whole level, so that a model serves one size only.
    pub fn sees_all(self) -> bool {
        matches!(self, Self::Wide | Self::WangCnnSnake | Self::WangSparseSnake | Self::WangTurtle)
    }
}
