//! Generators that work to a designer's constraints: controls, pins, and a level to start from.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::maze::Maze;
use super::{Generated, Generator};
use base::error::{Error, ErrorKind, Result, find, quoted};
use level::grid::Level;

impl Generator {
    /// The same generator, aiming a metric within 10% of `value`. The goals still hold.
    ///
    /// A model has learnt to aim its problem's [controls](crate::Problem::controls). Search sees to
    /// any other metric. The dungeon's [controls](Self::controls) set how it is dug, and are exact.
    pub fn with_control(&self, metric: &str, value: f64) -> Result<Self> {
        if let Some(maze) = self.maze {
            let metrics = self.problem.rules.metrics.iter().map(|metric| &*metric.name);
            let others = metrics.filter(|name| Maze::names().all(|own| own != *name));
            find("control", metric, Maze::names().map(|name| -> &str { name }).chain(others))
                .map_err(Error::argument)?;
            if let Some(maze) = maze.with(metric, value) {
                return Ok(Self { maze: Some(maze?), ..self.clone() });
            }
        }
        let (request, mut generator) = (self.problem.request(metric, value)?, self.clone());
        generator.constraints.requests.retain(|earlier| earlier.0 != request.0);
        generator.constraints.requests.push(request);
        // The order in which controls were set must not change a seed's level.
        generator.constraints.requests.sort_by_key(|request| request.0);
        Ok(generator)
    }

    /// The same for a control that takes a word, as the dungeon's `clustering` does.
    pub fn with_choice(&self, control: &str, word: &str) -> Result<Self> {
        let value = self.maze.and_then(|_| Maze::choice(control, word)).ok_or_else(|| {
            Error::argument(format!(
                "{} cannot be set to {}. Give a number.",
                quoted(control),
                quoted(word)
            ))
        })?;
        self.with_control(control, value?)
    }

    /// Those of its problem, or the dungeon's at its usual size, each with its range.
    pub fn controls(&self) -> impl Iterator<Item = (&str, RangeInclusive<f64>)> {
        let own = self.maze.iter().flat_map(|_| Maze::controls(self.problem.size));
        own.map(|(name, range)| -> (&str, _) { (name, range) }).chain(self.problem.controls())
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

    /// The width and height of its levels, unless options ask for others.
    pub fn size(&self) -> (usize, usize) {
        let size = self
            .constraints
            .pins
            .as_ref()
            .or(self.constraints.start.as_ref())
            .map_or(self.problem.size, |it| it.size);
        (size.width, size.height)
    }

    /// What a level of this generator misses, and the cure, in words. `None` if it is valid.
    pub fn shortfall(&self, made: &Generated) -> Option<String> {
        if made.is_valid() {
            return None;
        }
        let mut problem = self.problem.resized(made.level.width(), made.level.height()).ok()?;
        let is_ours = self.constraints.pins.as_ref().is_none_or(|pins| pins.size == problem.size);
        problem.constraints = if is_ours { self.constraints.clone() } else { Default::default() };
        let rules = &problem.rules;
        let goals = made.missed_goals.iter().filter_map(|&goal| rules.goals.get(goal).cloned());
        let requests = self
            .constraints
            .requests
            .iter()
            .filter(|request| made.missed_controls.contains(&request.0));
        let missed = goals.chain(requests.map(|&request| rules.band(request)));
        let missed: Vec<String> = missed
            .map(|it| format!("{} ({})", rules.metrics[it.metric].name, problem.wanted(&it)))
            .collect();
        let cure = match (problem.obstacle(), problem.contradiction()) {
            (None, Some(cause)) => {
                format!("No level can do better: {cause}. Change the goals or the size.")
            }
            (Some(obstacle), _) => {
                format!("No level can do better: {obstacle}. Change the controls or the pins.")
            }
            (None, None) => "Try another seed, more effort, or looser goals.".to_owned(),
        };
        Some(format!("the level of seed {} misses {}. {cure}", made.seed, missed.join(", ")))
    }
}
