//! Shapes and text. Shapes are given in a cell's own units, from 0 to 1.

use noto_sans_mono_bitmap::{FontWeight, RasterHeight, get_raster, get_raster_width};
use tiny_skia::{FillRule, Paint, Path, PathBuilder, Pixmap, Rect, Transform};

use crate::Result;

pub const GLYPH_WIDTH: usize = get_raster_width(FontWeight::Regular, RasterHeight::Size16);
pub const LINE_HEIGHT: usize = 17;

pub type Color = [u8; 3];
pub type Point = (f32, f32);

/// A square of pixels.
#[derive(Clone, Copy)]
pub struct Frame {
    pub x: usize,
    pub y: usize,
    pub side: usize,
}

pub struct Canvas(Pixmap);

fn paint([red, green, blue]: Color) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color_rgba8(red, green, blue, 255);
    paint
}

impl Canvas {
    pub fn new(width: usize, height: usize, [red, green, blue]: Color) -> Result<Self> {
        let mut pixels =
            Pixmap::new(width as u32, height as u32).ok_or("the picture is too large.")?;
        pixels.fill(tiny_skia::Color::from_rgba8(red, green, blue, 255));
        Ok(Self(pixels))
    }

    /// A rectangle on whole pixels, so that its edges are sharp.
    pub fn rectangle(&mut self, frame: Frame, from: Point, to: Point, color: Color) {
        let pixel = |start: usize, along: f32| start as f32 + (along * frame.side as f32).round();
        let (left, right) = (pixel(frame.x, from.0), pixel(frame.x, to.0));
        if let Some(rectangle) =
            Rect::from_ltrb(left, pixel(frame.y, from.1), right, pixel(frame.y, to.1))
        {
            let paint = Paint { anti_alias: false, ..paint(color) };
            self.0.fill_rect(rectangle, &paint, Transform::identity(), None);
        }
    }

    pub fn disc(&mut self, frame: Frame, (x, y): Point, radius: f32, color: Color) {
        self.fill(frame, PathBuilder::from_circle(x, y, radius), color);
    }

    pub fn polygon(&mut self, frame: Frame, corners: &[Point], color: Color) {
        let mut path = PathBuilder::new();
        path.move_to(corners[0].0, corners[0].1);
        corners[1..].iter().for_each(|&(x, y)| path.line_to(x, y));
        self.fill(frame, path.finish(), color);
    }

    fn fill(&mut self, frame: Frame, path: Option<Path>, color: Color) {
        let side = frame.side as f32;
        let place = Transform::from_row(side, 0.0, 0.0, side, frame.x as f32, frame.y as f32);
        if let Some(path) = path {
            self.0.fill_path(&path, &paint(color), FillRule::Winding, place, None);
        }
    }

    /// A character that the font lacks is drawn as `?`.
    pub fn text(&mut self, left: usize, top: usize, text: &str, color: Color) {
        let glyph = |character| get_raster(character, FontWeight::Regular, RasterHeight::Size16);
        let width = self.0.width() as usize;
        let glyphs = text.chars().filter_map(|character| glyph(character).or(glyph('?')));
        for (left, glyph) in
            (left..width.saturating_sub(GLYPH_WIDTH)).step_by(GLYPH_WIDTH).zip(glyphs)
        {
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
