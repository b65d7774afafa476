//! One physics step of a trainer: hear from each agent, then decide for those that are due.
//!
//! Scripts run in the middle of it, and may call anything or free any agent. So neither the
//! director nor an agent is borrowed while one runs, and agents are looked up anew after each.

use std::cell::RefCell;
use std::sync::Arc;

use godot::prelude::*;
use parking_lot::Mutex;

use super::action::LevelsmithAction;
use super::agent::{Ending, Episode, LevelsmithAgent};
use super::director::{Director, Mode, Shape};
use crate::errors::{Failure, Result};

/// An agent that a trainer has taken on.
pub struct Member {
    pub node: Gd<LevelsmithAgent>,
    /// Counted in the order of enrolment, so that a run is repeatable.
    pub number: u64,
    pub role: usize,
    pub episode: Arc<Mutex<Episode>>,
    pub has_begun: bool,
}

impl Member {
    /// It may have been freed too.
    pub fn has_left(&self) -> bool {
        self.episode.lock().has_left
    }

    fn is_active(&self) -> bool {
        !self.has_left() && self.node.can_process()
    }

    fn blame(&self, failure: Failure) -> Failure {
        if self.is_active() { failure.at(self.node.get_path()) } else { failure }
    }

    fn observe(&self, shape: &Shape, into: &mut Vec<f32>) -> Result {
        let seen = LevelsmithAgent::observe(self.node.clone());
        let seen = seen.try_to_relaxed::<PackedFloat32Array>().or_else(|_| {
            let doubles = seen.try_to::<PackedFloat64Array>();
            doubles.map(|it| it.as_slice().iter().map(|&value| value as f32).collect())
        });
        let wanted = shape.observations;
        let complaint = match seen.as_ref().map(PackedFloat32Array::as_slice) {
            Err(_) => format!("_observe must return an array of {wanted} numbers."),
            Ok(seen) if seen.len() != wanted => format!(
                "_observe gave {} numbers, but the role's observations is {wanted}. Make them agree.",
                seen.len()
            ),
            Ok(seen) => match seen.iter().position(|value| !value.is_finite()) {
                Some(at) => format!("observation {at} is {}. Give finite numbers.", seen[at]),
                None => {
                    into.extend_from_slice(seen);
                    return Ok(());
                }
            },
        };
        Err(self.blame(Failure::argument(complaint)))
    }

    fn mask(&self, shape: &Shape, into: &mut Vec<bool>) -> Result {
        let wanted: usize = shape.branches.iter().sum();
        let given =
            (wanted > 0 && self.is_active()).then(|| LevelsmithAgent::mask(self.node.clone()));
        let given =
            given.filter(|it| !it.is_nil()).map(|it| it.try_to_relaxed::<PackedByteArray>());
        let start = into.len();
        match given.transpose() {
            Ok(Some(flags)) if flags.len() == wanted => {
                into.extend(flags.as_slice().iter().map(|&it| it != 0))
            }
            Ok(flags) if flags.as_ref().is_none_or(|it| it.is_empty()) => {
                into.resize(start + wanted, true)
            }
            _ => {
                let complaint =
                    format!("_mask must return an array of {wanted} flags, one for each choice.");
                return Err(self.blame(Failure::argument(complaint)));
            }
        }
        let mut flags = into[start..].iter();
        let is_shut =
            |&choices: &usize| flags.by_ref().take(choices).filter(|&&it| it).count() == 0;
        shape.branches.iter().position(is_shut).map_or(Ok(()), |branch| {
            Err(self.blame(Failure::argument(format!(
                "_mask forbids every choice of branch {branch}. Allow one."
            ))))
        })
    }

    /// The auxiliary inputs that it has been given, in the role's order; none if it has been given none.
    fn auxiliary(&self, shape: &Shape) -> Result<Vec<f32>> {
        let given = if self.is_active() {
            self.node.bind().auxiliary.clone()
        } else {
            VarDictionary::new()
        };
        let mut values = vec![0.0; if given.is_empty() { 0 } else { shape.auxiliary.len() }];
        for (name, value) in given.iter_shared() {
            let place = shape.auxiliary.iter().position(|known| *known == name.to_string());
            let number = value.try_to_relaxed::<f32>().ok().filter(|it| (-1.0..=1.0).contains(it));
            let (place, number) = place.zip(number).ok_or_else(|| {
                let known = shape.auxiliary.join(", ");
                self.blame(Failure::argument(format!(
                    "its auxiliary has {name}: {value}. Give -1 to 1, for the role's: [{known}]."
                )))
            })?;
            values[place] = number;
        }
        Ok(values)
    }

    fn begin(&mut self) {
        let mut episode = self.episode.lock();
        *episode = Episode { wants_decision: episode.wants_decision, ..Episode::default() };
        drop(episode);
        self.has_begun = true;
        LevelsmithAgent::begin_episode(self.node.clone());
    }

