//! The size of the largest or the smallest area.

use crate::metric::prelude::*;

pub const REGION_SIZE: MetricType = MetricType {
    name: "region_size",
    description: "The cells in the largest or the smallest region of these tiles.",
    keys: &[
        Key::tiles("tiles", "The tiles that form the regions."),
        Key::new("of", Takes::Word("region", &["largest", "smallest"]), "Which region."),
    ],
    read: |settings| {
        let (tiles, of_largest) = (settings.tiles("tiles")?, settings.number("of")? == 0);
        Ok(Box::new(RegionSize { tiles, of_largest }))
    },
};

#[derive(Debug, PartialEq)]
struct RegionSize {
    tiles: TileSet,
    of_largest: bool,
}

impl MetricKind for RegionSize {
    fn properties(&self) -> Properties {
        Properties { limited_by: Some(self.tiles), ..Properties::depending_on(&[self.tiles]) }
    }

    fn measure(&self, meter: &mut Meter, board: &Board) -> Reading {
        let region = meter.regions(board, self.tiles).extreme(self.of_largest);
        Ok(region.map_or(0, |region| region.size) as f64)
    }

    fn evidence(&self, meter: &mut Meter, board: &Board, cells: &mut Vec<usize>) {
        let regions = meter.regions(board, self.tiles);
        if let Some(region) = regions.extreme(self.of_largest) {
            cells.extend(board.layout.cells(regions.members(region)));
        }
    }
}
