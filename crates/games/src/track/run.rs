//! One rider on one course.

use base::error::Result;
use serde::{Deserialize, Serialize};

use super::course::{Course, Physics, State, TICK};
use super::player::{Mishap, PlayerInput, Rider};
use super::space::ground_distance;

/// The seconds after which a rider who passes no piece has stalled. A long piece gives more.
const PATIENCE: f32 = 5.0;

#[derive(Serialize, Deserialize)]
pub struct Run {
    pub course: Course,
    pub rider: Rider,
    /// The first piece that has never been passed.
    pub frontier: usize,
    /// The failures since the frontier last moved.
    pub setbacks: u32,
    /// The seconds since the rider last passed `furthest`, its best piece since it was last placed.
    idle: f32,
    furthest: usize,
    /// Made at the first tick, so that a host with its own physics needs none.
    #[serde(skip)]
    physics: Option<Box<dyn Physics>>,
    /// `None` unless the run may be saved.
    journal: Option<Journal>,
}

/// All that the physics has been given since it was made. Rigid bodies have hidden state, such as their
/// contacts, which a restored run gets back by going through this again.
#[derive(Default, Serialize, Deserialize)]
struct Journal {
    start: Rider,
    /// The input, and the number of pieces that had been laid.
    ticks: Vec<(PlayerInput, usize)>,
}

impl Run {
    pub fn new(course: Course) -> Self {
        let rider = course.game.spawn(&course, 1);
        Self {
            course,
            rider,
            frontier: 1,
            setbacks: 0,
            idle: 0.0,
            furthest: 0,
            physics: None,
            journal: None,
        }
    }

    /// One that can be saved at any tick.
    pub fn journalled(course: Course) -> Self {
        Self { journal: Some(Journal::default()), ..Self::new(course) }
    }

    /// Makes the physics of a run that has been read from a checkpoint.
    pub fn restore_physics(&mut self) -> Result<()> {
        let Some(Journal { start, ticks }) = &self.journal else { return Ok(()) };
        let mut replay = Self::new(self.course.clone());
        replay.put(*start);
        for &(input, pieces) in ticks {
            replay.course.pieces = self.course.pieces.iter().take(pieces).copied().collect();
            replay.simulate(input)?;
        }
        self.physics = replay.physics;
        Ok(())
    }

    pub fn wants_piece(&self) -> bool {
        self.course.state == State::Open
            && self.course.pieces.len() < self.frontier + self.course.game.spec().ahead
    }

    pub fn is_at_end(&self) -> bool {
        self.frontier >= self.course.pieces.len()
    }

    pub fn put(&mut self, rider: Rider) {
        (self.rider, self.physics, self.idle, self.furthest) = (rider, None, 0.0, rider.next);
        self.journal.iter_mut().for_each(|journal| journal.ticks.clear());
    }

    /// Restarts the stall timer, since a person may stand and look.
    pub fn forgive_idling(&mut self) {
        self.idle = 0.0;
    }

    /// After a mishap: another try at the frontier or, when `retries` are spent, a start beyond it.
    pub fn recover(&mut self, retries: u32) {
        let game = self.course.game;
        self.setbacks += 1;
        if self.setbacks <= retries {
            return self.put(game.spawn(&self.course, self.frontier));
        }
        self.put(game.spawn_past(&self.course, self.frontier));
        (self.frontier, self.setbacks) = (self.frontier + 1, 0);
    }

    /// Moves the rider, and not the frontier.
    pub fn simulate(&mut self, input: PlayerInput) -> Result<Option<Mishap>> {
        let (course, rider) = (&self.course, &mut self.rider);
        if let Some(journal) = &mut self.journal {
            if journal.ticks.is_empty() {
                journal.start = *rider;
            }
            journal.ticks.push((input, course.pieces.len()));
        }
        let physics = match &mut self.physics {
            Some(physics) => physics,
            none => none.insert(course.game.physics(course, rider)?),
        };
        rider.input = input;
        let mishap = physics.tick(course, rider);
        self.idle = if rider.next > self.furthest { 0.0 } else { self.idle + TICK };
        self.furthest = self.furthest.max(rider.next);
        let piece = course.piece(rider.next);
        let patience = PATIENCE + (ground_distance(piece.start, piece.end) - 12.0).max(0.0) / 5.0;
        Ok(mishap.or((self.idle > patience).then_some(Mishap::Stalled)))
    }

    pub fn tick(&mut self, input: PlayerInput) -> Result<Option<Mishap>> {
        let mishap = self.simulate(input)?;
        if self.rider.next > self.frontier && mishap.is_none() {
            (self.frontier, self.setbacks) = (self.rider.next, 0);
        }
        Ok(mishap.filter(|_| !self.is_at_end()))
    }
}
