//! `TileMapLayer` as a map.

use std::collections::BTreeMap;

use godot::classes::{TileMapLayer, TileSet, TileSetAtlasSource, TileSetScenesCollectionSource};
use godot::prelude::*;
use levelsmith::Problem;

use super::{Brush, Map};
use crate::errors::Result;

/// The custom data layer that names atlas tiles.
pub const NAME_LAYER: &str = "levelsmith";

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Mark {
    Tile { source: i32, coords: Vector2i, alternative: i32 },
    Terrain { set: i32, terrain: i32 },
}

/// The bits of a cell's alternative that only flip or turn it.
const TRANSFORMS: i32 = TileSetAtlasSource::TRANSFORM_FLIP_H
    | TileSetAtlasSource::TRANSFORM_FLIP_V
    | TileSetAtlasSource::TRANSFORM_TRANSPOSE;

fn atlas_brushes(source: i32, atlas: &Gd<TileSetAtlasSource>, brushes: &mut Vec<Brush<Mark>>) {
    for coords in (0..atlas.get_tiles_count()).map(|index| atlas.get_tile_id(index)) {
        for index in 0..atlas.get_alternative_tiles_count(coords) {
            let alternative = atlas.get_alternative_tile_id(coords, index);
            let Some(data) = atlas.get_tile_data(coords, alternative) else { continue };
            let label = data.get_custom_data(NAME_LAYER).stringify();
            brushes.push(Brush::new(
                Mark::Tile { source, coords, alternative },
                &label,
                data.get_probability(),
            ));
        }
    }
}

fn scene_brushes(
    source: i32,
    scenes: Gd<TileSetScenesCollectionSource>,
    brushes: &mut Vec<Brush<Mark>>,
) {
    for index in 0..scenes.get_scene_tiles_count() {
        let alternative = scenes.get_scene_tile_id(index);
        let Some(scene) = scenes.get_scene_tile_scene(alternative) else { continue };
        let mark = Mark::Tile { source, coords: Vector2i::ZERO, alternative };
        brushes.push(Brush::new(mark, &scene.get_path().get_file().get_basename(), 1.0));
    }
}

fn terrain_brushes(tiles: &Gd<TileSet>) -> Vec<Brush<Mark>> {
    let terrains = |set| (0..tiles.get_terrains_count(set)).map(move |terrain| (set, terrain));
    let brush = |(set, terrain)| {
        Brush::new(Mark::Terrain { set, terrain }, &tiles.get_terrain_name(set, terrain), 1.0)
    };
    (0..tiles.get_terrain_sets_count()).flat_map(terrains).map(brush).collect()
}

impl Map for Gd<TileMapLayer> {
    type Mark = Mark;
    const NAMING: &str =
        "Put the name on a terrain, or on a tile in a custom data layer called \"levelsmith\"";

    fn furnish(&mut self, problem: &Problem) -> Result {
        if self.get_tile_set().is_none() {
            self.set_tile_set(&super::tile_set(problem, 32)?);
        }
        Ok(())
    }

    fn brushes(&self) -> Vec<Brush<Mark>> {
        let Some(tiles) = self.get_tile_set() else { return Vec::new() };
        let mut brushes = terrain_brushes(&tiles);
        let has_names = tiles.get_custom_data_layer_by_name(NAME_LAYER) >= 0;
        for id in (0..tiles.get_source_count()).map(|index| tiles.get_source_id(index)) {
            let Some(source) = tiles.get_source(id) else { continue };
            match_class! { source,
                atlas @ TileSetAtlasSource => if has_names { atlas_brushes(id, &atlas, &mut brushes) },
                scenes @ TileSetScenesCollectionSource => scene_brushes(id, scenes, &mut brushes),
            }
        }
        brushes
    }

    fn paint(&mut self, cells: &[(Vector2i, Option<Mark>)]) {
        let mut terrains = BTreeMap::<_, Array<Vector2i>>::new();
        for &(cell, mark) in cells {
            if let Some(Mark::Tile { source, coords, alternative }) = mark {
                self.set_cell_ex(cell)
                    .source_id(source)
                    .atlas_coords(coords)
                    .alternative_tile(alternative)
                    .done();
                continue;
            }
            self.erase_cell(cell);
            if let Some(Mark::Terrain { set, terrain }) = mark {
                terrains.entry((set, terrain)).or_default().push(cell);
            }
        }
        for ((set, terrain), cells) in terrains {
            self.set_cells_terrain_connect(&cells, set, terrain);
        }
    }

    fn marks(&self, cell: Vector2i) -> Vec<Mark> {
        let source = self.get_cell_source_id(cell);
        if source < 0 {
            return Vec::new();
        }
        let coords = self.get_cell_atlas_coords(cell);
        let alternative = self.get_cell_alternative_tile(cell) & !TRANSFORMS;
        let is_known = self.get_tile_set().is_some_and(|tiles| tiles.has_source(source));
        let data = is_known.then(|| self.get_cell_tile_data(cell)).flatten();
        let terrain =
            data.map(|it| Mark::Terrain { set: it.get_terrain_set(), terrain: it.get_terrain() });
        [Some(Mark::Tile { source, coords, alternative }), terrain].into_iter().flatten().collect()
    }

    fn used_rect(&self) -> Rect2i {
        self.get_used_rect()
    }
}
