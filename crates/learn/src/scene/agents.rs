//! A role's agents: their episodes, their rewards, and which decisions are ready to learn from.

use std::collections::{BTreeMap, VecDeque};

use base::error::{Error, Result};
use nn::inputs::Inputs;
use serde::{Deserialize, Serialize};

use super::description::RolePlan;
use super::dials::Steering;
use super::episodes::{Episode, Episodes, Player};
use super::pending::Pending;
use crate::environment::{Outcome, Spaces};
use crate::experience::{Step, Trajectory};

#[derive(Clone, Serialize, Deserialize)]
struct Agent {
    pending: Pending,
    episode: Option<Episode>,
    /// Episodes that are over, but may yet be credited.
    over: VecDeque<Episode>,
    /// With sticky actions, the draw that was last carried out in this episode.
    applied: Vec<f32>,
}

impl Agent {
    /// Closes all but the last `keep` decisions, and returns how many that was.
    fn close(&mut self, keep: usize, episodes: &mut Episodes) -> usize {
        let closed = self.pending.close(keep);
        let oldest_open = self.pending.oldest_open().unwrap_or(u64::MAX);
        while let Some(episode) = self.over.pop_front_if(|episode| episode.number < oldest_open) {
            episodes.finish(episode);
        }
        closed
    }
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Agents {
    /// In order, so that a run is repeatable.
    by_id: BTreeMap<u64, Agent>,
    /// The decisions of agents that have left, still to be learnt from.
    left: Vec<Trajectory>,
    pub episodes: Episodes,
    /// Decisions made, and so the last ticket.
    pub decisions: u64,
    /// Closed decisions that have not been taken.
    pub ready: usize,
}

impl Agents {
    pub fn len(&self) -> usize {
        self.by_id.len()
    }

    pub fn ids(&self) -> Vec<u64> {
        self.by_id.keys().copied().collect()
    }

    pub fn episode_of(&self, id: u64) -> Option<Episode> {
        self.by_id.get(&id)?.episode
    }

    /// Those of the episodes that have begun, and have not been counted.
    pub fn players(&self) -> impl Iterator<Item = Player> {
        let open = self.by_id.values().flat_map(|agent| agent.episode.iter().chain(&agent.over));
        open.filter_map(|episode| episode.player).chain(self.episodes.results.iter().map(|it| it.0))
    }

    /// Records a decision, whose row `write` adds, and returns its ticket. If it begins an episode, that
    /// gets the `player` and the `steering`.
    pub fn record(
        &mut self,
        id: u64,
        (player, steering): (Option<Player>, Option<Steering>),
        (plan, spaces): (&RolePlan, &Spaces),
        write: impl FnOnce(&mut Trajectory, Step),
    ) -> u64 {
        let agent = self.by_id.entry(id).or_insert_with(|| Agent {
            pending: Pending::new(spaces),
            episode: None,
            over: VecDeque::new(),
            applied: Vec::new(),
        });
        let episode = agent.episode.get_or_insert_with(|| self.episodes.begin(player, steering));
        episode.length += 1;
        self.decisions += 1;
        write(agent.pending.begin_decision(), Step::new(self.decisions, episode.number));
        let keep = (plan.credit_delay + 1).max(plan.held_back().min(episode.length as usize));
        self.ready += agent.close(keep, &mut self.episodes);
        self.decisions
    }

    /// Replaces `draw` with the agent's last action if that `sticks`, and remembers the result.
    pub fn apply(&mut self, id: u64, draw: &mut Vec<f32>, sticks: impl FnOnce(&[f32]) -> bool) {
        let Some(Agent { applied, .. }) = self.by_id.get_mut(&id) else { return };
        if !applied.is_empty() && sticks(applied) {
            draw.clone_from(applied);
        }
        applied.clone_from(draw);
    }

    pub fn check_credit(&mut self, id: u64, ticket: u64) -> Result<()> {
        let cause = match self.by_id.get_mut(&id).and_then(|agent| agent.pending.find(ticket)) {
            Some(_) => return Ok(()),
            None if ticket == 0 => "it has no episode under way. Reward it after it decides, and before its episode ends".to_owned(),
            None => format!("ticket {ticket} is not one of its open decisions. Check whose it is, credit it sooner, or raise \"credit_delay\""),
        };
        Err(Error::argument(format!("agent {id}: {cause}.")))
    }

    /// Does nothing unless [`Agents::check_credit`] would pass.
    pub fn credit(&mut self, id: u64, ticket: u64, reward: f32) {
        let Some((step, episode)) = self.open_decision(id, ticket) else { return };
        step.reward = (step.reward + reward).clamp(f32::MIN, f32::MAX);
        episode.into_iter().for_each(|episode| episode.total += f64::from(reward));
    }

    /// That of the episode in which a decision was made.
    pub fn steering(&mut self, id: u64, ticket: u64) -> Option<&mut Steering> {
        self.open_decision(id, ticket)?.1?.steering.as_mut()
    }

    fn open_decision(&mut self, id: u64, ticket: u64) -> Option<(&mut Step, Option<&mut Episode>)> {
        let Agent { pending, episode, over, .. } = self.by_id.get_mut(&id)?;
        let step = pending.find(ticket)?;
        let episode = episode.iter_mut().chain(over).find(|it| it.number == step.episode);
        Some((step, episode))
    }

    /// Ends an agent's episode, if it has one, and leaves its last `keep` decisions open. An agent
    /// with none open is forgotten.
    pub fn finish(
        &mut self,
        id: u64,
        outcome: Outcome,
        last_look: Option<(&Inputs, usize)>,
        keep: usize,
        spaces: &Spaces,
    ) {
        let Some(agent) = self.by_id.get_mut(&id) else { return };
        agent.pending.finish(outcome, last_look);
        agent.applied.clear();
        agent.over.extend(agent.episode.take());
        self.ready += agent.close(keep, &mut self.episodes);
        if agent.pending.oldest_open().is_none() {
            self.left.extend(agent.pending.cut(spaces));
            self.by_id.remove(&id);
        }
    }

    /// An episode that is abandoned would drag the mean return down, so it is not counted.
    pub fn remove(&mut self, id: u64, spaces: &Spaces) {
        if let Some(agent) = self.by_id.get_mut(&id) {
            agent.episode = None;
        }
        self.finish(id, Outcome::Interrupted, None, 0, spaces);
    }

    pub fn take_ready(&mut self, spaces: &Spaces) -> Vec<Trajectory> {
        self.ready = 0;
        let closed = self.by_id.values_mut().filter_map(|agent| agent.pending.cut(spaces));
        self.left.drain(..).chain(closed).collect()
    }
}
