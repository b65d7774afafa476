//! Writes levels as a Tiled map, with a layer for each.

use base::error::{Error, Result, quoted};
use level::{grid::Level, problem::Problem};
use quick_xml::escape::escape;
use serde_json::{Value, json};

use super::{numbers::Numbers, options::MapOptions, tiled::LEVEL_CLASS};

/// So that whatever is written can be read again.
const MOST_CELLS: usize = super::limits::MOST_CELLS / 4;
const MOST_LEVELS: usize = 10_000;

pub fn to_tmx(problem: &Problem, levels: &[Level], options: &MapOptions) -> Result<String> {
    let map = tiled(problem, levels, options)?;
    let tileset = &map["tilesets"][0];
    let mut lines = vec![r#"<?xml version="1.0" encoding="UTF-8"?>"#.to_owned()];
    let keys = [
        "version",
        "tiledversion",
        "orientation",
        "renderorder",
        "width",
        "height",
        "tilewidth",
        "tileheight",
        "infinite",
        "nextlayerid",
        "nextobjectid",
    ];
    lines.push(format!("<map{}>", attributes(&map, &keys)));
    let keys = ["firstgid", "source", "name", "tilewidth", "tileheight", "tilecount", "columns"];
    lines.push(format!(" <tileset{}>", attributes(tileset, &keys)));
    if !tileset["image"].is_null() {
        let image = json!({ "source": tileset["image"], "width": tileset["imagewidth"], "height": tileset["imageheight"] });
        lines.push(format!("  <image{}/>", attributes(&image, &["source", "width", "height"])));
    }
    for tile in items(&tileset["tiles"]) {
        lines.push(format!("  <tile{}/>", attributes(tile, &["id", "type"])));
    }
    lines.push(" </tileset>".to_owned());
    for layer in items(&map["layers"]) {
        let rows = items(&layer["data"])
            .chunks(levels[0].width())
            .map(|row| Vec::from_iter(row.iter().map(Value::to_string)).join(","));
        let opening = attributes(layer, &["id", "name", "class", "width", "height", "visible"]);
        lines.push(format!(
            " <layer{opening}>\n  <data encoding=\"csv\">\n{}\n</data>\n </layer>",
            Vec::from_iter(rows).join(",\n")
        ));
    }
    Ok(lines.join("\n") + "\n</map>\n")
}

pub fn to_tmj(problem: &Problem, levels: &[Level], options: &MapOptions) -> Result<String> {
    tiled(problem, levels, options).map(|map| format!("{map}\n"))
}

fn tiled(problem: &Problem, levels: &[Level], options: &MapOptions) -> Result<Value> {
    let size =
        levels.first().map(|it| it.size).filter(|&size| levels.iter().all(|it| it.size == size));
    let size =
        size.ok_or_else(|| Error::argument("a map needs one or more levels, all of one size."))?;
    let most = (MOST_CELLS / size.cells()).min(MOST_LEVELS);
    let side = options.tile_size.unwrap_or(32);
    if levels.len() > most {
        return Err(Error::argument(format!(
            "a map holds up to {most} levels of this size. Write several."
        )));
    } else if !(1..=1024).contains(&side) {
        return Err(Error::argument(format!(
            "a tile cannot be {side} pixels wide. Use 1 to 1024."
        )));
    }
    let numbers = Numbers::new(problem, options, false)?;
    let number = |&tile: &u8| match numbers.is_given() {
        false => Ok(u32::from(tile) + 1),
        true => numbers.first_of(tile).ok_or_else(|| {
            let name = quoted(&problem.tiles()[usize::from(tile)].name);
            Error::argument(format!("the mapping has no number for {name}. Add one."))
        }),
    };
    let layer = |(id, level): (usize, &Level)| {
        problem.check_tiles(level)?;
        Ok(json!({
            "type": "tilelayer", "id": id, "name": format!("Level {id}"), "class": if levels.len() > 1 { LEVEL_CLASS } else { "" },
            "x": 0, "y": 0, "width": size.width, "height": size.height, "opacity": 1, "visible": id == 1,
            "data": level.tiles().iter().map(number).collect::<Result<Vec<_>>>()?,
        }))
    };
    // `tiledversion` is optional, but some readers need it.
    Ok(json!({
        "type": "map", "version": "1.10", "tiledversion": "1.10.0", "orientation": "orthogonal", "renderorder": "right-down", "infinite": false,
        "width": size.width, "height": size.height, "tilewidth": side, "tileheight": side,
        "nextlayerid": levels.len() + 1, "nextobjectid": 1,
        "tilesets": [tileset(problem, options, numbers.is_given(), side)?],
        "layers": (1..).zip(levels).map(layer).collect::<Result<Vec<_>>>()?,
    }))
}

fn tileset(
    problem: &Problem,
    options: &MapOptions,
    has_mapping: bool,
    side: usize,
) -> Result<Value> {
    let (path, count) = (options.tileset.as_deref(), problem.tiles().len());
    match path {
        Some(path) if path.contains(char::is_control) => {
            return Err(Error::argument(format!("{} cannot be a tileset's path.", quoted(path))));
        }
        Some(path) if !path.to_lowercase().ends_with(".png") => {
            return Ok(json!({ "firstgid": 1, "source": path }));
        }
        _ if has_mapping => {
            return Err(Error::argument(
                "a mapping numbers the tiles of a tileset of your own. Name that with --tileset.",
            ));
        }
        _ => {}
    }
    let tiles =
        problem.tiles().iter().enumerate().map(|(id, tile)| json!({ "id": id, "type": tile.name }));
    let mut tileset = json!({
        "firstgid": 1, "name": problem.name(), "tilewidth": side, "tileheight": side, "tilecount": count,
        "columns": if path.is_some() { count } else { 0 }, "margin": 0, "spacing": 0, "tiles": Vec::from_iter(tiles),
    });
    if let Some(image) = path {
        (tileset["image"], tileset["imagewidth"], tileset["imageheight"]) =
            (json!(image), json!(side * count), json!(side));
    }
    Ok(tileset)
}

fn items(list: &Value) -> &[Value] {
    list.as_array().map_or(&[], Vec::as_slice)
}

/// Those of an object's `keys` that it has, each after a space.
fn attributes(object: &Value, keys: &[&str]) -> String {
    let attribute = |key: &&str| match &object[*key] {
        Value::String(text) if !text.is_empty() => Some(format!(" {key}=\"{}\"", escape(text))),
        Value::Bool(flag) => Some(format!(" {key}=\"{}\"", u8::from(*flag))),
        Value::Number(number) => Some(format!(" {key}=\"{number}\"")),
        _ => None,
    };
    keys.iter().filter_map(attribute).collect()
}
