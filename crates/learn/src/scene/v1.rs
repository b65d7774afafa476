//! A scene's checkpoint in version 1. These types must never change; [`crate::v1`] says why.

use std::collections::BTreeMap;

use base::error::Result;
use nn::actions::ActionSpace as LiveActionSpace;
use nn::inputs::{InputShape, Inputs};
use serde::{Serialize, Serializer, ser::Error};

use crate::checkpoint;
use crate::environment::{self, Spaces};
use crate::experience::{Step, Trajectory};
use crate::v1::{Learner, Population, Random, Settings, read};

crate::frozen! {
    struct Observation { name: String, shape: Vec<usize> }
    struct ActionSpace { branches: Vec<usize>, continuous: usize }
    struct Role { name: String, observations: Vec<Observation>, actions: ActionSpace }
    struct Auxiliary { name: String, values: Vec<f32> }
    struct Signal { name: String, weights: Vec<(usize, f32)>, aim: Vec<f32> }
    struct Variety { buffer: usize, kinds: usize, reward: f32 }
    struct Ghost { chance: f32, reward: f32 }
    struct Adversary {
        auxiliary: Vec<Auxiliary>, signals: Vec<Signal>, sticky: f32, variety: Option<Variety>,
        ghost: Option<Ghost>,
    }
    struct RolePlan {
        role: Role, is_normalised: bool, credit_delay: usize, update_every: usize,
        steps: Option<u64>, settings: Settings, adversary: Adversary,
    }

    enum Outcome { Continues, Ended, Interrupted }
    struct Mark { ticket: u64, episode: u64, reward: f32, outcome: Option<Outcome> }
    struct Pending { trajectory: Segment, closed: usize, open: usize }
    struct Player { generation: u64, individual: usize }
    struct Steering { inputs: [f32; 8], totals: [f32; 8], is_judged: bool }
    struct Episode {
        number: u64, player: Option<Player>, steering: Option<Steering>, total: f64, length: u64,
    }
    struct Episodes {
        begun: u64, finished: u64, latest: Vec<Episode>, results: Vec<(Player, f64)>,
        steered: Vec<Steering>,
    }
    struct Agent { pending: Pending, episode: Option<Episode>, over: Vec<Episode>, applied: Vec<f32> }
    struct Agents {
        by_id: BTreeMap<u64, Agent>, left: Vec<Segment>, episodes: Episodes, decisions: u64,
        ready: usize,
    }

    struct Breeder { population: Population, results: Vec<(usize, f64)> }
    struct Scaling { means: Vec<f32>, factors: Vec<f32> }
    struct Weights { parameters: Vec<f32>, scaling: Option<Scaling> }
    struct Moments { count: f64, means: Vec<f64>, squares: Vec<f64> }
    struct Knot { means: (f32, f32), miss: f32, learnt: f32 }
    struct Dials { held: BTreeMap<u64, [f32; 8]>, knots: [[Knot; 5]; 8] }
    struct Statistics { entropy: f32, divergence: f32, clipped_share: f32, explained_variance: f32 }
    struct Actor {
        agents: Agents, breeder: Option<Breeder>, latest: Weights, best: Option<(f64, Weights)>,
        moments: Moments, random: Random, dials: Dials, transitions: Vec<Vec<f32>>,
        forced: Option<bool>, is_learning: bool, learnt: u64, dropped: u64, updates: u64,
        health: Statistics,
    }
    struct ReturnSize { count: f64, squares: f64 }
    struct Turn { phase: usize, steps: u64 }
    struct Scene { roles: Vec<(RolePlan, Actor, (Learner, ReturnSize))>, turn: Turn }
}

/// A scene's description, which version 1 held as text.
#[derive(serde::Deserialize)]
pub struct Description(String);

impl Serialize for Description {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        super::description::parse(self.0.as_bytes())
            .map_err(S::Error::custom)?
            .serialize(serializer)
    }
}

/// An agent's decisions. Each row is an observation, a mask and a draw, whose lengths only its role knows.
#[derive(serde::Deserialize)]
struct Segment {
    marks: Vec<Mark>,
    rows: Vec<f32>,
    #[serde(skip)]
    migrated: Option<Trajectory>,
}

impl Serialize for Segment {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.migrated.serialize(serializer)
    }
}

impl Segment {
    fn migrate(&mut self, spaces: &Spaces) -> Option<()> {
        let (mut trajectory, mut rows) = (Trajectory::with_capacity(spaces, 0), &self.rows[..]);
        for &Mark { ticket, episode, reward, ref outcome } in &self.marks {
            let observation = rows.split_off(..spaces.observation.numbers)?;
            let mask = rows.split_off(..spaces.actions.logits())?;
            let draw = rows.split_off(..spaces.actions.draw_length())?;
            let mut seen = Inputs::new(spaces.observation, 1);
            seen.numbers_mut(0..1).copy_from_slice(observation);
            let outcome = outcome.as_ref().map(|outcome| match outcome {
                Outcome::Continues => environment::Outcome::Continues,
                Outcome::Ended => environment::Outcome::Ended,
                Outcome::Interrupted => environment::Outcome::Interrupted,
            });
            let step = Step { reward, outcome, ..Step::new(ticket, episode) };
            let allowed = Vec::from_iter(mask.iter().map(|&it| it != 0.0));
            trajectory.record((&seen, 0), &allowed, draw, step);
        }
        self.migrated = Some(trajectory);
        Some(())
    }
}

/// A scene's own checkpoint, or the rest of a run's after its record.
pub fn migrate(body: &[u8]) -> Result<Vec<u8>> {
    let mut scene: Scene = read(body)?.0;
    for (RolePlan { role, .. }, Actor { agents, .. }, _) in &mut scene.roles {
        let inputs = role.observations.iter().map(|it| it.shape.iter().product::<usize>()).sum();
        let (branches, continuous) = (role.actions.branches.clone(), role.actions.continuous);
        let spaces =
            Spaces::new(InputShape::of_numbers(inputs), LiveActionSpace { branches, continuous });
        let open = agents.by_id.values_mut().map(|agent| &mut agent.pending.trajectory);
        let migrated = open.chain(&mut agents.left).try_for_each(|it| it.migrate(&spaces));
        migrated.ok_or_else(checkpoint::damaged)?;
    }
    checkpoint::body(&scene)
}
