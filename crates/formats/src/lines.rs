//! Cuts a text file into its grids, past blank lines, comments and titles.

use base::error::Result;
use level::grid::MAX_SIDE;

const SEPARATORS: [char; 3] = [',', ';', '\t'];
/// A title has at least this many different letters that are no tile's. Fewer may be a mistyped row.
const TELLING_LETTERS: usize = 3;

/// A line's number, and its text.
pub type Line<'a> = (usize, &'a str);

/// Whether a line is words and not a row, like `Level 3` or `Author: Anon`.
fn is_title(line: &str, is_tile: &impl Fn(char) -> bool) -> bool {
    let line = line.trim();
    let start = || line.chars().take(2 * MAX_SIDE);
    if start().all(is_tile) {
        return false;
    }
    let mut letters = Vec::from_iter(start().filter(|&it| it.is_alphabetic() && !is_tile(it)));
    let cells =
        start().filter(|&it| !it.is_whitespace() && (is_tile(it) || it.is_ascii_digit())).count();
    let is_field = line.split_once(':').is_some_and(|(key, _)| {
        !is_tile(':')
            && key.len() > 2
            && key.chars().all(|it| it.is_alphabetic() || it == '-')
            && !key.chars().all(is_tile)
    });
    let is_number = start().all(|it| it.is_ascii_digit() && !is_tile(it))
        && line.len() <= 4
        && !('0'..='9').any(is_tile);
    let is_wordy = letters.len() > cells;
    letters.sort_unstable();
    letters.dedup();
    is_field || is_number || is_wordy && letters.len() >= TELLING_LETTERS
}

/// Hands over each grid. One that is too high is cut short, a row past the limit.
pub fn for_each_grid<'a>(
    text: &'a str,
    is_tile: impl Fn(char) -> bool,
    mut take: impl FnMut(&[Line<'a>]) -> Result<()>,
) -> Result<()> {
    let is_filler = |it: char| it.is_whitespace() || SEPARATORS.contains(&it) && !is_tile(it);
    let is_gap = |line: &str| {
        line.trim_start().starts_with(';') && !is_tile(';')
            || line.chars().all(is_filler)
            || is_title(line, &is_tile)
    };
    let (mut lines, mut grid) = ((1..).zip(text.lines()).peekable(), Vec::new());
    let mut before = "";
    while let Some((number, line)) = lines.next() {
        // A row of spaces beside another row of its length is part of the level if spaces are tiles.
        let fits = |near: &str| near.len() == line.len() && !is_gap(near);
        let is_row = !is_gap(line)
            || line.chars().all(&is_tile)
                && (fits(before) || lines.peek().is_some_and(|next| fits(next.1)));
        if is_row {
            grid.push((number, line));
        }
        if !grid.is_empty() && (!is_row || grid.len() > MAX_SIDE) {
            take(&std::mem::take(&mut grid))?;
        }
        // Sokoban collections have comments of several lines, which may hold anything.
        if !is_row && line.trim().eq_ignore_ascii_case("comment:") {
            let is_end = |line: &Line| {
                let ends = ["comment-end:", "comment_end:"];
                ends.iter().any(|end| line.1.trim().eq_ignore_ascii_case(end))
            };
            let is_next =
                |line: &Line| is_end(line) || line.1.trim().eq_ignore_ascii_case("comment:");
            if lines.clone().find(is_next).is_some_and(|it| is_end(&it)) {
                lines.find(is_end);
            }
        }
        before = line;
    }
    if grid.is_empty() { Ok(()) } else { take(&grid) }
}
