//! The dungeon as a learner meets it: its size, what is seen, and the rewards.

use super::game::{Dungeon, DungeonAction, DungeonEnding};
use super::senses::{Sight, WIDEST_VIEW};
use crate::dungeon::maze::UNREACHED;
use base::error::Result;
use base::json::{Fields, Node};
use learn::game::Outcome;
use level::grid::{MAX_SIDE, Size};

/// The points that make a reward of 1.
const POINTS: f32 = 100.0;
pub const KEYS: [&str; 4] = ["size", "view", "paths", "shaping"];

#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Terms {
    size: (usize, usize),
    pub sight: Sight,
    /// The reward for each step towards the key, and then the door.
    pub shaping: f32,
}

impl Terms {
    pub fn read(file: &Fields) -> Result<Self> {
        let view = |node: Node| {
            let side = node.whole(0..=WIDEST_VIEW).ok().filter(|side| side % 2 == 1 || *side == 0);
            side.ok_or_else(|| node.expected("an odd number up to 31, or 0 for the whole grid"))
        };
        Ok(Self {
            size: file
                .read("size", |it| it.wholes(2..=2, MAX_SIDE))?
                .map_or((15, 15), |it| (it[0], it[1])),
            sight: Sight {
                view: file.read("view", view)?.unwrap_or(7),
                paths: file.read("paths", Node::boolean)?.unwrap_or(true),
            },
            shaping: file.read("shaping", |it| it.number(0.0..=10.0))?.unwrap_or(0.1) as f32,
        })
    }

    pub fn size(self) -> Size {
        Size { width: self.size.0, height: self.size.1 }
    }

    /// Takes a step, and gives its reward.
    pub fn act(self, game: &mut Dungeon, action: u32) -> Result<(f32, Outcome)> {
        let (score, had_key, before) = (game.score(), game.has_key(), game.routes[0][game.player]);
        game.act(DungeonAction::from_number(action.into())?)?;
        let after = if had_key == game.has_key() { game.routes[0][game.player] } else { 0 };
        let gain = if before == UNREACHED { 0.0 } else { before as f32 - after as f32 };
        let outcome = match game.ending() {
            None => Outcome::Continues,
            Some(DungeonEnding::TimedOut) => Outcome::Interrupted,
            Some(_) => Outcome::Ended,
        };
        Ok(((game.score() - score) as f32 / POINTS + self.shaping * gain, outcome))
    }
}
