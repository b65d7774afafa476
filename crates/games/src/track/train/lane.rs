//! One track at a time in training: what happens on it, and what that is worth to the generator.

use base::{error::Result, random::Random};
use learn::scene::Scene;
use serde::{Deserialize, Serialize};

use super::recipe::Recipe;
use crate::track::course::{Course, State, TICK, TICKS_PER_DECISION, TrackRules};
use crate::track::piece::{Segment, Site};
use crate::track::player::{Mishap, PlayerInput, Rider};
use crate::track::role::Role;
use crate::track::run::Run;

pub const GENERATOR: usize = Role::Generator as usize;
pub const SOLVER: usize = Role::Solver as usize;
/// The share of tracks whose site has its control set: a climb, or obstacles.
const SPECIAL_SITES: f32 = 0.25;

/// The generator's own rewards, beside its progress towards its goal.
const GOAL: f32 = 1.0;
const CROWDING: f32 = -1.0;
const DEAD_END: f32 = -6.0;
const IMPOSSIBLE: f32 = -3.0;

/// The generator's decision for one piece.
#[derive(Clone, Copy, Serialize, Deserialize)]
struct Placement {
    ticket: u64,
    /// Paid when the solver has passed the piece.
    progress: f32,
}

/// A ride from rest over a piece that has just been passed.
#[derive(Serialize, Deserialize)]
struct Ghost {
    piece: usize,
    from: usize,
    /// Where the real ride goes on.
    rider: Rider,
}

#[derive(Serialize, Deserialize)]
pub struct Lane {
    pub id: u64,
    pub run: Run,
    pub random: Random,
    /// `None` if the rules lay this track. Otherwise one for each piece after the opening.
    placements: Option<Vec<Placement>>,
    /// From -1 to 1.
    pub difficulty: f32,
    /// Whether no other control is set. `difficulty` is tuned on such tracks alone.
    pub is_plain: bool,
    pub has_failed: bool,
    /// The pieces before this have been paid for.
    paid: usize,
    last_touched: usize,
    /// The rider as it passed the middle of each piece.
    middles: Vec<Rider>,
    ghost: Option<Ghost>,
    air_time: f32,
    /// What the generator earned from the first failure at the frontier. An impossible piece repays it.
    windfall: f32,
    /// What the last [`Lane::advance`] brought.
    #[serde(skip)]
    pub reward: f32,
    #[serde(skip)]
    mishap: Option<Mishap>,
}

impl Lane {
    pub fn new(
        id: u64,
        game: &'static dyn TrackRules,
        is_generated: bool,
        mut random: Random,
    ) -> Self {
        let mut course = Course::new(game, Site::default());
        let control = game.spec().site_control.filter(|_| random.chance(SPECIAL_SITES));
        let most = control.map_or(0.0, |it| it.1);
        course.site = game.site(course.last(), most * random.between(0.25, 0.85), &mut random);
        Self {
            id,
            paid: course.opening,
            last_touched: course.opening - 1,
            run: Run::journalled(course),
            random,
            placements: is_generated.then(Vec::new),
            difficulty: 0.0,
            is_plain: most == 0.0,
            has_failed: false,
            middles: Vec::new(),
            ghost: None,
            air_time: 0.0,
            windfall: 0.0,
            reward: 0.0,
            mishap: None,
        }
    }

    pub fn is_generated(&self) -> bool {
        self.placements.is_some()
    }

    /// No piece is asked for until a ghost has ridden.
    pub fn wants_piece(&self) -> bool {
        self.run.wants_piece() && self.ghost.is_none()
    }

    fn ticket(&self, piece: usize) -> Option<u64> {
        Some(self.placements.as_ref()?.get(piece.checked_sub(self.run.course.opening)?)?.ticket)
    }

    /// Lays the generator's piece, and pays what does not depend on the solver.
    pub fn lay(&mut self, scene: &mut Scene, segment: Segment, ticket: u64) -> Result<()> {
        let course = &mut self.run.course;
        let (game, from, goal, reached) =
            (course.game, course.last().end, course.goal(0), course.reached);
        let is_crowded = game.is_in_the_way(course, &game.place(course.last(), segment));
        course.lay(segment);
        // The piece's own length is subtracted, or the longest piece would always be the best.
        let end = course.last().end;
        let gone = game.remoteness(from, [end[0], from[1], end[2]]);
        let progress = game.remoteness(from, goal) - game.remoteness(end, goal) - gone
            + GOAL * (course.reached - reached) as f32;
        let fault = match course.state {
            State::Lost | State::Blocked => DEAD_END,
            _ => CROWDING * f32::from(is_crowded),
        };
        if course.laid().len() == 1 {
            let inputs = scene.auxiliary(GENERATOR, self.id)?;
            self.difficulty = inputs[0];
            self.is_plain &= inputs[1..].iter().all(|&input| input == 0.0);
            if !self.is_plain {
                scene.exempt(GENERATOR, self.id);
            }
        }
        self.placements
            .iter_mut()
            .for_each(|placements| placements.push(Placement { ticket, progress }));
        scene.reward(GENERATOR, &[self.id], &[fault], &[ticket])
    }

