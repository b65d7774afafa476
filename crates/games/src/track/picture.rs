//! A track's sketch as pixels.

use tiny_skia::{Color, FillRule, Paint, PathBuilder, Pixmap, Stroke, Transform};

use super::file::Track;
use super::sketch::SKY;
use base::error::{Error, Result};

const SIDES: std::ops::RangeInclusive<usize> = 32..=8192;

impl Track {
    /// A picture, with its goals and the way that the solver took: red, green, blue and alpha, row by
    /// row from the top left.
    pub fn draw(&self, width: usize, height: usize) -> Result<Vec<u8>> {
        let fits = SIDES.contains(&width) && SIDES.contains(&height);
        let mut pixels =
            fits.then(|| Pixmap::new(width as u32, height as u32)).flatten().ok_or_else(|| {
                Error::argument(format!(
                    "a picture cannot be {width}x{height}. Use sides of {} to {}.",
                    SIDES.start(),
                    SIDES.end()
                ))
            })?;
        let opaque = |[red, green, blue]: [u8; 3]| Color::from_rgba8(red, green, blue, 255);
        pixels.fill(opaque(SKY));
        for mark in self.sketch(width as f32, height as f32) {
            let (mut path, mut paint) = (PathBuilder::new(), Paint::default());
            paint.set_color(opaque(mark.color));
            path.move_to(mark.points[0][0], mark.points[0][1]);
            mark.points[1..].iter().for_each(|&[x, y]| path.line_to(x, y));
            match path.finish() {
                Some(path) if mark.is_line => pixels.stroke_path(
                    &path,
                    &paint,
                    &Stroke { width: 1.5, ..Stroke::default() },
                    Transform::identity(),
                    None,
                ),
                Some(path) => {
                    pixels.fill_path(&path, &paint, FillRule::Winding, Transform::identity(), None)
                }
                None => {}
            }
        }
        Ok(pixels.take())
    }
}
