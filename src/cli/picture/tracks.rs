//! A PNG sheet of tracks.

use levelsmith::Track;

use super::canvas::{Canvas, LINE_HEIGHT};
use super::{FAINT_INK, INK, MARGIN, MAX_PIXELS, PAPER, WARNING_INK, columns};
use crate::{Result, terminal};

pub struct Sheet {
    canvas: Canvas,
    /// The size of a track's picture, and of that with its caption.
    picture: (usize, usize),
    card: (usize, usize),
    columns: usize,
    drawn: usize,
}

impl Sheet {
    pub fn new(game: &str, count: u64) -> Result<Self> {
        let picture = if count == 1 { (1120, 560) } else { (520, 260) };
        let card = (picture.0 + MARGIN, picture.1 + 2 * LINE_HEIGHT + MARGIN);
        let most = MAX_PIXELS / (card.0 * card.1) as u64;
        if count > most {
            return Err(format!("a picture holds at most {most} tracks. Lower --count.").into());
        }
        let columns = columns(count as usize, card);
        let height = 2 * MARGIN + (count as usize).div_ceil(columns) * card.1;
        let mut canvas = Canvas::new(MARGIN + columns * card.0, height, PAPER)?;
        canvas.text(MARGIN, MARGIN / 2 + 4, game, INK);
        Ok(Self { canvas, picture, card, columns, drawn: 0 })
    }

    pub fn add(&mut self, track: &Track) -> Result<()> {
        let left = MARGIN + self.drawn % self.columns * self.card.0;
        let top = 2 * MARGIN + self.drawn / self.columns * self.card.1;
        let ((width, height), seed) = (self.picture, track.seed().unwrap_or(0));
        self.drawn += 1;
        self.canvas.paste((left, top), &track.draw(width, height)?, width);
        let (verdict, ink) = if track.is_valid() { ("", INK) } else { ("  invalid", WARNING_INK) };
        self.canvas.text(left, top + height + 6, &format!("seed {seed}{verdict}"), ink);
        let summary = terminal::track_summary(track);
        self.canvas.text(left, top + height + 6 + LINE_HEIGHT, &summary, FAINT_INK);
        Ok(())
    }

    pub fn encode(&self) -> Result<Vec<u8>> {
        self.canvas.encode()
    }
}
