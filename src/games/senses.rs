//! The parts of an observation that editors share.

use crate::level::draft::Draft;
use crate::level::goal::compress;
use crate::level::grid::Level;
use crate::level::metric::Gap;
use crate::level::problem::Problem;
use crate::nn::inputs::RowWriter;

pub const PER_GOAL: usize = 5;
/// Low enough to be reached in training, so that a larger level shows the policy nothing new.
const LARGEST_MISS: f64 = 2.0;

/// For each goal: how far below it, how far above it, whether the metric has no value for want of
/// tiles, or for another cause, and how much room is left when it is met.
pub fn goals(draft: &Draft, observation: &mut RowWriter) {
    for goal in &draft.problem.rules.goals {
        let size = |amount: f64| compress(amount / goal.scale()).min(LARGEST_MISS) as f32;
        let numbers = match (goal.excess(draft.readings()), draft.readings()[goal.metric]) {
            (Err(Gap::WrongCount { .. }), _) => [0.0, 0.0, 1.0, 0.0, 0.0],
            (Err(_), _) | (_, Err(_)) => [0.0, 0.0, 0.0, 1.0, 0.0],
            (Ok(excess), _) if excess < 0.0 => [0.5 + size(-excess), 0.0, 0.0, 0.0, 0.0],
            (Ok(excess), _) if excess > 0.0 => [0.0, 0.5 + size(excess), 0.0, 0.0, 0.0],
            (_, Ok(value)) => {
                let room = goal.min.map(|min| value - min).or(goal.max.map(|max| max - value));
                [0.0, 0.0, 0.0, 0.0, size(room.unwrap_or(0.0))]
            }
        };
        numbers.into_iter().for_each(|number| observation.number(number));
    }
}

/// An offset in cells as a number between -1 and 1, finest near zero, on a grid of any size.
pub fn squash(offset: isize) -> f32 {
    offset as f32 / (offset.abs() as f32 + 4.0)
}

/// The square of cells around an editor.
pub struct Window {
    pub side: usize,
    /// The commonest tile. It sets no flag, which saves most of the first layer's work.
    background: u8,
    kinds: usize,
}

impl Window {
    /// `None` unless `side` is odd and at most 15.
    pub fn new(problem: &Problem, side: u8) -> Option<Self> {
        let tiles = problem.tiles();
        let by_frequency =
            |&a: &usize, &b: &usize| tiles[b].frequency.total_cmp(&tiles[a].frequency);
        let background = (0..tiles.len()).min_by(by_frequency)? as u8;
        (side % 2 == 1 && side <= 15).then_some(Self {
            side: side.into(),
            background,
            kinds: tiles.len(),
        })
    }

    pub fn cells(&self) -> usize {
        self.side * self.side
    }

    /// One for each cell and tile. The background's flag means "outside the grid".
    pub fn flags(&self) -> usize {
        self.cells() * self.kinds
    }

    /// Flags the tiles around `centre`, row by row, as seen with `ahead` pointing up.
    pub fn observe(
        &self,
        level: &Level,
        centre: usize,
        [ahead, right]: [(isize, isize); 2],
        observation: &mut RowWriter,
    ) {
        let ((x, y), radius) = (level.size.position(centre), self.side as isize / 2);
        let mut first_flag = 0;
        for forward in (-radius..radius + 1).rev() {
            let (x, y) = (x as isize + forward * ahead.0, y as isize + forward * ahead.1);
            for across in -radius..radius + 1 {
                match level.size.cell_at(x + across * right.0, y + across * right.1) {
                    Some(cell) => {
                        let tile = level.tiles[cell];
                        observation
                            .flag_if(tile != self.background, first_flag + usize::from(tile));
                    }
                    None => observation.flag_if(true, first_flag + usize::from(self.background)),
                }
                first_flag += self.kinds;
            }
        }
    }
}
