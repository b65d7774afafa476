//! One floor of a `GridMap` as a map.

use godot::classes::GridMap;
use godot::prelude::*;
use levelsmith::Problem;

use super::{Brush, Map};
use crate::errors::Result;

pub struct Floor {
    pub map: Gd<GridMap>,
    pub height: i32,
}

impl Floor {
    fn place(&self, cell: Vector2i) -> Vector3i {
        Vector3i::new(cell.x, self.height, cell.y)
    }
}

impl Map for Floor {
    /// An item of the mesh library.
    type Mark = i32;
    const NAMING: &str = "Give an item of the mesh library that name";

    fn furnish(&mut self, problem: &Problem) -> Result {
        if self.map.get_mesh_library().is_none() {
            let library = super::mesh_library(problem, self.map.get_cell_size());
            self.map.set_mesh_library(&library);
        }
        Ok(())
    }

    fn brushes(&self) -> Vec<Brush<i32>> {
        let Some(library) = self.map.get_mesh_library() else { return Vec::new() };
        let brush = |&item: &i32| Brush::new(item, &library.get_item_name(item), 1.0);
        library.get_item_list().as_slice().iter().map(brush).collect()
    }

    fn paint(&mut self, cells: &[(Vector2i, Option<i32>)]) {
        for &(cell, item) in cells {
            let place = self.place(cell);
            self.map.set_cell_item(place, item.unwrap_or(GridMap::INVALID_CELL_ITEM));
        }
    }

    fn marks(&self, cell: Vector2i) -> Vec<i32> {
        let item = self.map.get_cell_item(self.place(cell));
        if item == GridMap::INVALID_CELL_ITEM { Vec::new() } else { vec![item] }
    }

    fn used_rect(&self) -> Rect2i {
        let used = self.map.get_used_cells();
        let cells = used.iter_shared().filter(|place| place.y == self.height);
        let squares = cells.map(|place| Rect2i::from_components(place.x, place.z, 1, 1));
        squares.reduce(Rect2i::merge).unwrap_or_default()
    }
}
