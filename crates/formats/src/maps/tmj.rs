//! Reads Tiled's JSON.

use base::error::{Result, quoted};
use serde::Deserialize;
use serde_json::value::RawValue;

use super::chunk::Chunk;
use super::json::{self, List, Parts, part};
use super::limits::{DEEPEST, bad_map, too_deep};
use super::tiled::{Layer, Map};

#[derive(Deserialize)]
struct File<'a> {
    #[serde(default)]
    orientation: String,
    #[serde(default)]
    infinite: bool,
    #[serde(borrow)]
    layers: Parts<'a>,
    #[serde(borrow, default)]
    tilesets: Parts<'a>,
}

/// A layer, a group or a chunk.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Entry<'a> {
    #[serde(rename = "type")]
    kind: String,
    name: String,
    class: String,
    visible: Option<bool>,
    x: f64,
    y: f64,
    width: usize,
    height: usize,
    compression: String,
    #[serde(borrow)]
    data: Option<&'a RawValue>,
    chunks: Parts<'a>,
    layers: Parts<'a>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Tileset<'a> {
    firstgid: u32,
    /// A list; before Tiled 1.2, an object, whose classes are not read.
    #[serde(borrow)]
    tiles: Option<&'a RawValue>,
}

#[derive(Deserialize)]
struct Tile {
    id: u32,
    /// Tiled 1.9 alone calls it "class".
    #[serde(rename = "type", alias = "class")]
    class: Option<String>,
}

pub fn read(text: &str) -> Result<Map> {
    let (file, mut map) = (json::whole::<File>(text)?, Map::default());
    (map.orientation, map.is_infinite) = (file.orientation, file.infinite);
    for tileset in file.tilesets.0 {
        let Tileset { firstgid, tiles } = part(tileset, "a tileset")?;
        for tiles in tiles.into_iter().filter(|it| it.get().starts_with('[')) {
            for Tile { id, class } in part::<List<Tile>>(tiles, "a tileset")?.0 {
                class.iter().try_for_each(|_| map.count_item())?;
                map.classes.extend(class.map(|class| (firstgid.saturating_add(id), class)));
            }
        }
    }
    add_layers(&mut map, file.layers, None, 0).map(|()| map)
}

fn add_layers(map: &mut Map, layers: Parts, parent: Option<usize>, depth: usize) -> Result<()> {
    if depth == DEEPEST {
        return Err(too_deep());
    }
    for layer in layers.0 {
        let entry: Entry = part(layer, "a layer")?;
        map.count_item()?;
        let chunks = match &*entry.kind {
            "tilelayer" => Some(chunks(map, &entry)?),
            "group" => None,
            "objectgroup" | "imagelayer" => continue,
            other => {
                let cause = format!("a layer is of the unknown type {}.", quoted(other));
                return Err(bad_map(format!("{cause} Save the map again.")));
            }
        };
        let (is_group, is_visible) = (chunks.is_none(), entry.visible != Some(false));
        map.layers.push(Layer { name: entry.name, class: entry.class, is_visible, parent, chunks });
        if is_group {
            add_layers(map, entry.layers, Some(map.layers.len() - 1), depth + 1)?;
        }
    }
    Ok(())
}

fn chunks(map: &mut Map, layer: &Entry) -> Result<Vec<Chunk>> {
    let chunk = |entry: &Entry| {
        let (corner, size) = ((entry.x as i32, entry.y as i32), (entry.width, entry.height));
        let mut chunk = Chunk { corner, size, ..Chunk::default() };
        match entry.data {
            Some(data) if data.get().starts_with('"') => {
                (chunk.text, chunk.encoding) = (part(data, "a layer's data")?, "base64".to_owned());
                chunk.compression = layer.compression.chars().take(20).collect();
            }
            Some(data) => chunk.numbers = part::<List<u32>>(data, "a layer's data")?.0,
            None => {}
        }
        Ok(chunk)
    };
    if !map.is_infinite {
        return Ok(vec![chunk(layer)?]);
    }
    let parts = layer.chunks.0.iter();
    parts.map(|raw| map.count_item().and_then(|()| chunk(&part(raw, "a chunk")?))).collect()
}
