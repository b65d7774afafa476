//! How many of some tiles can be walked to.

use crate::metric::prelude::*;

pub const REACHABILITY: MetricType = MetricType {
    name: "reachability",
    description: "The fraction of the `to` cells that can be walked to from a `from` cell.",
    keys: &[
        Key::tiles("from", "The starts. The level needs at least one."),
        Key::tiles("to", "The tiles to reach."),
        Key::OVER,
    ],
    read: |settings| {
        let (from, to) = (settings.tiles("from")?, settings.tiles("to")?);
        Ok(Box::new(Reachability { from, to, over: settings.tiles("over")? }))
    },
};

#[derive(Debug, PartialEq)]
struct Reachability {
    from: TileSet,
    to: TileSet,
    over: TileSet,
}

impl MetricKind for Reachability {
    fn properties(&self) -> Properties {
        let Self { from, to, over } = *self;
        Properties {
            values: Values::Fraction,
            aim: Aim::Reach { over, stops: from.with(to) },
            walkable: Some(over),
            ..Properties::depending_on(&[from, to, over])
        }
    }

    /// Counts the `to` cells that are cut off.
    fn measure(&self, meter: &mut Meter, board: &Board) -> Reading {
        let Self { from, to, over } = *self;
        require(board, [(from, 1, usize::MAX)])?;
        board.select(over.with(from), &mut meter.open);
        board.select(from, &mut meter.other);
        let mut last = 0;
        while let Some(start) = bits::first_from(&meter.other, last) {
            bits::remove(&mut meter.other, start);
            if bits::has(&meter.open, start) {
                meter.flood.spread(start, &mut meter.open, &[]);
                meter.work += meter.flood.taken as u64;
            }
            last = start;
        }
        let reached = &mut meter.other;
        board.select(over.with(from), reached);
        reached.iter_mut().zip(&meter.open).for_each(|(reached, open)| *reached &= !open);
        board.select(to, &mut meter.counted);
        for (index, word) in meter.counted.iter_mut().enumerate() {
            *word &= !(reached[index] | meter.layout.beside(reached, index));
        }
        let all = board.count(to);
        Ok(fraction(all - bits::count(&meter.counted), all, 1.0))
    }
}
