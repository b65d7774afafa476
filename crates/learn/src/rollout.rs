//! Many copies of an environment, played on every core to gather experience.
//!
//! Each copy has its own random stream, so what happens does not depend on the thread count.

use base::{error::Result, random::Random};
use nn::actions::ActionSpace;
use nn::inputs::Inputs;
use nn::kernel::Kernel;
use nn::network::{Activations, Network};
use rayon::prelude::*;

use crate::dispatch::Stop;
use crate::environment::{Action, Environment, Outcome};
use crate::experience::{Experience, Sample, Step, Trajectory};

pub const GAMES: usize = 128;
/// The steps that each game takes between updates.
const HORIZON: usize = 64;
pub const STEPS: u64 = (GAMES * HORIZON) as u64;
/// The games that one thread steps together.
const GROUP: usize = 8;

pub struct Rollout<E> {
    groups: Vec<Group<E>>,
    /// A trajectory for each game.
    pub experience: Experience,
}

struct Group<E> {
    players: Vec<(E, Random)>,
    kernel: Kernel,
    actions: ActionSpace,
    /// A row for each game.
    seen: Inputs,
    allowed: Vec<Vec<bool>>,
    activations: Activations,
    chances: Vec<f32>,
    draw: Vec<f32>,
    chosen: (Vec<u32>, Vec<f32>),
}

impl<E: Environment> Rollout<E> {
    /// Starts an episode in each of [`GAMES`] games.
    pub fn new(policy: &Network, games: Vec<E>, random: &mut Random) -> Result<Self> {
        assert_eq!(games.len(), GAMES);
        let (spaces, mut players) = (games[0].spaces(), Vec::new());
        for mut game in games {
            let mut random = random.fork();
            game.reset(&mut random)?;
            players.push((game, random));
        }
        let (mut players, actions) = (players.into_iter(), &spaces.actions);
        let group = |_| Group {
            players: players.by_ref().take(GROUP).collect(),
            kernel: Kernel::detect(),
            actions: actions.clone(),
            seen: Inputs::new(spaces.observation, GROUP),
            allowed: vec![vec![true; actions.logits()]; GROUP],
            activations: policy.activations(GROUP),
            chances: vec![0.0; actions.logits()],
            draw: vec![0.0; actions.draw_length()],
            chosen: Default::default(),
        };
        // With room for the last looks of a few episodes that are cut short.
        let trajectory = |_| Trajectory::with_capacity(&spaces, HORIZON + 4);
        let mut experience = Experience::new((0..GAMES).map(trajectory).collect());
        experience.samples = vec![Sample { source: 0, row: 0 }; GAMES * HORIZON];
        Ok(Self { groups: (0..GAMES / GROUP).map(group).collect(), experience })
    }

    pub fn players(&mut self) -> impl Iterator<Item = &mut (E, Random)> {
        self.groups.iter_mut().flat_map(|group| &mut group.players)
    }

    /// Plays [`STEPS`] steps, or fewer if told to stop, in which case the experience is not whole.
    pub fn collect(&mut self, policy: &Network, should_stop: Stop) -> Result<()> {
        let Experience { trajectories, samples, .. } = &mut self.experience;
        let shares =
            trajectories.par_chunks_mut(GROUP).zip(samples.par_chunks_mut(GROUP * HORIZON));
        let groups = self.groups.par_iter_mut().zip(shares).enumerate().with_max_len(1);
        groups.try_for_each(|(number, (group, (trajectories, samples)))| {
            trajectories.iter_mut().for_each(|trajectory| trajectory.truncate(0));
            let steps = samples.chunks_mut(GROUP).enumerate();
            for (step, samples) in steps.take_while(|_| !should_stop()) {
                for (game, sample) in samples.iter_mut().enumerate() {
                    let (source, row) = (number * GROUP + game, trajectories[game].steps.len());
                    *sample = Sample { source: source as u32, row: row as u32 };
                }
                group.step(policy, trajectories, step + 1 == HORIZON)?;
            }
            Ok(())
        })
    }
}

impl<E: Environment> Group<E> {
    fn step(
        &mut self,
        policy: &Network,
        trajectories: &mut [Trajectory],
        is_last: bool,
    ) -> Result<()> {
        let Self { players, actions, seen, allowed, draw, chosen: (discrete, continuous), .. } =
            self;
        for (row, (game, _)) in players.iter_mut().enumerate() {
            seen.write(row, |writer| game.observe(writer, &mut allowed[row]));
        }
        let outputs = policy.forward(self.kernel, seen, 0..GROUP, &mut self.activations);
        let games = players.iter_mut().zip(outputs.chunks_exact(actions.outputs()));
        for (row, ((game, random), outputs)) in games.enumerate() {
            actions.draw(outputs, &allowed[row], Some(random), &mut self.chances, draw);
            discrete.clear();
            continuous.clear();
            actions.deliver(draw, discrete, continuous);
            let (reward, outcome) = game.act(Action { discrete, continuous }, random)?;
            let step = Step { reward, outcome: Some(outcome), ..Step::default() };
            trajectories[row].record((seen, row), &allowed[row], draw, step);
            if outcome == Outcome::Interrupted || outcome == Outcome::Continues && is_last {
                seen.write(row, |writer| game.observe(writer, &mut allowed[row]));
                trajectories[row].record_last_look(Some((seen, row)));
            }
            if outcome != Outcome::Continues {
                game.reset(random)?;
            }
        }
        Ok(())
    }
}
