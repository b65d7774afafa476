//! The longest of the shortest paths within any region.

use crate::{measure::flood::Reach, metric::prelude::*};

pub const LONGEST_PATH: MetricType = MetricType {
    name: "longest_path",
    description: "The steps between the two cells that are furthest apart.",
    keys: &[Key::tiles("tiles", "The tiles that can be walked on.")],
    read: |settings| Ok(Box::new(LongestPath(settings.tiles("tiles")?))),
};

#[derive(Debug, PartialEq)]
pub struct LongestPath(pub TileSet);

impl LongestPath {
    fn find(&self, meter: &mut Meter, board: &Board) -> Option<(usize, Reach)> {
        meter.work += board.count(self.0) as u64;
        meter.regions(board, self.0).longest_path()
    }
}

impl MetricKind for LongestPath {
    fn properties(&self) -> Properties {
        Properties {
            is_path: true,
            limited_by: Some(self.0),
            hint: Some(Hint::Route(Vec::new())),
            walkable: Some(self.0),
            ..Properties::depending_on(&[self.0])
        }
    }

    fn measure(&self, meter: &mut Meter, board: &Board) -> Reading {
        Ok(self.find(meter, board).map_or(0, |(_, reach)| reach.steps) as f64)
    }

    fn evidence(&self, meter: &mut Meter, board: &Board, cells: &mut Vec<usize>) {
        if let Some((start, reach)) = self.find(meter, board) {
            let [start, end] = [start, reach.end].map(|bit| board.layout.cell(bit));
            meter.tracer.trace(board, start, self.0, |cell| cell == end, cells);
        }
    }

    fn bounds(&self, pins: &Pins) -> Bounds {
        Ok((0.0, pins.longest_walk(self.0)))
    }
}
