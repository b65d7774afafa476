//! The walk to the nearest of some tiles.

use crate::metric::prelude::*;

pub const NEAREST: MetricType = MetricType {
    name: "nearest",
    description: "The steps from one tile to the nearest of some others.",
    keys: &[Key::START, Key::tiles("to", "The level needs at least one."), Key::OVER],
    read: |settings| {
        let (from, to) = (settings.tiles("from")?, settings.tiles("to")?);
        Ok(Box::new(Nearest { from, to, over: settings.tiles("over")? }))
    },
};

#[derive(Debug, PartialEq)]
struct Nearest {
    from: TileSet,
    to: TileSet,
    over: TileSet,
}

impl MetricKind for Nearest {
    fn properties(&self) -> Properties {
        let Self { from, to, over } = *self;
        Properties {
            is_path: true,
            landmarks: vec![from],
            needs: vec![Quota::at_least(1.0, to)],
            aim: Aim::Connect { over, stops: from.with(to) },
            walkable: Some(over),
            ..Properties::depending_on(&[from, to, over])
        }
    }

    fn measure(&self, meter: &mut Meter, board: &Board) -> Reading {
        require(board, [(self.from, 1, 1), (self.to, 1, usize::MAX)])?;
        Ok(meter.walk(board, self.from, self.to, self.over)? as f64)
    }

    fn evidence(&self, meter: &mut Meter, board: &Board, cells: &mut Vec<usize>) {
        meter.trace(board, [self.from, self.to], self.over, cells);
    }

    fn bounds(&self, pins: &Pins) -> Bounds {
        pins.leg(self.from, self.to, self.over, false)
    }
}
