//! A level being edited, which measures again only what its edits could have changed.

use super::bits;
use super::board::Board;
use super::measure::Meter;
use super::metric::Reading;
use super::problem::Problem;
use crate::random::Random;

/// One cell taking a new tile.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Change {
    pub cell: u32,
    pub tile: u8,
}

/// The board as it was last filled, and every change since.
#[derive(Clone, Debug, Default)]
pub struct History {
    pub start: Vec<u8>,
    pub changes: Vec<Change>,
}

pub struct Draft {
    pub problem: Problem,
    pub meter: Meter,
    board: Board,
    /// One for each metric, as of the last [`Draft::measure`]. Only those that goals use are kept.
    readings: Vec<Reading>,
    stale: u64,
    penalty: f64,
    /// Kept only if someone wants to replay it.
    pub history: Option<History>,
    is_trying: bool,
    undo: Vec<Change>,
    earlier_readings: Vec<Reading>,
}

impl Draft {
    pub fn new(problem: &Problem) -> Self {
        let board = Board::new(problem.size, problem.tiles().len());
        Self {
            problem: problem.clone(),
            meter: Meter::new(board.layout, problem.host.clone()),
            board,
            readings: vec![Ok(0.0); problem.rules.metrics.len()],
            stale: u64::MAX,
            penalty: f64::INFINITY,
            history: None,
            is_trying: false,
            undo: Vec::new(),
            earlier_readings: Vec::new(),
        }
    }

    pub fn board(&self) -> &Board {
        &self.board
    }

    pub fn readings(&self) -> &[Reading] {
        &self.readings
    }

    /// The sum of the goals' penalties, as last measured.
    pub fn penalty(&self) -> f64 {
        self.penalty
    }

    pub fn is_valid(&self) -> bool {
        self.stale & self.problem.rules.judged == 0 && self.penalty == 0.0
    }

    /// The places of the goals that were missed when last measured.
    pub fn missed_goals(&self) -> impl Iterator<Item = usize> + Clone {
        let goals = &self.problem.rules.goals;
        (0..goals.len()).filter(|&goal| !goals[goal].is_met(&self.readings))
    }

    pub fn load(&mut self, tiles: &[u8]) {
        self.board.fill(|cell| tiles[cell]);
        self.restart();
    }

    /// Fills the board with tiles drawn by their frequencies.
    pub fn scatter(&mut self, random: &mut Random) {
        let rules = &self.problem.rules;
        self.board.fill(|_| rules.common_tile(random));
        self.restart();
    }

    fn restart(&mut self) {
        self.stale = u64::MAX;
        self.meter.work += self.board.size().cells() as u64;
        if let Some(history) = &mut self.history {
            history.start.clone_from(&self.board.level().tiles);
            history.changes.clear();
        }
    }

    pub fn set(&mut self, cell: usize, tile: u8) {
        if self.board.tile(cell) == tile {
            return;
        }
        let old = self.board.replace(cell, tile);
        self.stale |= self.problem.rules.affected(old, tile);
        if self.is_trying {
            self.undo.push(Change { cell: cell as u32, tile: old });
        }
        if let Some(history) = &mut self.history {
            history.changes.push(Change { cell: cell as u32, tile });
        }
    }

    /// Brings the readings and the penalty up to date.
    pub fn measure(&mut self) {
        let rules = &self.problem.rules;
        let stale = std::mem::take(&mut self.stale) & rules.judged;
        if stale == 0 {
            return;
        }
        for metric in bits::ones_of(stale) {
            self.readings[metric] = self.meter.measure(&rules.metrics[metric].kind, &self.board);
        }
        let cells = self.board.size().cells();
        self.penalty = rules.goals.iter().map(|goal| goal.penalty(&self.readings, cells)).sum();
    }

    /// Edits a measured draft, and keeps the edits only if the penalty is then at most `limit`.
    pub fn try_edits(&mut self, limit: f64, edit: impl FnOnce(&mut Self)) {
        let penalty = self.penalty;
        let recorded = self.history.as_ref().map_or(0, |history| history.changes.len());
        self.earlier_readings.clone_from(&self.readings);
        self.undo.clear();
        self.is_trying = true;
        edit(self);
        self.is_trying = false;
        self.measure();
        if self.penalty <= limit {
            return;
        }
        for change in self.undo.iter().rev() {
            self.board.replace(change.cell as usize, change.tile);
        }
        self.readings.clone_from(&self.earlier_readings);
        self.penalty = penalty;
        self.history.iter_mut().for_each(|history| history.changes.truncate(recorded));
    }

    /// Writes the walkable cells that lie outside the largest walkable region.
    pub fn stranded(&mut self, cells: &mut [u64]) {
        if let Some(walkable) = self.problem.rules.walkable {
            cells.copy_from_slice(self.meter.stranded(&self.board, walkable));
        }
    }

    /// Writes the cells behind one reading of a measured draft.
    pub fn evidence(&mut self, metric: usize, cells: &mut Vec<usize>) {
        let kind = &self.problem.rules.metrics[metric].kind;
        self.readings[metric] = self.meter.evidence(kind, &self.board, cells);
    }
}
