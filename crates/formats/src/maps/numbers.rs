//! Which of a problem's tiles each of an editor's numbers is.

use std::ops::RangeInclusive;

use base::error::{Error, Result, find, quoted};
use level::{grid::Level, problem::Problem};

use super::{limits::bad_map, options::MapOptions};

const MOST_RULES: usize = 1024;
const EXAMPLE: &str = "0=floor,1-12=wall,*=floor";

pub struct Numbers<'a> {
    pub problem: &'a Problem,
    /// The first that holds a number decides. `*` comes last.
    rules: Vec<(RangeInclusive<u32>, u8)>,
    pub takes_pins: bool,
}

impl<'a> Numbers<'a> {
    pub fn new(problem: &'a Problem, options: &MapOptions, takes_pins: bool) -> Result<Self> {
        let mut numbers = Self { problem, rules: Vec::new(), takes_pins };
        let given =
            options.numbers.iter().flat_map(|it| it.split(',')).filter(|it| !it.trim().is_empty());
        for text in given {
            let refusal = |cause| Error::argument(format!("in the mapping, {cause}"));
            numbers.rules.push(numbers.rule(text).map_err(refusal)?);
        }
        numbers.rules.sort_by_key(|rule| rule.0 == (0..=u32::MAX));
        Ok(numbers)
    }

    fn rule(&self, text: &str) -> Result<(RangeInclusive<u32>, u8), String> {
        let misshapen =
            || format!("{} is not numbers, = and a tile. Write it like {EXAMPLE}.", quoted(text));
        let (span, name) =
            text.split_once('=').map(|it| (it.0.trim(), it.1.trim())).ok_or_else(misshapen)?;
        let (first, last) = span.split_once('-').unwrap_or((span, span));
        let span = match (span, first.trim().parse(), last.trim().parse()) {
            ("*", ..) => 0..=u32::MAX,
            (_, Ok(first), Ok(last)) if first <= last => first..=last,
            _ => return Err(misshapen()),
        };
        let is_wild = |span: &RangeInclusive<u32>| *span == (0..=u32::MAX);
        let overlaps = |other: &RangeInclusive<u32>| {
            is_wild(other) == is_wild(&span)
                && other.start() <= span.end()
                && span.start() <= other.end()
        };
        if self.rules.iter().any(|rule| overlaps(&rule.0)) {
            return Err(format!("{} has a number that came before. Give each once.", quoted(text)));
        } else if self.rules.len() == MOST_RULES {
            return Err(format!("there are over {MOST_RULES} rules. Use ranges, and *."));
        } else if name == "?" && self.takes_pins {
            return Ok((span, Level::FREE));
        }
        Ok((span, find("tile", name, self.problem.tiles().iter().map(|tile| &*tile.name))? as u8))
    }

    pub fn is_given(&self) -> bool {
        !self.rules.is_empty()
    }

    pub fn named(&self, name: &str) -> Option<u8> {
        self.problem.tiles().iter().position(|tile| tile.name == name).map(|tile| tile as u8)
    }

    /// The tile in this place of the problem's list, unless a mapping was given.
    pub fn in_order(&self, place: u32) -> Option<u8> {
        (!self.is_given() && (place as usize) < self.problem.tiles().len()).then_some(place as u8)
    }

    /// The first number that stands for a tile.
    pub fn first_of(&self, tile: u8) -> Option<u32> {
        let rule = self.rules.iter().find(|rule| rule.1 == tile && rule.0 != (0..=u32::MAX))?;
        Some(*rule.0.start())
    }

    /// `otherwise` serves the numbers that the mapping lacks.
    pub fn level(
        &self,
        width: usize,
        cells: &[u32],
        otherwise: impl Fn(u32) -> Option<u8>,
    ) -> Result<Level> {
        let tile = |(cell, &number): (usize, &u32)| {
            let ruled = self.rules.iter().find(|rule| rule.0.contains(&number)).map(|rule| rule.1);
            ruled.or_else(|| otherwise(number)).ok_or_else(|| {
                let what = if number == 0 { "is empty (number 0)".to_owned() } else { format!("has number {number}") };
                bad_map(format!(
                    "the cell at x {}, y {} {what}, which stands for no tile of {}. Give a mapping that has it, like --map \"{EXAMPLE}\".",
                    cell % width,
                    cell / width,
                    quoted(self.problem.name())
                ))
            })
        };
        let tiles = cells.iter().enumerate().map(tile).collect::<Result<_>>()?;
        Level::new(width, cells.len() / width, tiles)
    }
}
