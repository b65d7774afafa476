//! A role's agents: their episodes, their rewards, and which decisions are ready to learn from.

use std::collections::{BTreeMap, VecDeque};

use serde::{Deserialize, Serialize};

use super::dials::Steering;
use super::episodes::{Casting, Episode, Episodes, Player};
use super::trail::{Mark, Segment, Trail};
use crate::game::Outcome;
use base::error::{Error, Result};

#[derive(Clone, Default, Serialize, Deserialize)]
struct Agent {
    trail: Trail,
    episode: Option<Episode>,
    /// Episodes that are over, but may yet be credited.
    over: VecDeque<Episode>,
    /// With sticky actions, the draw that was last carried out in this episode.
    applied: Vec<f32>,
}

impl Agent {
    /// Closes all but the last `keep` decisions, and returns how many that was.
    fn close(&mut self, keep: usize, episodes: &mut Episodes) -> usize {
        let closed = self.trail.close(keep);
        let oldest_open = self.trail.oldest_open().unwrap_or(u64::MAX);
        while let Some(episode) = self.over.pop_front_if(|episode| episode.number < oldest_open) {
            episodes.finish(episode);
        }
        closed
    }
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Cast {
    /// In order, so that a run is repeatable.
    agents: BTreeMap<u64, Agent>,
    /// What agents that have gone left behind.
    left: Vec<Segment>,
    pub episodes: Episodes,
    /// Decisions made, and so the last ticket.
    pub decisions: u64,
    /// Closed decisions that have not been taken.
    pub ready: usize,
}

impl Cast {
    pub fn len(&self) -> usize {
        self.agents.len()
    }

    pub fn ids(&self) -> Vec<u64> {
        self.agents.keys().copied().collect()
    }

    pub fn episode_of(&self, id: u64) -> Option<Episode> {
        self.agents.get(&id)?.episode
    }

    /// Those of the episodes that have begun, and have not been counted.
    pub fn players(&self) -> impl Iterator<Item = Player> {
        let open = self.agents.values().flat_map(|agent| agent.episode.iter().chain(&agent.over));
        open.filter_map(|episode| episode.player).chain(self.episodes.results.iter().map(|it| it.0))
    }

    /// Records a decision, whose row `write` appends, and returns its ticket.
    pub fn record(
        &mut self,
        id: u64,
        casting: Casting,
        (credit_delay, held_back): (usize, usize),
        write: impl FnOnce(&mut Vec<f32>),
    ) -> u64 {
        let agent = self.agents.entry(id).or_default();
        let episode = agent.episode.get_or_insert_with(|| self.episodes.begin(casting));
        episode.length += 1;
        self.decisions += 1;
        write(agent.trail.push(self.decisions, episode.number));
        let keep = (credit_delay + 1).max(held_back.min(episode.length as usize));
        self.ready += agent.close(keep, &mut self.episodes);
        self.decisions
    }

    /// Notes `draw` as carried out or, if the last that was `sticks`, replaces it with that.
    pub fn apply(&mut self, id: u64, draw: &mut Vec<f32>, sticks: impl FnOnce(&[f32]) -> bool) {
        let Some(Agent { applied, .. }) = self.agents.get_mut(&id) else { return };
        if !applied.is_empty() && sticks(applied) {
            draw.clone_from(applied);
        }
        applied.clone_from(draw);
    }

    pub fn check_credit(&mut self, id: u64, ticket: u64) -> Result<()> {
        let cause = match self.agents.get_mut(&id).and_then(|agent| agent.trail.find(ticket)) {
            Some(_) => return Ok(()),
            None if ticket == 0 => "it has no episode under way. Reward it after it decides, and before its episode ends".to_owned(),
            None => format!("ticket {ticket} is not one of its open decisions. Check whose it is, credit it sooner, or raise \"credit_delay\""),
        };
        Err(Error::argument(format!("agent {id}: {cause}.")))
    }

    /// Does nothing unless [`Cast::check_credit`] would pass.
    pub fn credit(&mut self, id: u64, ticket: u64, reward: f32) {
        let Some((mark, episode)) = self.open_decision(id, ticket) else { return };
        mark.reward = (mark.reward + reward).clamp(f32::MIN, f32::MAX);
        episode.into_iter().for_each(|episode| episode.total += f64::from(reward));
    }

    /// That of the episode in which a decision was made.
    pub fn steering(&mut self, id: u64, ticket: u64) -> Option<&mut Steering> {
        self.open_decision(id, ticket)?.1?.steering.as_mut()
    }

    fn open_decision(&mut self, id: u64, ticket: u64) -> Option<(&mut Mark, Option<&mut Episode>)> {
        let Agent { trail, episode, over, .. } = self.agents.get_mut(&id)?;
        let mark = trail.find(ticket)?;
        let episode = episode.iter_mut().chain(over).find(|it| it.number == mark.episode);
        Some((mark, episode))
    }

    /// Ends an agent's episode, if it has one, and leaves its last `keep` decisions open. An agent
    /// with none open is forgotten.
    pub fn finish(&mut self, id: u64, outcome: Outcome, last_look: Option<&[f32]>, keep: usize) {
        let Some(agent) = self.agents.get_mut(&id) else { return };
        agent.trail.finish(outcome, last_look);
        agent.applied.clear();
        agent.over.extend(agent.episode.take());
        self.ready += agent.close(keep, &mut self.episodes);
        if agent.trail.oldest_open().is_none() {
            self.left.extend(agent.trail.cut());
            self.agents.remove(&id);
        }
    }

    /// An episode that is abandoned would drag the mean return down, so it is not counted.
    pub fn remove(&mut self, id: u64) {
        if let Some(agent) = self.agents.get_mut(&id) {
            agent.episode = None;
        }
        self.finish(id, Outcome::Interrupted, None, 0);
    }

    pub fn take_ready(&mut self) -> Vec<Segment> {
        self.ready = 0;
        self.left
            .drain(..)
            .chain(self.agents.values_mut().filter_map(|agent| agent.trail.cut()))
            .collect()
    }
}