    /// Whether its time to decide has come, and whether it has used up its decisions.
    fn timing(&self, tick: i64) -> (bool, bool) {
        let (agent, episode) = (self.node.bind(), self.episode.lock());
        let period = agent.decision_period;
        let is_timed = period > 0 && (episode.decisions == 0 || tick % period == 0);
        (episode.wants_decision || is_timed, (1..=episode.decisions).contains(&agent.max_decisions))
    }

    /// Passes on its rewards and any ending, and returns whether it is to decide now. An agent that
    /// is leaving has no `tick`.
    pub fn settle(&mut self, director: &RefCell<Director>, tick: Option<i64>) -> Result<bool> {
        if !self.has_begun {
            if tick.is_some() {
                self.begin();
            }
            return Ok(false);
        }
        let (is_due, is_spent) = tick.map(|tick| self.timing(tick)).unwrap_or_default();
        let mut episode = self.episode.lock();
        let (news, decisions) = (std::mem::take(&mut episode.news), episode.decisions);
        let result = [episode.total, decisions as f64];
        drop(episode);
        let rewarded = director.borrow_mut().reward(self.role, self.number, &news);
        // A ticket that has run out loses one reward, which is no reason to stop training.
        rewarded.unwrap_or_else(|failure| _ = self.blame(failure).report());
        let Some(ending) = news.ending.or((is_due && is_spent).then_some(Ending::Interrupted))
        else {
            return Ok(is_due);
        };

        self.has_begun = false;
        if decisions > 0 {
            let (mode, shape) = role_of(director, self.role);
            let mut last = Vec::new();
            if ending == Ending::Interrupted && mode == Some(Mode::Train) && tick.is_some() {
                self.observe(&shape, &mut last)?;
            }
            director.borrow_mut().finish(self.role, self.number, ending, &last, result)?;
            if self.is_active() {
                self.node.signals().episode_ended().emit(result[0]);
            }
        }
        if tick.is_some() && self.is_active() {
            self.begin();
        }
        Ok(false)
    }
}

fn role_of(director: &RefCell<Director>, role: usize) -> (Option<Mode>, Shape) {
    let part = &director.borrow().parts[role];
    (part.mode, part.shape.clone())
}

pub fn run(director: &RefCell<Director>, members: &mut [Member], tick: i64) -> Result {
    let mut due = vec![Vec::new(); director.borrow().parts.len()];
    for member in members {
        if member.is_active() && member.settle(director, Some(tick))? {
            due[member.role].push(&*member);
        }
    }
    // Every role observes before any acts, so that none sees another's move of this step.
    let turns = due.iter().enumerate().map(|(role, due)| decide(director, role, due));
    let turns = turns.collect::<Result<Vec<_>>>()?;
    for (member, action) in turns.into_iter().flatten().filter(|turn| turn.0.is_active()) {
        LevelsmithAgent::act(member.node.clone(), action);
    }
    Ok(())
}

type Turn<'a> = (&'a Member, Gd<LevelsmithAction>);

fn decide<'a>(
    director: &RefCell<Director>,
    role: usize,
    due: &[&'a Member],
) -> Result<Vec<Turn<'a>>> {
    let (mode, shape) = role_of(director, role);
    let (mut members, mut observations, mut allowed) = (Vec::new(), Vec::new(), Vec::new());
    for &member in due.iter().filter(|member| member.is_active()) {
        if mode != Some(Mode::Human) {
            member.observe(&shape, &mut observations)?;
            member.mask(&shape, &mut allowed)?;
        }
        let given = member.auxiliary(&shape)?;
        director.borrow_mut().steer(role, member.number, &given, &mut observations)?;
        members.push((member, given));
    }
    if members.is_empty() {
        return Ok(Vec::new());
    }
    let numbers: Vec<u64> = members.iter().map(|member| member.0.number).collect();
    let decisions = director.borrow_mut().decide(role, &numbers, &observations, &allowed)?;
    let (branches, continuous) = (shape.branches.len(), shape.continuous);
    let turn = |(at, (member, given)): (usize, (&'a Member, _))| {
        let mut episode = member.episode.lock();
        (episode.wants_decision, episode.decisions) = (false, episode.decisions + 1);
        drop(episode);
        let mut action = LevelsmithAction::of(
            &decisions.discrete[at * branches..][..branches],
            &decisions.continuous[at * continuous..][..continuous],
            decisions.tickets[at],
        );
        let (values, wants_ghost) = director.borrow_mut().wishes(role, member.number, given)?;
        action.bind_mut().wants_ghost = wants_ghost;
        for (name, value) in shape.auxiliary.iter().zip(values) {
            action.bind_mut().auxiliary.set(name.as_str(), value);
        }
        if mode == Some(Mode::Human) {
            LevelsmithAgent::heuristic(member.node.clone(), action.clone());
        }
        Ok((member, action))
    };
    members.into_iter().enumerate().filter(|(_, member)| member.0.is_active()).map(turn).collect()
}
