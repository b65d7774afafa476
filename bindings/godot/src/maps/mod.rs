//! Levels to and from Godot's maps, whose tiles are matched to a problem's by name.

mod grid_map;
mod placeholders;
mod tile_map;

use std::collections::HashMap;
use std::hash::Hash;

use godot::global::Error;
use godot::prelude::*;
use levelsmith::{Level, Problem};

use crate::errors::{Failure, Result, within};
pub use grid_map::Floor;
pub use placeholders::{color, image, mesh_library, rgba, tile_set};

/// One way of drawing some of a problem's tiles.
pub struct Brush<Mark> {
    mark: Mark,
    /// It is read back as the first.
    names: Vec<String>,
    weight: f32,
}

impl<Mark> Brush<Mark> {
    /// `label` is a list of names with commas between them.
    fn new(mark: Mark, label: &GString, weight: f32) -> Self {
        let names = label.to_string().split(',').map(|name| name.trim().to_owned()).collect();
        Self { mark, names, weight }
    }
}

pub trait Map {
    /// What a cell can hold.
    type Mark: Copy + Eq + Hash;
    /// How a user gives a mark a tile's name.
    const NAMING: &str;

    /// Gives the map placeholder tiles, if it has no tiles at all.
    fn furnish(&mut self, problem: &Problem) -> Result;
    fn brushes(&self) -> Vec<Brush<Self::Mark>>;
    /// `None` erases a cell.
    fn paint(&mut self, cells: &[(Vector2i, Option<Self::Mark>)]);
    /// Every mark that a cell counts as, the most telling first. An empty cell has none.
    fn marks(&self, cell: Vector2i) -> Vec<Self::Mark>;
    fn used_rect(&self) -> Rect2i;
}

pub fn cell((x, y): (usize, usize)) -> Vector2i {
    Vector2i::new(x as i32, y as i32)
}

/// Each cell with its tile, in reading order.
pub fn cells(level: &Level) -> impl Iterator<Item = (Vector2i, u8)> {
    let width = level.width();
    level.tiles().iter().enumerate().map(move |(at, &tile)| (cell((at % width, at / width)), tile))
}

/// Godot stores a map's coordinates in 16 bits.
fn check_place(rect: Rect2i) -> Result {
    let fits = |start: i32, length: i32| {
        i16::try_from(start).is_ok() && i16::try_from(start + length - 1).is_ok()
    };
    if fits(rect.position.x, rect.size.x) && fits(rect.position.y, rect.size.y) {
        return Ok(());
    }
    Err(Failure::argument(format!(
        "a level cannot lie at {}. Keep within 32767 of 0.",
        rect.position
    )))
}

/// A number from 0 to 1 that is fixed by the seed and the cell.
fn chance(seed: i64, cell: Vector2i) -> f32 {
    let key = seed as u64 ^ ((cell.x as u64) << 40) ^ ((cell.y as u64) << 52);
    let mix = |bits: u64, _| (bits ^ bits >> 31).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((0..3).fold(key, mix) >> 40) as f32 / (1 << 24) as f32
}

fn choose<Mark: Copy>(brushes: &[&Brush<Mark>], chance: f32) -> Option<Mark> {
    let mut left = chance * brushes.iter().map(|brush| brush.weight).sum::<f32>();
    let is_drawn = |brush: &&&Brush<Mark>| {
        left -= brush.weight;
        left < 0.0
    };
    brushes.iter().find(is_drawn).or(brushes.first()).map(|brush| brush.mark)
}

pub fn fill<M: Map>(
    problem: &Problem,
    level: &Level,
    seed: i64,
    map: &mut M,
    origin: Vector2i,
    empty: &[u8],
) -> Result {
    check_place(Rect2i::new(origin, cell((level.width(), level.height()))))?;
    map.furnish(problem)?;
    let brushes = map.brushes();
    // A brush of a tile's own comes before one that only stands in for it.
    let fitting = |name: &String| {
        let own: Vec<_> = brushes.iter().filter(|brush| brush.names[0] == *name).collect();
        if own.is_empty() {
            brushes.iter().filter(|it| it.names.contains(name)).collect()
        } else {
            own
        }
    };
    let choices: Vec<_> = problem.tiles().iter().map(|tile| fitting(&tile.name)).collect();
    let is_lacking = |tile: &u8| {
        choices[usize::from(*tile)].is_empty()
            && !empty.contains(tile)
            && level.tiles().contains(tile)
    };
    let lacking = (0..choices.len() as u8).filter(is_lacking);
    let lacking: Vec<&str> =
        lacking.map(|tile| &*problem.tiles()[usize::from(tile)].name).collect();
    if !lacking.is_empty() {
        let (lacking, cure) = (lacking.join(", "), M::NAMING);
        let message =
            format!("the map has nothing for {lacking}. {cure}, or pass it in empty_tiles.");
        return Err(Failure::new(Error::ERR_DOES_NOT_EXIST, message));
    }
    let mark = |(cell, tile): (Vector2i, u8)| {
        let mark = choose(&choices[usize::from(tile)], chance(seed, cell));
        (origin + cell, mark.filter(|_| !empty.contains(&tile)))
    };
    map.paint(&cells(level).map(mark).collect::<Vec<_>>());
    Ok(())
}

pub fn read<M: Map>(problem: &Problem, map: &M, rect: Rect2i, empty_tile: &str) -> Result<Level> {
    let bad_map = |message: String| Failure::new(Error::ERR_INVALID_DATA, message);
    let rect = if rect == Rect2i::default() { map.used_rect() } else { rect };
    if rect == Rect2i::default() {
        return Err(bad_map("the map is empty. Draw a level on it, or give a rect.".to_owned()));
    }
    let width = within(rect.size.x, 1, 256, "a level's width")?;
    let height = within(rect.size.y, 1, 256, "a level's height")?;
    check_place(rect)?;
    let number = |name: &str| problem.tiles().iter().position(|tile| tile.name == name);
    let named =
        |brush: Brush<M::Mark>| Some((brush.mark, brush.names.iter().find_map(|it| number(it))?));
    let known: HashMap<_, _> = map.brushes().into_iter().filter_map(named).collect();
    let tile = |at: usize| {
        let cell = rect.position + cell((at % width, at / width));
        let tile = match &map.marks(cell)[..] {
            [] => number(empty_tile).ok_or_else(|| {
                let given = if empty_tile.is_empty() {
                    String::new()
                } else {
                    format!(", not {empty_tile:?}")
                };
                format!(
                    "cell {cell} is empty. Give one of the problem's tiles as empty_tile{given}."
                )
            }),
            marks => marks.iter().find_map(|mark| known.get(mark).copied()).ok_or_else(|| {
                format!("cell {cell} holds none of the problem's tiles. {}.", M::NAMING)
            }),
        };
        tile.map(|tile| tile as u8).map_err(bad_map)
    };
    Ok(Level::new(width, height, (0..width * height).map(tile).collect::<Result<_>>()?)?)
}
