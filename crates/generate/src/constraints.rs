//! Generators that work to a designer's constraints: controls, pins, and a level to start from.

use std::ops::RangeInclusive;
use std::sync::Arc;

use crate::{generated::Generated, generator::Generator, options::GenerateOptions};
use base::error::{Error, ErrorKind, Result, find, quoted};
use level::grid::Level;

impl Generator {
    /// The same generator, with one of its method's controls set, or else aiming a metric within 10%
    /// of `value`.
    pub fn with_control(&self, name: &str, value: f64) -> Result<Self> {
        if let Some(method) = self.method.with_control(name, value) {
            return Ok(Self { method: method?, ..self.clone() });
        }
        let own = self.method.controls(&self.problem);
        if !own.is_empty() {
            let metrics = self.problem.rules.metrics.iter().map(|metric| &*metric.name);
            let others = metrics.filter(|&metric| own.iter().all(|it| it.0 != metric));
            find("control", name, own.iter().map(|it| it.0).chain(others))
                .map_err(Error::argument)?;
        }
        let (request, mut generator) = (self.problem.request(name, value)?, self.clone());
        generator.constraints.requests.retain(|earlier| earlier.0 != request.0);
        generator.constraints.requests.push(request);
        // The order in which controls were set must not change a seed's level.
        generator.constraints.requests.sort_by_key(|request| request.0);
        Ok(generator)
    }

    /// The same for a control that takes a word.
    pub fn with_choice(&self, control: &str, word: &str) -> Result<Self> {
        let value = self.method.word_value(control, word).ok_or_else(|| {
            Error::argument(format!(
                "{} cannot be set to {}. Give a number.",
                quoted(control),
                quoted(word)
            ))
        })?;
        self.with_control(control, value?)
    }

    /// Those of its method and then those of its problem, each with its range.
    pub fn controls(&self) -> impl Iterator<Item = (&str, RangeInclusive<f64>)> {
        let mut controls: Vec<(&str, _)> = self.method.controls(&self.problem);
        for control in self.problem.controls() {
            if controls.iter().all(|known| known.0 != control.0) {
                controls.push(control);
            }
        }
        controls.into_iter()
    }

    /// The same generator, making levels of the size of `pins` that keep each of its cells but those
    /// that are [`Level::FREE`].
    pub fn with_pins(&self, pins: &Level) -> Result<Self> {
        let tiles =
            pins.tiles.iter().map(|&tile| if tile == Level::FREE { 0 } else { tile }).collect();
        self.problem.check_tiles(&Level { size: pins.size, tiles })?;
        let mut generator = self.clone();
        generator.constraints.pins = Some(Arc::new(pins.clone()));
        generator.checked_sizes()
    }

    /// The same generator, making one rectangle of `level` anew and keeping the rest. It replaces any
    /// pins. `corner` is the rectangle's top left cell.
    pub fn with_region(
        &self,
        level: &Level,
        corner: (usize, usize),
        (width, height): (usize, usize),
    ) -> Result<Self> {
        self.problem.check_tiles(level)?;
        let (columns, rows) =
            (corner.0..corner.0.saturating_add(width), corner.1..corner.1.saturating_add(height));
        if columns.is_empty()
            || rows.is_empty()
            || columns.end > level.width()
            || rows.end > level.height()
        {
            return Err(Error::argument(format!(
                "a region of {width}x{height} at x {}, y {} does not fit a level of {}x{}. Move it, or change its size.",
                corner.0,
                corner.1,
                level.width(),
                level.height()
            )));
        }
        let mut pins = level.clone();
        pins.tiles
            .chunks_mut(level.width())
            .take(rows.end)
            .skip(rows.start)
            .for_each(|row| row[columns.clone()].fill(Level::FREE));
        self.with_pins(&pins)
    }

    /// The same generator, mending `level` with as few edits as search can find. Each seed is another
    /// try. Pins and controls hold as ever.
    pub fn with_repair(&self, level: &Level) -> Result<Self> {
        self.problem.check_tiles(level)?;
        let mut generator = self.clone();
        generator.constraints.start = Some(Arc::new(level.clone()));
        generator.checked_sizes()
    }

    fn checked_sizes(self) -> Result<Self> {
        match (&self.constraints.pins, &self.constraints.start) {
            (Some(pins), Some(start)) if pins.size != start.size => Err(Error::new(
                ErrorKind::Level,
                format!(
                    "the pins are {}x{}, but the level to repair is {}x{}. Make them one size.",
                    pins.width(),
                    pins.height(),
                    start.width(),
                    start.height()
                ),
            )),
            _ => Ok(self),
        }
    }

    /// What a level of this generator misses, and the cure, in words. `None` if it is valid.
    pub fn shortfall(&self, made: &Generated) -> Option<String> {
        if made.is_valid() {
            return None;
        }
        let (width, height) = (made.level.width(), made.level.height());
        let unconstrained = self.problem.resized(width, height).ok()?;
        let options = GenerateOptions { size: Some((width, height)), ..GenerateOptions::default() };
        let problem = self.request(&options).unwrap_or_else(|_| unconstrained.clone());
        let rules = &problem.rules;
        let goals = made.missed_goals.iter().filter_map(|&goal| rules.goals.get(goal).cloned());
        let bands = problem.bands(&self.constraints.requests);
        let missed: Vec<String> = goals
            .chain(bands.filter(|band| made.missed_controls.contains(&band.metric)))
            .map(|it| format!("{} ({})", rules.metrics[it.metric].name, problem.wanted(&it)))
            .collect();
        let cure = match (unconstrained.contradiction(), problem.obstacle()) {
            (Some(cause), _) => {
                format!("No level can do better: {cause}. Change the goals or the size.")
            }
            (None, Some(cause)) => {
                format!("No level can do better: {cause}. Change the controls or the pins.")
            }
            (None, None) => "Try another seed, more effort, or looser goals.".to_owned(),
        };
        Some(format!("the level of seed {} misses {}. {cure}", made.seed, missed.join(", ")))
    }
}
