//! Reads Tiled's XML.

use std::str::FromStr;

use base::error::{Error, Result, quoted};
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::chunk::Chunk;
use super::limits::{DEEPEST, MOST_ITEMS, bad_map, too_deep, too_many};
use super::tiled::{Layer, Map};

fn malformed(cause: impl std::fmt::Display) -> Error {
    bad_map(format!("this is not well-formed XML: {:.200}. Save the map again.", cause.to_string()))
}

/// The type's default if the element lacks it.
fn attribute<T: FromStr + Default>(element: &BytesStart, name: &str) -> Result<T> {
    let Some(found) = element.try_get_attribute(name).map_err(malformed)? else {
        return Ok(T::default());
    };
    let value = found.normalized_value(XmlVersion::Implicit1_0).map_err(malformed)?;
    value.parse().map_err(|_| {
        bad_map(format!("{name:?} cannot be {}. Give a whole number.", quoted(&value)))
    })
}

/// What an open element is.
#[derive(Clone, Copy, PartialEq)]
enum Within {
    /// The map, or the group that is this layer.
    Layers(Option<usize>),
    /// With its first number.
    Tileset(u32),
    /// With its size.
    Layer(usize, usize),
    Data,
    Chunk,
    Other,
}

#[derive(Default)]
struct Parser {
    map: Map,
    open: Vec<Within>,
    /// Of the latest data: its encoding and its compression.
    packing: (String, String),
}

pub fn read(text: &str) -> Result<Map> {
    let (mut reader, mut parser) = (Reader::from_str(text), Parser::default());
    reader.config_mut().expand_empty_elements = true;
    loop {
        let step = reader.read_event().map_err(malformed).and_then(|event| parser.take(event));
        let line = || {
            let read = text.bytes().take(reader.buffer_position() as usize);
            1 + read.filter(|&it| it == b'\n').count()
        };
        if step.map_err(|error| error.at(format_args!("line {}", line())))? {
            return Ok(parser.map);
        }
    }
}

impl Parser {
    /// Returns whether the map is whole.
    fn take(&mut self, event: Event) -> Result<bool> {
        match event {
            Event::Start(_) if self.open.len() == DEEPEST => return Err(too_deep()),
            Event::Start(element) => self.enter(&element).map(|within| self.open.push(within))?,
            Event::End(_) => return Ok(self.open.pop().is_some() && self.open.is_empty()),
            Event::Text(text) => {
                self.chunk().into_iter().for_each(|chunk| chunk.text.push_str(&text))
            }
            Event::CData(text) => {
                self.chunk().into_iter().for_each(|chunk| chunk.text.push_str(&text))
            }
            Event::Eof => return Err(malformed("it is cut short")),
            _ => {}
        }
        Ok(false)
    }

    /// The chunk whose cells the innermost element holds.
    fn chunk(&mut self) -> Option<&mut Chunk> {
        let holder = if self.map.is_infinite { Within::Chunk } else { Within::Data };
        self.open.last().filter(|&&it| it == holder)?;
        self.map.layers.last_mut()?.chunks.as_mut()?.last_mut()
    }

    fn add_chunk(&mut self, corner: (i32, i32), size: (usize, usize)) -> Result<()> {
        // Only the start, since an unknown one is only shown, and each chunk has a copy.
        let [encoding, compression] =
            [&self.packing.0, &self.packing.1].map(|it| it.chars().take(20).collect());
        let chunk = Chunk { corner, size, encoding, compression, ..Chunk::default() };
        if let Some(chunks) = self.map.layers.last_mut().and_then(|it| it.chunks.as_mut()) {
            chunks.push(chunk);
        }
        self.map.count_item()
    }

    fn enter(&mut self, element: &BytesStart) -> Result<Within> {
        let text = |name| attribute::<String>(element, name);
        let size = || Ok::<_, Error>((attribute(element, "width")?, attribute(element, "height")?));
        match (self.open.last().copied(), element.name().0) {
            (None, "map") => {
                (self.map.orientation, self.map.is_infinite) =
                    (text("orientation")?, text("infinite")? == "1");
                return Ok(Within::Layers(None));
            }
            (None, other) => {
                let cause = format!("this XML is a {}, and not a Tiled map.", quoted(other));
                return Err(bad_map(format!("{cause} Give the .tmx file.")));
            }
            (Some(Within::Layers(None)), "tileset") => {
                return attribute(element, "firstgid").map(Within::Tileset);
            }
            // Tiled 1.9 alone calls it "class".
            (Some(Within::Tileset(first)), "tile") => {
                let classes = [text("type")?, text("class")?];
                if let Some(class) = classes.into_iter().find(|it| !it.is_empty()) {
                    self.map.count_item()?;
                    self.map.classes.insert(first.saturating_add(attribute(element, "id")?), class);
                }
            }
            (Some(Within::Layers(parent)), kind @ ("group" | "layer")) => {
                let is_visible = text("visible")? != "0";
                let chunks = (kind == "layer").then(Vec::new);
                self.map.count_item()?;
                let (name, class) = (text("name")?, text("class")?);
                self.map.layers.push(Layer { name, class, is_visible, parent, chunks });
                return match kind {
                    "layer" => size().map(|(width, height)| Within::Layer(width, height)),
                    _ => Ok(Within::Layers(Some(self.map.layers.len() - 1))),
                };
            }
            (Some(Within::Layer(width, height)), "data") => {
                self.packing = (text("encoding")?, text("compression")?);
                if !self.map.is_infinite {
                    self.add_chunk((0, 0), (width, height))?;
                }
                return Ok(Within::Data);
            }
            (Some(Within::Data), "chunk") if self.map.is_infinite => {
                let corner = (attribute(element, "x")?, attribute(element, "y")?);
                return self.add_chunk(corner, size()?).map(|()| Within::Chunk);
            }
            (_, "tile") => match self.chunk() {
                Some(chunk) if chunk.numbers.len() == MOST_ITEMS => {
                    return Err(too_many("tiles in a layer"));
                }
                Some(chunk) => chunk.numbers.push(attribute(element, "gid")?),
                None => {}
            },
            _ => {}
        }
        Ok(Within::Other)
    }
}
