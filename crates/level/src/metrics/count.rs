//! How many cells hold some tiles.

use crate::metric::prelude::*;

const TILES: Key = Key::tiles("tiles", "The tiles to count.");

pub const COUNT: MetricType = MetricType {
    name: "count",
    description: "How many cells hold these tiles.",
    keys: &[TILES],
    read: |settings| Ok(Box::new(Count { tiles: settings.tiles("tiles")?, is_share: false })),
};

pub const SHARE: MetricType = MetricType {
    name: "share",
    description: "The fraction of all cells that hold these tiles.",
    keys: &[TILES],
    read: |settings| Ok(Box::new(Count { tiles: settings.tiles("tiles")?, is_share: true })),
};

#[derive(Debug, PartialEq)]
struct Count {
    tiles: TileSet,
    is_share: bool,
}

impl Count {
    /// The cells that make a value of 1.
    fn unit(&self, cells: f64) -> f64 {
        if self.is_share { cells } else { 1.0 }
    }
}

impl MetricKind for Count {
    fn properties(&self) -> Properties {
        let common =
            Properties { aim: Aim::Recount(self.tiles), ..Properties::depending_on(&[self.tiles]) };
        match self.is_share {
            true => Properties { values: Values::Fraction, ..common },
            false => Properties { length_of: self.tiles, ..common },
        }
    }

    fn measure(&self, _: &mut Meter, board: &Board) -> Reading {
        Ok(board.count(self.tiles) as f64 / self.unit(board.size().cells() as f64))
    }

    fn evidence(&self, meter: &mut Meter, board: &Board, cells: &mut Vec<usize>) {
        board.select(self.tiles, &mut meter.counted);
        cells.extend(meter.layout.cells(&meter.counted));
    }

    fn bounds(&self, pins: &Pins) -> Bounds {
        let ((least, most), unit) = (pins.counts(self.tiles), self.unit(pins.size.cells() as f64));
        Ok((least / unit, most / unit))
    }

    fn quota(&self, (least, most): (f64, f64), cells: f64) -> Option<Quota> {
        // With some slack, so that rounding proves nothing.
        let (least, most) = (least * self.unit(cells) - 1e-6, most * self.unit(cells) + 1e-6);
        Some(Quota { tiles: self.tiles, least: least.ceil(), most: most.floor() })
    }
}
