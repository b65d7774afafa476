//! Pictures of levels, from each tile's colour and icon.

mod canvas;
mod icons;

use base::error::{Error, Result};
use level::{grid::Level, problem::Problem};
use tiny_skia::Pixmap;

use canvas::{Canvas, Color, Frame};

/// The most pixels along one side of a picture.
const MAX_SIDE: usize = 8192;
/// The ground of a problem in which no tile fills its cell.
const BARE_GROUND: Color = [0xec, 0xef, 0xf4];

pub fn draw(problem: &Problem, level: &Level, cell_size: usize) -> Result<Vec<u8>> {
    problem.check_tiles(level)?;
    let (tiles, width, side) = (level.tiles(), level.width(), cell_size);
    let most = MAX_SIDE / width.max(level.height());
    let pixmap =
        (side <= most).then(|| Pixmap::new((width * side) as u32, (level.height() * side) as u32));
    let mut canvas = Canvas(pixmap.flatten().ok_or_else(|| {
        Error::argument(format!("a cell cannot be {side} pixels wide. Use 1 to {most}."))
    })?);
    let ground = problem.tiles().iter().find(|tile| tile.icon == "flat");
    let ground = ground.map_or(BARE_GROUND, |tile| tile.color);
    for (cell, &tile) in tiles.iter().enumerate() {
        let (x, y) = level.size.position(cell);
        let joins = [y > 0 && tiles[cell - width] == tile, tiles.get(cell + width) == Some(&tile)];
        let ground = icons::shade(ground, if (x + y) % 2 == 0 { 0.0 } else { -0.03 });
        let frame = Frame { x: x * side, y: y * side, side };
        icons::draw(&mut canvas, frame, &problem.tiles()[usize::from(tile)], ground, joins);
    }
    Ok(canvas.0.take())
}