    /// Carries out one of the solver's decisions. It needs no scene, so lanes can do it side by side.
    pub fn advance(&mut self, input: PlayerInput, recipe: &Recipe) -> Result<()> {
        (self.reward, self.mishap) = (0.0, None);
        for _ in 0..TICKS_PER_DECISION {
            let (before, run) = (self.run.rider, &mut self.run);
            self.mishap =
                if self.ghost.is_some() { run.simulate(input)? } else { run.tick(input)? };
            self.reward += run.course.game.progress(&run.course, &before, &run.rider);
            self.air_time += if run.rider.player.is_grounded { 0.0 } else { TICK };
            let piece = run.course.pieces.get(self.middles.len());
            let middle = piece.map(|piece| (piece.start[0] + piece.end[0]) / 2.0);
            if middle.is_some_and(|middle| run.rider.player.position[0] >= middle) {
                self.middles.push(run.rider);
            }
            if self.mishap.is_some() || run.is_at_end() && self.ghost.is_none() {
                break;
            }
        }
        self.reward -= recipe.cost(self.mishap);
        Ok(())
    }

    /// Tells the scene what came of that, and returns whether the track is over.
    pub fn settle(&mut self, scene: &mut Scene, recipe: &Recipe) -> Result<bool> {
        if self.mishap.is_some() {
            scene.end(SOLVER, &[self.id])?;
        }
        if self.ghost.is_some() {
            self.follow_ghost(scene)?;
        } else {
            while self.paid < self.run.frontier.min(self.run.course.pieces.len()) {
                self.pay(scene, recipe)?;
            }
            if self.mishap.is_some() && self.fail(scene, recipe)? {
                scene.end(GENERATOR, &[self.id])?;
                return Ok(true);
            }
        }
        let is_over = self.run.is_at_end() && self.ghost.is_none();
        if is_over {
            scene.interrupt(SOLVER, &[self.id], &[])?;
            // A track with no goal could have gone on.
            match self.run.course.site.goals.is_empty() {
                true => scene.interrupt(GENERATOR, &[self.id], &[])?,
                false => scene.end(GENERATOR, &[self.id])?,
            }
        }
        Ok(is_over)
    }

    /// Pays for the next piece that has been passed.
    fn pay(&mut self, scene: &mut Scene, recipe: &Recipe) -> Result<()> {
        let (piece, course, id) = (self.paid, &self.run.course, self.id);
        let air_time = std::mem::take(&mut self.air_time);
        let is_touched = self.run.rider.has_touched(piece);
        let from = self.last_touched;
        self.paid += 1;
        if is_touched {
            self.last_touched = piece;
        }
        let Some(&Placement { ticket, progress }) =
            self.placements.as_ref().and_then(|placements| placements.get(piece - course.opening))
        else {
            return Ok(());
        };
        // A piece that is not touched is no use, but must not escape a cost.
        let passing = if is_touched { recipe.passing } else { recipe.passing.min(0.0) };
        let hurry = recipe.hurry * f32::from(self.difficulty > 0.0);
        scene.reward(GENERATOR, &[id], &[progress + passing - hurry], &[ticket])?;
        if course.game.spec().auxiliary.len() > 1 {
            scene.signal(GENERATOR, id, "air", air_time, ticket)?;
        }
        if !is_touched {
            return Ok(());
        }
        let transition = course.game.transition(&course.pieces[from], &course.pieces[piece]);
        scene.reward_variety(GENERATOR, id, &transition, ticket)?;
        let is_free =
            self.paid == self.run.frontier && self.mishap.is_none() && course.site.goals.is_empty();
        if let Some(&middle) = self.middles.get(from).filter(|_| is_free)
            && scene.wants_ghost(GENERATOR)?
        {
            let mut ghost = Rider::new(middle.player, middle.next);
            (ghost.player.velocity, ghost.player.spin) = ([0.0; 3], 0.0);
            self.ghost = Some(Ghost { piece, from: middle.next, rider: self.run.rider });
            self.run.put(ghost);
            scene.interrupt(SOLVER, &[id], &[])?;
        }
        Ok(())
    }

    fn follow_ghost(&mut self, scene: &mut Scene) -> Result<()> {
        let (next, has_failed) = (self.run.rider.next, self.mishap.is_some());
        let Some(ghost) =
            self.ghost.take_if(|ghost| has_failed || next > ghost.piece || next < ghost.from)
        else {
            return Ok(());
        };
        self.run.put(ghost.rider);
        scene.interrupt(SOLVER, &[self.id], &[])?;
        let has_passed = next > ghost.piece && !has_failed;
        let Some(ticket) = self.ticket(ghost.piece) else { return Ok(()) };
        scene.report_ghost(GENERATOR, self.id, has_passed, ticket).map(drop)
    }

    /// Blames the piece at the frontier, and returns whether the solver has had its last try at it.
    fn fail(&mut self, scene: &mut Scene, recipe: &Recipe) -> Result<bool> {
        let (setbacks, is_last) = (self.run.setbacks, self.run.setbacks >= recipe.retries);
        self.has_failed = true;
        if let Some(ticket) = self.ticket(self.run.frontier) {
            if setbacks == 0 {
                self.windfall = scene.signal(GENERATOR, self.id, "failure", 1.0, ticket)?.max(0.0);
            }
            // A failure pays only if the piece is hard, and not if it is impossible.
            if is_last && recipe.retries > 0 {
                scene.reward(GENERATOR, &[self.id], &[IMPOSSIBLE - self.windfall], &[ticket])?;
            }
        }
        if !is_last {
            self.run.recover(recipe.retries);
        }
        Ok(is_last)
    }
}
