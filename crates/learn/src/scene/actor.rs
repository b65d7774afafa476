//! One role as the host's thread sees it: it decides with the latest policy, and records.

use std::{collections::BTreeMap, sync::Arc};

use base::error::{Error, Result};
use base::random::Random;
use model::policy::{check_finite, check_length, check_masks};
use model::{GREEDY_KEY, Model, ROLE_KEY, STICKY_KEY};
use nn::inputs::Inputs;
use nn::kernel::Kernel;
use nn::network::{Activations, Network};
use nn::scaling::{Moments, Scaling, prepare};
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::agents::Agents;
use super::breeder::Breeder;
use super::description::RolePlan;
use super::dials::{Dials, Steering};
use super::options::{Decisions, RoleStatistics};
use super::variety::Transitions;
use crate::environment::{Outcome, Spaces};
use crate::experience::Trajectory;
use crate::learner::Statistics;
use crate::settings::Algorithm;

/// Agents that go through the network together.
const ROWS: usize = 64;

/// A policy's weights, with the scaling that goes with them.
#[derive(Clone, Serialize, Deserialize)]
struct Weights {
    parameters: Vec<f32>,
    scaling: Option<Scaling>,
}

/// All of an actor that a checkpoint holds.
#[derive(Clone, Serialize, Deserialize)]
pub struct ActorState {
    pub agents: Agents,
    /// `None` unless the role evolves.
    pub breeder: Option<Breeder>,
    latest: Weights,
    /// The highest mean return so far, and what earned it.
    best: Option<(f64, Weights)>,
    moments: Moments,
    pub random: Random,
    pub dials: Dials,
    pub transitions: Transitions,
    /// Set by the host, over the schedule.
    pub forced: Option<bool>,
    pub is_learning: bool,
    /// The decisions that updates have been given, and those dropped because they fell behind.
    pub learnt: u64,
    pub dropped: u64,
    updates: u64,
    pub health: Statistics,
}

#[derive(Clone)]
pub struct Actor {
    pub plan: Arc<RolePlan>,
    pub spaces: Spaces,
    pub state: ActorState,
    /// Holds `state.latest`.
    network: Network,
}

/// Room for one role's decisions.
pub struct Scratch {
    kernel: Kernel,
    inputs: Inputs,
    activations: Activations,
    all_allowed: Vec<bool>,
    chances: Vec<f32>,
    /// DQN's values, as logits to explore by.
    tempered: Vec<f32>,
    draw: Vec<f32>,
    sorted: Vec<u64>,
    /// For a role with auxiliary inputs: each agent's, and the observations that end with them.
    steerings: Vec<Steering>,
    joined: Vec<f32>,
}

impl ActorState {
    /// Each agent's observations, followed by any auxiliary inputs of its episode, or of the next.
    fn join<'a>(
        &mut self,
        plan: &RolePlan,
        agents: &[u64],
        observations: &'a [f32],
        (steerings, joined): (&mut Vec<Steering>, &'a mut Vec<f32>),
    ) -> &'a [f32] {
        let count = plan.adversary.auxiliary.len();
        if count == 0 {
            return observations;
        }
        steerings.clear();
        joined.clear();
        for (&agent, seen) in agents.iter().zip(observations.chunks(plan.observed())) {
            let present = self.agents.episode_of(agent).and_then(|episode| episode.steering);
            let steering = present
                .unwrap_or_else(|| self.dials.draw(&plan.adversary, agent, &mut self.random));
            joined.extend(seen.iter().chain(&steering.inputs[..count]));
            steerings.push(steering);
        }
        joined
    }
}

