//! Pictures of levels.

use levelsmith::{Level, Problem};

use crate::assert_says;

#[test]
fn each_cell_shows_its_tile() {
    let problem = Problem::builtin("zelda").unwrap();
    let level = problem.level_from_rows(&[".w", "A."]).unwrap();
    let pixels = problem.draw(&level, 20).unwrap();
    assert_eq!(pixels.len(), 40 * 40 * 4);
    for (tile, (x, y)) in problem.tiles().iter().zip([(10, 10), (30, 10), (10, 33)]) {
        assert_eq!(
            pixels[4 * (40 * y + x)..][..4],
            [&tile.color[..], &[255]].concat(),
            "{}",
            tile.name
        );
    }
}

#[test]
fn sizes_and_tiles_that_cannot_be_drawn_are_refused() {
    let (problem, level) =
        (Problem::builtin("binary").unwrap(), Level::new(2, 1, vec![0, 1]).unwrap());
    for size in [0, 4097, usize::MAX] {
        assert_says(problem.draw(&level, size), &["Use 1 to 4096"]);
    }
    assert_says(problem.draw(&Level::new(1, 1, vec![2]).unwrap(), 8), &["tile"]);
}
