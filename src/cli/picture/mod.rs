//! A PNG sheet of levels.

mod canvas;
pub mod tracks;

use levelsmith::{Evaluation, Generated, Level, Problem, Tile};

use crate::{Result, terminal};
use canvas::{Canvas, Color, GLYPH_WIDTH, LINE_HEIGHT};

const PAPER: Color = [0x17, 0x1b, 0x24];
const INK: Color = [0xec, 0xef, 0xf4];
const FAINT_INK: Color = [0x98, 0xa2, 0xb6];
const WARNING_INK: Color = [0xff, 0x7b, 0x72];
const ROUTE: Color = [0xe0, 0x4f, 0x2f];

const MARGIN: usize = 24;
const SWATCH: usize = 20;
const CAPTION_LINES: usize = 3;
const LEAST_CARD_WIDTH: usize = 160;
const MAX_PIXELS: u64 = 100_000_000;

pub struct Sheet<'a> {
    problem: &'a Problem,
    canvas: Canvas,
    /// The side of a cell, and the size of a level with its caption, in pixels.
    cell: usize,
    card: (usize, usize),
    columns: usize,
    top: usize,
    drawn: usize,
}

impl<'a> Sheet<'a> {
    pub fn new(problem: &'a Problem, (width, height): (usize, usize), count: u64) -> Result<Self> {
        // Fewer levels get more room each.
        let longest_side = (1024 / count.isqrt() as usize).max(384);
        let cell = (longest_side / width.max(height)).clamp(4, 40) & !1;
        let card_width = (width * cell).max(LEAST_CARD_WIDTH) + MARGIN;
        let card = (card_width, height * cell + CAPTION_LINES * LINE_HEIGHT + MARGIN);
        let most = MAX_PIXELS / (card.0 * card.1) as u64;
        if count > most {
            let limit = format!("a picture holds at most {most} levels of this size.");
            return Err(format!("{limit} Lower --count.").into());
        }
        let columns = columns(count as usize, card);
        let sheet_width = MARGIN + columns * card.0;
        let label = |tile: &Tile| SWATCH + (tile.name.chars().count() + 3) * GLYPH_WIDTH;
        let labels: Vec<usize> = problem.tiles().iter().map(label).collect();
        let legend = flow(&labels, sheet_width - 2 * MARGIN);
        let legend_y = |line: usize| MARGIN + (line + 1) * (SWATCH + 6);
        let top = legend_y(legend.last().map_or(0, |it| it.1) + 1) + MARGIN / 2;
        let mut canvas =
            Canvas::new(sheet_width, top + (count as usize).div_ceil(columns) * card.1, PAPER)?;
        canvas.text(MARGIN, MARGIN, &format!("{}  {width}x{height}", problem.name()), INK);
        for ((number, tile), (x, line)) in (0..).zip(problem.tiles()).zip(legend) {
            let (x, y) = (MARGIN + x, legend_y(line));
            canvas.paste((x, y), &problem.draw(&Level::new(1, 1, vec![number])?, SWATCH)?, SWATCH);
            canvas.text(x + SWATCH + GLYPH_WIDTH, y + 2, &tile.name, FAINT_INK);
        }
        Ok(Self { problem, canvas, cell, card, columns, top, drawn: 0 })
    }

    pub fn add(&mut self, made: &Generated, evaluation: &Evaluation) -> Result<()> {
        let left = MARGIN + self.drawn % self.columns * self.card.0;
        let top = self.top + self.drawn / self.columns * self.card.1;
        self.drawn += 1;
        let side = self.cell;
        let pixels = self.problem.draw(&made.level, side)?;
        self.canvas.paste((left, top), &pixels, made.level.width() * side);
        self.draw_route(made, evaluation, (left, top));
        self.draw_caption(made, evaluation, (left, top + made.level.height() * side + 6));
        Ok(())
    }

    /// Dots along the longest path that a metric walked. A puzzle's solution would only be a
    /// tangle.
    fn draw_route(
        &mut self,
        made: &Generated,
        evaluation: &Evaluation,
        (left, top): (usize, usize),
    ) {
        let paths =
            evaluation.metrics.iter().filter(|metric| metric.is_path && metric.moves.is_none());
        let longest = paths.map(|metric| &metric.cells[..]).max_by_key(|cells| cells.len());
        let cells = longest.unwrap_or_default();
        let is_bare = |(x, y): (usize, usize)| {
            self.problem.tiles()[usize::from(made.level.tiles()[y * made.level.width() + x])].icon
                == "flat"
        };
        let side = self.cell as f32;
        let radius = 2.2_f32.clamp(0.085 * side, 0.3 * side);
        for &(x, y) in cells.iter().filter(|cell| is_bare(**cell)) {
            let centre = |start: usize, cell: usize| start as f32 + (cell as f32 + 0.5) * side;
            self.canvas.dot((centre(left, x), centre(top, y)), radius, ROUTE);
        }
    }

    fn draw_caption(
        &mut self,
        made: &Generated,
        evaluation: &Evaluation,
        (left, top): (usize, usize),
    ) {
        let (verdict, ink) = if made.is_valid() { ("", INK) } else { ("  invalid", WARNING_INK) };
        self.canvas.text(left, top, &format!("seed {}{verdict}", made.seed), ink);
        let is_missed =
            |metric| evaluation.goals.iter().any(|goal| goal.metric == metric && !goal.met);
        let mut metrics: Vec<(bool, String)> =
            (0..).map(is_missed).zip(terminal::summary(evaluation)).collect();
        // Not all may fit, so those that miss their goals go first.
        metrics.sort_by_key(|(is_missed, _)| !is_missed);
        let room = self.card.0 - MARGIN + 2 * GLYPH_WIDTH;
        let widths: Vec<usize> =
            metrics.iter().map(|(_, text)| (text.chars().count() + 2) * GLYPH_WIDTH).collect();
        for ((is_missed, text), (x, line)) in
            metrics.iter().zip(flow(&widths, room)).filter(|it| it.1.1 + 1 < CAPTION_LINES)
        {
            let text: String = text.chars().take(room / GLYPH_WIDTH).collect();
            let ink = if *is_missed { WARNING_INK } else { FAINT_INK };
            self.canvas.text(left + x, top + (line + 1) * LINE_HEIGHT, &text, ink);
        }
    }

    pub fn encode(&self) -> Result<Vec<u8>> {
        self.canvas.encode()
    }
}

/// The number of columns that comes nearest a wide page with no gaps in its last row.
fn columns(count: usize, card: (usize, usize)) -> usize {
    let flaw = |columns: &usize| {
        let rows = count.div_ceil(*columns);
        let aspect = (columns * card.0) as f64 / (rows * card.1) as f64;
        (aspect / 1.8).ln().abs() + 4.0 * (rows * columns - count) as f64 / count as f64
    };
    (1..=count).min_by(|a, b| flaw(a).total_cmp(&flaw(b))).unwrap_or(1)
}

/// Lays items out in lines, and gives each one's offset and line.
fn flow(widths: &[usize], room: usize) -> Vec<(usize, usize)> {
    let (mut x, mut line) = (0, 0);
    let place = |width: &usize| {
        if x > 0 && x + width > room {
            (x, line) = (0, line + 1);
        }
        x += width;
        (x - width, line)
    };
    widths.iter().map(place).collect()
}