impl Actor {
    pub fn new(plan: Arc<RolePlan>, network: Network, mut random: Random) -> Self {
        let inputs = plan.inputs();
        let unscaled = || Scaling { means: vec![0.0; inputs], factors: vec![1.0; inputs] };
        let scaling = plan.is_normalised.then(unscaled);
        let state = ActorState {
            agents: Agents::default(),
            breeder: plan.settings.algorithm.evolves().then(|| Breeder::new(&plan, random.fork())),
            latest: Weights { parameters: network.parameters.to_vec(), scaling },
            best: None,
            moments: Moments::new(inputs),
            random,
            dials: Dials::default(),
            transitions: Transitions::default(),
            forced: None,
            is_learning: true,
            learnt: 0,
            dropped: 0,
            updates: 0,
            health: Statistics::default(),
        };
        Self { spaces: plan.spaces(), plan, state, network }
    }

    pub fn scratch(&self) -> Scratch {
        let spaces = &self.spaces;
        Scratch {
            kernel: Kernel::detect().fused(),
            inputs: Inputs::new(spaces.observation, ROWS),
            activations: self.network.activations(ROWS),
            all_allowed: vec![true; spaces.actions.logits()],
            chances: vec![0.0; spaces.actions.logits()],
            tempered: Vec::new(),
            draw: vec![0.0; spaces.actions.draw_length()],
            sorted: Vec::new(),
            steerings: Vec::new(),
            joined: Vec::new(),
        }
    }

    /// `None` if the state is of another shape.
    pub fn restore(&mut self, state: ActorState) -> Option<()> {
        let fits = |weights: &Weights| weights.parameters.len() == self.network.parameters.len();
        let fits = fits(&state.latest) && state.best.iter().all(|best| fits(&best.1));
        let fits = fits
            && match (&state.breeder, &self.state.breeder) {
                (Some(saved), Some(own)) => saved.fits(own),
                (saved, own) => saved.is_none() && own.is_none(),
            };
        (fits && state.moments.fits(self.plan.inputs())).then(|| {
            self.network.parameters.copy_from_slice(&state.latest.parameters);
            self.state = state;
        })
    }

    fn check_observations(&self, agents: &[u64], observations: &[f32]) -> Result<()> {
        check_length("observations", observations.len(), agents.len(), self.plan.observed())?;
        check_finite("observation", observations, self.plan.observed(), |place| agents[place])
    }

