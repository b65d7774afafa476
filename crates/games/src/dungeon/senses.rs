//! What a solver sees. Stored models depend on every detail; `docs/dungeon.md` lays it out.

use generate::editing::squash;
use level::grid::Size;
use model::policy::Observation;
use serde::{Deserialize, Serialize};

use super::game::{Dungeon, FULL_HEALTH, WAYS};
use crate::dungeon::maze::{DOOR, ENEMY, HAZARD, KEY, PLAYER, TREASURE, UNREACHED, WALL};

/// A view is centred on the player, so it has no plane for that.
const PLANES: [u8; 7] = [WALL, HAZARD, KEY, DOOR, ENEMY, TREASURE, PLAYER];
const FEATURES: usize = 13;
const PATH_FEATURES: usize = 10;
pub const WIDEST_VIEW: usize = 31;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sight {
    /// The side of the square around the player, or 0 for the whole grid.
    pub view: usize,
    /// Whether it is told the shortest ways.
    pub paths: bool,
}

impl Sight {
    /// Its planes, rows and columns.
    fn shape(self, size: Size) -> [usize; 3] {
        match self.view {
            0 => [PLANES.len(), size.height, size.width],
            side => [PLANES.len() - 1, side, side],
        }
    }

    pub fn observations(self, size: Size) -> Vec<Observation> {
        let grid = (if self.view == 0 { "grid" } else { "view" }, self.shape(size).to_vec());
        let parts = [grid, ("features", vec![FEATURES]), ("paths", vec![PATH_FEATURES])];
        let parts = parts.into_iter().take(2 + usize::from(self.paths));
        parts.map(|(name, shape)| Observation::new(name, shape)).collect()
    }

    /// That of a model, and the only size that it serves if it sees the whole grid.
    pub fn of(observations: &[Observation]) -> Option<(Self, Option<Size>)> {
        let (first, paths) = (observations.first()?, observations.len() > 2);
        let [_, height, width] = first.shape[..] else { return None };
        let (is_whole, size) = (first.name == "grid", Size { width, height });
        let sight = Self { view: if is_whole { 0 } else { width }, paths };
        (sight.view <= WIDEST_VIEW && sight.observations(size) == observations)
            .then_some((sight, is_whole.then_some(size)))
    }

    /// Appends numbers from -1 to 1.
    pub fn observe(self, game: &Dungeon, seen: &mut Vec<f32>) {
        let start = seen.len();
        seen.resize(start + self.grid_length(game), 0.0);
        self.mark_grid(game, &mut seen[start..]);
        self.add_features(game, seen);
    }

    pub fn grid_length(self, game: &Dungeon) -> usize {
        self.shape(game.ground.size).iter().product()
    }

    /// The first part of the observation. `seen` starts as zeros.
    pub fn mark_grid(self, game: &Dungeon, seen: &mut [f32]) {
        let size = game.ground.size;
        let position = |cell: usize| ((cell % size.width) as isize, (cell / size.width) as isize);
        let ((x, y), [planes, rows, columns], half) =
            (position(game.player), self.shape(size), (self.view / 2) as isize);
        let (left, top) = if self.view == 0 { (0, 0) } else { (x - half, y - half) };
        let mut mark = |tile: u8, column: isize, row: isize| {
            let plane = PLANES[..planes].iter().position(|&it| it == tile);
            let place = Size { width: columns, height: rows }.cell_at(column - left, row - top);
            if let (Some(plane), Some(place)) = (plane, place) {
                seen[plane * rows * columns + place] = 1.0;
            }
        };
        for row in top..top + rows as isize {
            for column in left..left + columns as isize {
                let tile = size.cell_at(column, row).map_or(WALL, |cell| game.ground.tiles[cell]);
                mark(tile, column, row);
            }
        }
        game.enemies.iter().map(|&cell| position(cell)).for_each(|(x, y)| mark(ENEMY, x, y));
        mark(PLAYER, x, y);
    }

    /// Appends the rest.
    pub fn add_features(self, game: &Dungeon, seen: &mut Vec<f32>) {
        let size = game.ground.size;
        let position = |cell: usize| ((cell % size.width) as isize, (cell / size.width) as isize);
        let (x, y) = position(game.player);
        let offset = |cell: usize| [position(cell).0 - x, position(cell).1 - y].map(squash);
        let nearest = game.enemies.iter().min_by_key(|&&enemy| size.distance(enemy, game.player));
        seen.extend([x as f32 / size.width as f32, y as f32 / size.height as f32]);
        seen.extend([game.health() as f32 / FULL_HEALTH as f32, game.has_key().into()]);
        seen.extend(offset(game.goal));
        seen.extend(offset(nearest.copied().unwrap_or(game.player)));
        seen.push(nearest.is_some().into());
        let nearness =
            |way| game.enemy_in_line(way).map_or(0.0, |steps| 1.0 - squash(steps as isize));
        seen.extend((0..WAYS.len()).map(nearness));
        for route in game.routes.iter().filter(|_| self.paths) {
            let steps = route[game.player];
            seen.extend((0..WAYS.len()).map(|way| f32::from(game.nearer(route, way).is_some())));
            seen.push(if steps == UNREACHED { 1.0 } else { squash(steps as isize) });
        }
    }
}

impl Dungeon {
    /// The cells before the first enemy that a shot would hit.
    pub(super) fn enemy_in_line(&self, way: usize) -> Option<usize> {
        self.line(way).position(|cell| self.has_enemy[cell])
    }

    /// The cell that way, if it is a step along a route.
    pub(super) fn nearer(&self, route: &[u32], way: usize) -> Option<usize> {
        let cell = self.ground.size.step(self.player, WAYS[way]);
        cell.filter(|&cell| route[cell] < route[self.player])
    }
}
