//! A metric that the game computes.

use crate::metric::prelude::*;

pub const HOST: MetricType = MetricType {
    name: "host",
    description: "A number that the game computes.",
    keys: &[Key::tiles("tiles", "It depends only on where these are.").optional()],
    read: |settings| {
        let tiles = settings.optional("tiles", Settings::tiles)?;
        Ok(Box::new(HostMetric { name: settings.node.key.to_owned(), tiles }))
    },
};

#[derive(Debug, PartialEq)]
struct HostMetric {
    name: String,
    tiles: Option<TileSet>,
}

impl MetricKind for HostMetric {
    fn properties(&self) -> Properties {
        Properties {
            values: Values::Any,
            needs_host: true,
            aim: Aim::Anywhere,
            ..Properties::depending_on_any(self.tiles)
        }
    }

    fn measure(&self, meter: &mut Meter, board: &Board) -> Reading {
        meter.work += board.size().cells() as u64;
        let answer = meter.host.as_ref().and_then(|host| host.ask(&self.name, board.level()));
        answer.ok_or(Gap::Unanswered)
    }

    fn bounds(&self, _: &Pins) -> Bounds {
        Ok((f64::MIN, f64::MAX))
    }
}