    /// Changes nothing unless all of the input is good.
    pub fn decide(
        &mut self,
        scratch: &mut Scratch,
        agents: &[u64],
        observations: &[f32],
        allowed: &[bool],
        decisions: &mut Decisions,
    ) -> Result<()> {
        let (actions, width) = (&self.plan.role.actions, self.plan.inputs());
        let logits = actions.logits();
        self.check_observations(agents, observations)?;
        if !allowed.is_empty() {
            check_length("masks", allowed.len(), agents.len(), logits)?;
            check_masks(allowed, &actions.branches, |place| agents[place])?;
        }
        agents.clone_into(&mut scratch.sorted);
        scratch.sorted.sort_unstable();
        if let Some([id, _]) = scratch.sorted.windows(2).find(|pair| pair[0] == pair[1]) {
            let message = format!("agent {id} is listed twice. Give each agent its own id.");
            return Err(Error::argument(message));
        }

        let room = (&mut scratch.steerings, &mut scratch.joined);
        let observations = self.state.join(&self.plan, agents, observations, room);
        let mut steerings = scratch.steerings.iter().copied();
        let sticky = self.plan.adversary.sticky;
        let ActorState {
            agents: known, latest, moments, random, is_learning, breeder, learnt, ..
        } = &mut self.state;
        let (settings, learnt) = (&self.plan.settings, *learnt);
        let explores = settings.algorithm == Algorithm::Dqn && *is_learning;
        if let Some(scaling) = latest.scaling.as_mut().filter(|_| *is_learning) {
            moments.add(observations);
            moments.write_to(scaling);
        }
        decisions.clear();
        let mut masks = allowed.chunks(logits.max(1));
        // In evolution each agent has a network of its own.
        let breeder = breeder.as_ref().filter(|_| *is_learning);
        let together = if breeder.is_some() { 1 } else { ROWS };
        let groups = agents.chunks(together).zip(observations.chunks(together * width));
        for (agents, observations) in groups {
            let player = breeder.and_then(|breeder| {
                let player = known
                    .episode_of(agents[0])
                    .map_or_else(|| breeder.next_player(&self.plan, known), |it| it.player);
                self.network.parameters.copy_from_slice(breeder.genes(player));
                player
            });
            let rows = 0..agents.len();
            let Scratch { kernel, inputs, activations, tempered, chances, draw, .. } = scratch;
            let prepared = inputs.numbers_mut(rows.clone());
            prepare(*kernel, latest.scaling.as_ref(), observations, prepared);
            let outputs = self.network.forward(*kernel, inputs, rows, activations);
            let outputs = outputs.chunks_exact(self.network.outputs());
            for (row, (&agent, outputs)) in agents.iter().zip(outputs).enumerate() {
                let allowed = masks.next().unwrap_or(&scratch.all_allowed);
                let sharpness =
                    explores.then(|| settings.values.sharpness(learnt, random)).flatten();
                tempered.clear();
                if let Some(by) = sharpness {
                    tempered.extend(outputs.iter().map(|it| it * by));
                }
                let logits = sharpness.map_or(outputs, |_| tempered);
                let samples = !settings.is_greedy() || sharpness.is_some();
                actions.draw(logits, allowed, samples.then_some(&mut *random), chances, draw);
                let write =
                    |to: &mut Trajectory, step| to.record((inputs, row), allowed, draw, step);
                let (start, role) = ((player, steerings.next()), (&*self.plan, &self.spaces));
                decisions.tickets.push(known.record(agent, start, role, write));
                if sticky > 0.0 {
                    // A choice that has since been masked does not stick.
                    let is_allowed = |draw: &[f32]| {
                        let mut choices = actions.spans().zip(draw);
                        choices.all(|(span, &choice)| allowed[span.start + choice as usize])
                    };
                    known.apply(agent, draw, |last| is_allowed(last) && random.chance(sticky));
                }
                actions.deliver(draw, &mut decisions.discrete, &mut decisions.continuous);
            }
        }
        self.count_episodes();
        Ok(())
    }

    pub fn remove(&mut self, agent: u64) {
        self.state.agents.remove(agent, &self.spaces);
        self.state.dials.held.remove(&agent);
    }

    fn count_episodes(&mut self) {
        let ActorState { agents: known, dials, is_learning, .. } = &mut self.state;
        for episode in known.episodes.steered.drain(..) {
            dials.judge(&self.plan.adversary, &episode, *is_learning);
        }
        self.breed();
    }

    /// In evolution, counts the episodes that are over, and takes up each generation's champion.
    fn breed(&mut self) {
        let ActorState { agents, breeder, latest, best, updates, is_learning, .. } =
            &mut self.state;
        let Some(breeder) = breeder else { return };
        for (player, total) in agents.episodes.results.drain(..).filter(|_| *is_learning) {
            if breeder.count(&self.plan, player, total) {
                let fitness = f64::from(breeder.population.fitness.best);
                latest.parameters.copy_from_slice(breeder.population.champion());
                *best =
                    best.take().filter(|best| best.0 > fitness).or(Some((fitness, latest.clone())));
                *updates += 1;
            }
        }
        self.network.parameters.copy_from_slice(&latest.parameters);
    }

