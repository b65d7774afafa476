//! The page on which pictures, dots and text are put.

use noto_sans_mono_bitmap::{FontWeight, RasterHeight, get_raster, get_raster_width};
use tiny_skia::{FillRule, Paint, PathBuilder, Pixmap, Transform};

use crate::Result;

pub const GLYPH_WIDTH: usize = get_raster_width(FontWeight::Regular, RasterHeight::Size16);
pub const LINE_HEIGHT: usize = 17;

pub type Color = [u8; 3];

pub struct Canvas(Pixmap);

impl Canvas {
    pub fn new(width: usize, height: usize, [red, green, blue]: Color) -> Result<Self> {
        let mut pixels =
            Pixmap::new(width as u32, height as u32).ok_or("the picture is too large.")?;
        pixels.fill(tiny_skia::Color::from_rgba8(red, green, blue, 255));
        Ok(Self(pixels))
    }

    /// Copies in a picture of `width` RGBA pixels a row.
    pub fn paste(&mut self, (left, top): (usize, usize), pixels: &[u8], width: usize) {
        let stride = 4 * self.0.width() as usize;
        let lines = self.0.data_mut().chunks_mut(stride).skip(top);
        for (line, row) in lines.zip(pixels.chunks(4 * width)) {
            line.iter_mut().skip(4 * left).zip(row).for_each(|(to, from)| *to = *from);
        }
    }

    pub fn dot(&mut self, (x, y): (f32, f32), radius: f32, [red, green, blue]: Color) {
        let mut paint = Paint::default();
        paint.set_color_rgba8(red, green, blue, 255);
        if let Some(path) = PathBuilder::from_circle(x, y, radius) {
            self.0.fill_path(&path, &paint, FillRule::Winding, Transform::identity(), None);
        }
    }

    /// A character that the font lacks is drawn as `?`.
    pub fn text(&mut self, left: usize, top: usize, text: &str, color: Color) {
        let glyph = |character| get_raster(character, FontWeight::Regular, RasterHeight::Size16);
        let width = self.0.width() as usize;
        let glyphs = text.chars().filter_map(|character| glyph(character).or(glyph('?')));
        let places = (left..width.saturating_sub(GLYPH_WIDTH)).step_by(GLYPH_WIDTH);
        for (left, glyph) in places.zip(glyphs) {
            for (line, row) in self.0.data_mut().chunks_mut(4 * width).skip(top).zip(glyph.rows()) {
                for (pixel, &cover) in line[4 * left..].chunks_mut(4).zip(row) {
                    for (channel, ink) in pixel.iter_mut().zip(color) {
                        let blend = u16::from(*channel) * u16::from(255 - cover)
                            + u16::from(ink) * u16::from(cover);
                        *channel = (blend / 255) as u8;
                    }
                }
            }
        }
    }

    pub fn encode(&self) -> Result<Vec<u8>> {
        Ok(self.0.encode_png()?)
    }
}
