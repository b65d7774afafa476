//! Making a level, posed as a game whose rewards follow from the problem's goals.
//!
//! `docs/formats.md` lays out the observations. Stored models depend on every detail of them, so
//! a change needs a new [`Layout`] beside the old one.

mod scan;
mod senses;
pub mod snake;

use serde::{Deserialize, Serialize};

use crate::learn::game::{Game, Outcome, Spaces};
use crate::level::draft::Draft;
use crate::level::problem::{Editor, Problem};
use crate::nn::inputs::RowWriter;
use crate::random::Random;
use scan::Scan;
use snake::Snake;

/// How a policy sees a level and acts on it. A model records this.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Layout {
    /// `window` is the side of the square that it sees; an attempt ends after `passes`.
    Scan {
        window: u8,
        passes: u8,
    },
    Snake {
        window: u8,
    },
}

impl Layout {
    #[cfg(feature = "train")]
    pub fn default_for(problem: &Problem) -> Self {
        match problem.rules.editor {
            Editor::Scan => Self::Scan { window: 7, passes: 4 },
            Editor::Snake(_) => Self::Snake { window: 9 },
        }
    }
}

/// Where an editor stands.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Cursor {
    cell: usize,
    /// Which of four ways the editor faces: a place in `DIRECTIONS`, or in the scan's `SWEEPS`.
    heading: usize,
    steps: usize,
}

enum Tool {
    Scan(Scan),
    Snake(Snake),
}

pub struct TileGame {
    pub draft: Draft,
    tool: Tool,
    cursor: Cursor,
    /// The penalty as far as rewards have been paid for lowering it.
    paid_penalty: f64,
    /// Keeps rewards of one size whatever the goals' weights.
    reward_scale: f64,
    /// The share of recent episodes that succeeded.
    skill: f32,
}

const SUCCESS_BONUS: f32 = 2.0;
/// Makes the policy keep what it can of the random start, which is where variety comes from. It is
/// charged in proportion to skill: charged from the outset, it teaches the policy to do nothing.
const EDIT_COST: f32 = 0.05;
/// The weight of the latest episode in the measure of skill.
const SKILL_RATE: f32 = 0.1;
/// The work of one decision, counted as cells visited.
const DECISION_WORK: u64 = 150;

impl TileGame {
    /// `None` if the layout is not one for this problem's editor.
    pub fn new(problem: &Problem, layout: Layout) -> Option<Self> {
        let tool = match (layout, problem.rules.editor) {
            (Layout::Scan { window, passes: passes @ 1..=16 }, Editor::Scan) => {
                Tool::Scan(Scan::new(problem, senses::Window::new(problem, window)?, passes.into()))
            }
            (Layout::Snake { window }, Editor::Snake(tiles)) => {
                Tool::Snake(Snake::new(tiles, senses::Window::new(problem, window)?))
            }
            _ => return None,
        };
        let goals = &problem.rules.goals;
        let reward_scale = goals.len() as f64 / goals.iter().map(|goal| goal.weight).sum::<f64>();
        Some(Self {
            draft: Draft::new(problem),
            tool,
            cursor: Cursor::default(),
            paid_penalty: 0.0,
            reward_scale,
            skill: 0.0,
        })
    }
}

impl Game for TileGame {
    fn spaces(&self) -> Spaces {
        let mut spaces = match &self.tool {
            Tool::Scan(scan) => scan.spaces(),
            Tool::Snake(snake) => snake.spaces(),
        };
        spaces.observation.numbers += senses::PER_GOAL * self.draft.problem.rules.goals.len();
        spaces
    }

    fn reset(&mut self, random: &mut Random) {
        self.draft.scatter(random);
        self.cursor = match &mut self.tool {
            Tool::Scan(scan) => scan.start(&mut self.draft, random),
            Tool::Snake(snake) => snake.start(&mut self.draft, random),
        };
        self.paid_penalty = self.draft.penalty();
    }

    fn observe(&mut self, observation: &mut RowWriter, allowed: &mut [bool]) {
        match &self.tool {
            Tool::Scan(scan) => scan.observe(&self.draft, self.cursor, observation, allowed),
            Tool::Snake(snake) => snake.observe(&self.draft, self.cursor, observation, allowed),
        }
        senses::goals(&self.draft, observation);
    }

    fn act(&mut self, action: usize, _: &mut Random) -> (f32, Outcome) {
        self.cursor.steps += 1;
        self.draft.meter.work += DECISION_WORK;
        let (has_replaced, outcome) = match &mut self.tool {
            Tool::Scan(scan) => scan.act(&mut self.draft, &mut self.cursor, action),
            Tool::Snake(snake) => (false, snake.act(&mut self.draft, &mut self.cursor, action)),
        };
        let gain = self.paid_penalty - self.draft.penalty();
        self.paid_penalty = self.draft.penalty();
        let is_success = outcome == Outcome::Ended && self.draft.is_valid();
        let cost = self.skill * if has_replaced { EDIT_COST } else { 0.0 };
        let reward =
            (gain * self.reward_scale) as f32 - cost + if is_success { SUCCESS_BONUS } else { 0.0 };
        if outcome != Outcome::Continues {
            self.skill += SKILL_RATE * (f32::from(is_success) - self.skill);
        }
        (reward, outcome)
    }
}

/// A game in mid-episode, for a checkpoint.
#[cfg(feature = "train")]
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct SavedGame {
    tiles: Vec<u8>,
    cursor: Cursor,
    paid_penalty: f64,
    skill: f32,
}

#[cfg(feature = "train")]
impl TileGame {
    pub fn save(&mut self, saved: &mut SavedGame) {
        // A restored game is freshly measured, so this one must be too.
        if let Tool::Scan(scan) = &mut self.tool {
            scan.measure(&mut self.draft);
        }
        saved.tiles.clone_from(&self.draft.board().level().tiles);
        (saved.cursor, saved.paid_penalty, saved.skill) =
            (self.cursor, self.paid_penalty, self.skill);
    }

    /// `None` if it was not saved from this game.
    pub fn restore(&mut self, saved: &SavedGame) -> Option<()> {
        let (cells, kinds) = (self.draft.problem.size.cells(), self.draft.problem.tiles().len());
        let has_tiles =
            saved.tiles.len() == cells && saved.tiles.iter().all(|&it| usize::from(it) < kinds);
        (has_tiles && saved.cursor.cell < cells && saved.cursor.heading < 4).then(|| {
            self.draft.load(&saved.tiles);
            match &mut self.tool {
                Tool::Scan(scan) => scan.resume(&mut self.draft),
                Tool::Snake(_) => self.draft.measure(),
            }
            (self.cursor, self.paid_penalty, self.skill) =
                (saved.cursor, saved.paid_penalty, saved.skill);
        })
    }
}
