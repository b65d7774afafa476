//! The options for reading and writing a map.

use std::path::PathBuf;

/// How an editor's map stands to a problem. Start from `MapOptions::default()`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct MapOptions {
    /// Which tile each of the editor's numbers is, like `0=floor,1-12=wall,*=floor`. In Tiled, 0 is an empty
    /// cell, and a tile's number is its ID plus its tileset's `firstgid`.
    pub numbers: Option<String>,
    /// The layer or group to read. By default, all of Tiled's that are visible, or LDtk's only IntGrid.
    pub layer: Option<String>,
    /// The folder of an LDtk project whose levels are in files of their own. Without it, no file is opened.
    pub folder: Option<PathBuf>,
    /// For writing: the path, from the map, of a tileset of your own; or of a `.png` with each tile in a row.
    pub tileset: Option<String>,
    /// For writing: the pixels along a tile's side. By default 32.
    pub tile_size: Option<usize>,
}
