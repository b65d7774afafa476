//! The keys of a metric in a problem file. The parser and the schema both follow from these.

use base::error::{Error, Result};
use base::json::{Fields, Node};

use crate::palette::Palette;
use crate::tiles::{MAX_STOPS, TileSet};

#[derive(Clone, Copy)]
pub struct Key {
    pub name: &'static str,
    pub takes: Takes,
    pub description: &'static str,
    pub is_required: bool,
    /// A number, or the place of a word.
    pub default: Option<usize>,
    /// A key that it cannot go with, and why.
    pub excludes: Option<(&'static str, &'static str)>,
}

#[derive(Clone, Copy)]
pub enum Takes {
    /// A tile, a group, or a list of those.
    Tiles,
    /// A list of 2 to [`MAX_STOPS`] such sets.
    Stops,
    /// A whole number from 1 to this.
    Whole(usize),
    /// One of some words: the noun that errors use for them, and the words themselves.
    Word(&'static str, &'static [&'static str]),
    /// What the metric reads for itself, as a JSON Schema.
    Other(&'static str),
}

impl Key {
    pub const OVER: Self = Self::tiles("over", "The tiles that can be walked on.");
    pub const START: Self = Self::tiles("from", "The start. The level needs exactly one.");
    pub const STARTS: Self =
        Self::new("from", Takes::Stops, "The starts. The level needs exactly one of each.");

    pub const fn new(name: &'static str, takes: Takes, description: &'static str) -> Self {
        Self { name, takes, description, is_required: true, default: None, excludes: None }
    }

    pub const fn tiles(name: &'static str, description: &'static str) -> Self {
        Self::new(name, Takes::Tiles, description)
    }

    pub const fn optional(self) -> Self {
        Self { is_required: false, ..self }
    }

    pub const fn or(self, default: usize) -> Self {
        Self { default: Some(default), ..self.optional() }
    }
}

/// One metric of a problem file, to be read by the names of its keys.
pub struct Settings<'a> {
    pub node: Node<'a>,
    pub fields: Fields<'a>,
    pub palette: &'a Palette<'a>,
    keys: &'static [Key],
}

impl<'a> Settings<'a> {
    /// Refuses keys that are unknown, or that exclude each other.
    pub fn new(node: Node<'a>, keys: &'static [Key], palette: &'a Palette<'a>) -> Result<Self> {
        let names = Vec::from_iter(["type"].into_iter().chain(keys.iter().map(|key| key.name)));
        let fields = node.fields()?.only(&names)?;
        let is_given = |name| fields.optional(name).is_some();
        for Key { name, excludes, .. } in keys.iter().filter(|it| is_given(it.name)) {
            if let Some((other, why)) = excludes.filter(|it| is_given(it.0)) {
                let message =
                    format!("{name:?} {why}, so it cannot go with {other:?}. Remove one.");
                return Err(node.error(message));
            }
        }
        Ok(Self { node, fields, palette, keys })
    }

    pub fn tiles(&self, name: &str) -> Result<TileSet> {
        self.palette.set(self.fields.required(name)?)
    }

    pub fn stops(&self, name: &str) -> Result<Vec<TileSet>> {
        let stops = self.fields.required(name)?.list(2..=MAX_STOPS)?;
        stops.into_iter().map(|stop| self.palette.set(stop)).collect()
    }

    /// A whole number or the place of a word, or else the key's default.
    pub fn number(&self, name: &str) -> Result<usize> {
        match self.keys.iter().find(|key| key.name == name).map(|key| (key.takes, key.default)) {
            Some((_, Some(default))) if self.fields.optional(name).is_none() => Ok(default),
            Some((Takes::Whole(most), _)) => self.fields.required(name)?.whole(1..=most),
            Some((Takes::Word(what, words), _)) => {
                self.fields.required(name)?.choice(what, words.iter().copied())
            }
            _ => Err(Error::argument(format!("no key {name:?} takes a number or a word."))),
        }
    }

    /// Reads a key that may be left out, and has no default.
    pub fn optional<T>(&self, name: &str, read: fn(&Self, &str) -> Result<T>) -> Result<Option<T>> {
        self.fields.read(name, |_| read(self, name))
    }
}
