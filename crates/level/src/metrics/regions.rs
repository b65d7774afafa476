//! The separate areas that some tiles form.

use crate::metric::prelude::*;

pub const REGIONS: MetricType = MetricType {
    name: "regions",
    description: "How many separate areas these tiles form.",
    keys: &[Key::tiles("tiles", "The tiles that form the areas.")],
    read: |settings| Ok(Box::new(Regions(settings.tiles("tiles")?))),
};

#[derive(Debug, PartialEq)]
pub struct Regions(pub TileSet);

impl MetricKind for Regions {
    fn properties(&self) -> Properties {
        let Self(tiles) = *self;
        Properties {
            aim: Aim::Merge(tiles),
            walkable: Some(tiles),
            ..Properties::depending_on(&[tiles])
        }
    }

    fn measure(&self, meter: &mut Meter, board: &Board) -> Reading {
        Ok(meter.regions(board, self.0).count as f64)
    }

    /// The cells outside the largest region.
    fn evidence(&self, meter: &mut Meter, board: &Board, cells: &mut Vec<usize>) {
        let regions = meter.regions(board, self.0);
        let flooded = regions.largest.filter(|_| regions.count > 1).map_or(0, |it| it.size);
        meter.work += flooded as u64;
        cells.extend(meter.layout.cells(&meter.regions.stranded));
    }

    /// Pinned cells that no free cells can join are in separate regions.
    fn bounds(&self, pins: &Pins) -> Bounds {
        let (mut seen, mut least) = (vec![false; pins.tiles.len()], 0.0);
        for start in pins.pinned(self.0) {
            if !seen[start] {
                pins.walk(start, &mut seen, |cell| pins.may_be(cell, self.0), |_| false);
                least += 1.0;
            }
        }
        Ok((least, pins.counts(self.0).1))
    }

    fn quota(&self, (least, most): (f64, f64), cells: f64) -> Option<Quota> {
        Some(Quota { tiles: self.0, least, most: if most == 0.0 { 0.0 } else { cells } })
    }
}
