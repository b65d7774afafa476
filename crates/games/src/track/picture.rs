//! A track's sketch as pixels.

use base::error::{Error, Result};
use tiny_skia::{Color, FillRule, Paint, PathBuilder, Pixmap, Stroke, Transform};

use super::{file::Track, sketch::SKY};

const SIDES: std::ops::RangeInclusive<usize> = 32..=8192;

impl Track {
    /// A picture, with its goals and the way that the solver took: red, green, blue and alpha, row by
    /// row from the top left.
    pub fn draw(&self, width: usize, height: usize) -> Result<Vec<u8>> {
        let fits = SIDES.contains(&width) && SIDES.contains(&height);
        let pixels = fits.then(|| Pixmap::new(width as u32, height as u32)).flatten();
        let Some(mut pixels) = pixels else {
            let cure = format!("Use sides of {} to {}.", SIDES.start(), SIDES.end());
            return Err(Error::argument(format!("a picture cannot be {width}x{height}. {cure}")));
        };
        let opaque = |[red, green, blue]: [u8; 3]| Color::from_rgba8(red, green, blue, 255);
        pixels.fill(opaque(SKY));
        for mark in self.sketch(width as f32, height as f32) {
            let (mut path, mut paint) = (PathBuilder::new(), Paint::default());
            paint.set_color(opaque(mark.color));
            path.move_to(mark.points[0][0], mark.points[0][1]);
            mark.points[1..].iter().for_each(|&[x, y]| path.line_to(x, y));
            let Some(path) = path.finish() else { continue };
            if mark.is_line {
                let stroke = Stroke { width: 1.5, ..Stroke::default() };
                pixels.stroke_path(&path, &paint, &stroke, Transform::identity(), None);
            } else {
                pixels.fill_path(&path, &paint, FillRule::Winding, Transform::identity(), None);
            }
        }
        Ok(pixels.take())
    }
}