    /// Changes nothing unless all of the input is good.
    pub fn reward(&mut self, agents: &[u64], rewards: &[f32], tickets: &[u64]) -> Result<()> {
        check_length("rewards", rewards.len(), agents.len(), 1)?;
        check_length("tickets", tickets.len(), agents.len(), usize::from(!tickets.is_empty()))?;
        if let Some(place) = rewards.iter().position(|reward| !reward.is_finite()) {
            let (agent, reward) = (agents[place], rewards[place]);
            return Err(Error::argument(format!(
                "agent {agent}: reward {place} is {reward}. Give finite numbers."
            )));
        }
        let credits =
            || agents.iter().copied().zip(tickets.iter().copied().chain(std::iter::repeat(0)));
        credits().try_for_each(|(agent, ticket)| self.state.agents.check_credit(agent, ticket))?;
        credits()
            .zip(rewards)
            .for_each(|((agent, ticket), &reward)| self.state.agents.credit(agent, ticket, reward));
        Ok(())
    }

    /// `observations` may be empty.
    pub fn finish(
        &mut self,
        Scratch { kernel, inputs, steerings, joined, .. }: &mut Scratch,
        agents: &[u64],
        outcome: Outcome,
        observations: &[f32],
    ) -> Result<()> {
        if !observations.is_empty() {
            self.check_observations(agents, observations)?;
        }
        let observations = self.state.join(&self.plan, agents, observations, (steerings, joined));
        let mut looks = observations.chunks(self.plan.inputs());
        for &agent in agents {
            let look = looks.next().map(|seen| {
                let scaling = self.state.latest.scaling.as_ref();
                prepare(*kernel, scaling, seen, inputs.numbers_mut(0..1));
                (&*inputs, 0)
            });
            self.state.agents.finish(agent, outcome, look, self.plan.credit_delay, &self.spaces);
        }
        self.count_episodes();
        Ok(())
    }

    /// Takes up the result of an update, first noting whether the old policy was the best yet.
    pub fn install(&mut self, parameters: Vec<f32>, health: Statistics) {
        self.state.best = self.best().map(|(score, weights)| (score, weights.clone()));
        self.network.parameters.copy_from_slice(&parameters);
        let state = &mut self.state;
        (state.latest.parameters, state.health) = (parameters, health);
        state.updates += 1;
    }

    /// The highest mean return at any update or now, and the policy that earned it.
    fn best(&self) -> Option<(f64, &Weights)> {
        let ActorState { agents: known, best, latest, breeder, .. } = &self.state;
        let now = (known.episodes.are_many() && breeder.is_none())
            .then(|| (known.episodes.mean(|episode| episode.total), latest));
        let earlier = best.iter().map(|(score, weights)| (*score, weights));
        earlier.chain(now).max_by(|a, b| a.0.total_cmp(&b.0))
    }

    pub fn export(&self, best: bool) -> Vec<u8> {
        let weights = self.best().filter(|_| best).map_or(&self.state.latest, |best| best.1);
        let mut network = self.network.clone();
        network.parameters.copy_from_slice(&weights.parameters);
        let mut metadata =
            BTreeMap::from([(ROLE_KEY.to_owned(), json!(self.plan.role).to_string())]);
        if self.plan.settings.is_greedy() {
            metadata.insert(GREEDY_KEY.to_owned(), "true".to_owned());
        }
        if self.plan.adversary.sticky > 0.0 {
            metadata.insert(STICKY_KEY.to_owned(), self.plan.adversary.sticky.to_string());
        }
        Model { network, scaling: weights.scaling.clone(), metadata }.to_bytes()
    }

    pub fn statistics(&self) -> RoleStatistics {
        let ActorState { agents: known, health, .. } = &self.state;
        RoleStatistics {
            decisions: known.decisions,
            episodes: known.episodes.finished,
            updates: self.state.updates,
            dropped: self.state.dropped,
            agents: known.len(),
            is_learning: self.state.is_learning,
            mean_return: known.episodes.mean(|episode| episode.total),
            mean_length: known.episodes.mean(|episode| episode.length as f64),
            best_return: self.best().map_or(f64::NAN, |best| best.0),
            entropy: health.entropy,
            divergence: health.divergence,
            clipped_share: health.clipped_share,
            explained_variance: health.explained_variance,
        }
    }
}
