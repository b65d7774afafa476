//! How evenly a level treats several starts.

use base::error::Result;

use crate::{measure::territory::Territory, metric::prelude::*};

const KEYS: &[Key] = &[Key::STARTS, Key::tiles("to", "What the starts compete for."), Key::OVER];

pub const IMBALANCE: MetricType = MetricType {
    name: "imbalance",
    description: "The steps by which the furthest of some starts is further than the nearest, each from its own nearest `to`.",
    keys: KEYS,
    read: |settings| Ok(Box::new(Imbalance(Starts::read(settings)?))),
};

pub const TERRITORY: MetricType = MetricType {
    name: "territory",
    description: "The most `to` cells that one start reaches first, less the fewest.",
    keys: KEYS,
    read: |settings| Ok(Box::new(TerritoryLead(Starts::read(settings)?))),
};

#[derive(Debug, PartialEq)]
struct Starts {
    from: Vec<TileSet>,
    to: TileSet,
    over: TileSet,
}

impl Starts {
    fn read(settings: &Settings) -> Result<Self> {
        let (from, to) = (settings.stops("from")?, settings.tiles("to")?);
        Ok(Self { from, to, over: settings.tiles("over")? })
    }

    fn properties(&self, counts_land: bool) -> Properties {
        let Self { ref from, to, over } = *self;
        Properties {
            // A lead is the difference of two large numbers, so one edit can swing it far.
            least_scale: Some(if counts_land { 200.0 } else { 60.0 }),
            landmarks: from.clone(),
            hint: Some(Hint::Starts { from: from.clone(), to, over, counts_land }),
            walkable: Some(over),
            is_about_places: true,
            ..Properties::depending_on(&[from, &[to, over][..]].concat())
        }
    }
}

#[derive(Debug, PartialEq)]
struct Imbalance(Starts);

impl Imbalance {
    /// How much further the furthest start is than the nearest, and which that is.
    fn compare(&self, meter: &mut Meter, board: &Board) -> Result<(usize, TileSet), Gap> {
        let Starts { ref from, to, over } = self.0;
        require(board, from.iter().map(|&tiles| (tiles, 1, 1)).chain([(to, 1, usize::MAX)]))?;
        let (mut least, mut most) = (usize::MAX, (0, TileSet::default()));
        for &start in from {
            let steps = meter.walk(board, start, to, over)?;
            (least, most) = (least.min(steps), if steps >= most.0 { (steps, start) } else { most });
        }
        Ok((most.0 - least, most.1))
    }
}

impl MetricKind for Imbalance {
    fn properties(&self) -> Properties {
        let Starts { ref from, to, over } = self.0;
        Properties {
            is_path: true,
            needs: vec![Quota::at_least(1.0, to)],
            aim: Aim::Connect { over, stops: TileSet::union(from).with(to) },
            ..self.0.properties(false)
        }
    }

    fn measure(&self, meter: &mut Meter, board: &Board) -> Reading {
        Ok(self.compare(meter, board)?.0 as f64)
    }

    fn evidence(&self, meter: &mut Meter, board: &Board, cells: &mut Vec<usize>) {
        if let Ok((_, furthest)) = self.compare(meter, board) {
            meter.trace(board, [furthest, self.0.to], self.0.over, cells);
        }
    }
}

#[derive(Debug, PartialEq)]
struct TerritoryLead(Starts);

impl MetricKind for TerritoryLead {
    fn properties(&self) -> Properties {
        self.0.properties(true)
    }

    fn measure(&self, meter: &mut Meter, board: &Board) -> Reading {
        let Starts { ref from, to, over } = self.0;
        require(board, from.iter().map(|&tiles| (tiles, 1, 1)))?;
        meter.work += 2 * board.size().cells() as u64;
        Ok(meter.scratch::<Territory>().share_out(board, from, to, over) as f64)
    }

    fn reserve(&self, meter: &mut Meter) {
        meter.scratch::<Territory>();
    }

    fn evidence(&self, meter: &mut Meter, board: &Board, cells: &mut Vec<usize>) {
        let held = meter.scratch::<Territory>().of_leader();
        cells.extend(held.filter(|&cell| self.0.to.contains(board.tile(cell))));
    }
}
