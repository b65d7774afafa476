//! Many copies of a game, played together to gather experience.
//!
//! Each copy has its own random stream, so what happens does not depend on the thread count.

use rayon::prelude::*;

use super::experience::{Decision, Experience, estimate_advantages};
use super::game::{Game, Outcome};
use super::ppo::Ppo;
use base::random::Random;
use nn::network::Activations;

pub const GAMES: usize = 128;
/// The steps that each game takes between updates.
const HORIZON: usize = 64;
pub const STEPS: u64 = (GAMES * HORIZON) as u64;
/// The games that one thread steps together.
const GROUP: usize = 8;

pub struct Rollout<G> {
    groups: Vec<Group<G>>,
    /// One for each group. Its row `step * GROUP + game` is that game's decision at that step.
    pub experience: Vec<Experience>,
}

struct Group<G> {
    players: Vec<(G, Random)>,
    policy: Activations,
    critic: Activations,
    probabilities: Vec<f32>,
    /// Holds an observation that is valued but not acted on.
    last_look: Experience,
}

impl<G: Game> Rollout<G> {
    /// Starts an episode in each of [`GAMES`] games.
    pub fn new(ppo: &Ppo, games: Vec<G>, random: &mut Random) -> Self {
        assert_eq!(games.len(), GAMES);
        let spaces = games[0].spaces();
        let mut players = games.into_iter().map(|mut game| {
            let mut random = random.fork();
            game.reset(&mut random);
            (game, random)
        });
        let group = |_| Group {
            players: players.by_ref().take(GROUP).collect(),
            policy: ppo.policy().activations(GROUP),
            critic: ppo.critic().activations(GROUP),
            probabilities: vec![0.0; spaces.actions.logits()],
            last_look: Experience::new(&spaces, 1),
        };
        let experience =
            (0..GAMES / GROUP).map(|_| Experience::new(&spaces, GROUP * HORIZON)).collect();
        Self { groups: (0..GAMES / GROUP).map(group).collect(), experience }
    }

    pub fn players(&mut self) -> impl Iterator<Item = &mut (G, Random)> {
        self.groups.iter_mut().flat_map(|group| &mut group.players)
    }

    /// Plays [`STEPS`] steps. `None` if `should_stop` cut that short, leaving the games midway.
    pub fn collect(&mut self, ppo: &Ppo, should_stop: &(impl Fn() -> bool + Sync)) -> Option<()> {
        let groups = self.groups.par_iter_mut().zip(&mut self.experience).with_max_len(1);
        groups.try_for_each(|(group, experience)| group.collect(ppo, experience, should_stop))
    }
}

impl<G: Game> Group<G> {
    fn collect(
        &mut self,
        ppo: &Ppo,
        experience: &mut Experience,
        should_stop: &impl Fn() -> bool,
    ) -> Option<()> {
        for step in 0..HORIZON {
            if should_stop() {
                return None;
            }
            self.step(ppo, experience, step);
        }
        for player in 0..GROUP {
            let backwards = experience.decisions[player..].iter_mut().step_by(GROUP).rev();
            estimate_advantages(backwards, ppo.settings.discount, ppo.settings.lambda);
        }
        Some(())
    }

    fn step(&mut self, ppo: &Ppo, experience: &mut Experience, step: usize) {
        let rows = step * GROUP..(step + 1) * GROUP;
        for (row, (game, _)) in rows.clone().zip(&mut self.players) {
            experience.observe(row, game);
        }
        let mut values = [0.0; GROUP];
        values.copy_from_slice(ppo.critic().forward(
            ppo.kernel,
            &experience.observations,
            rows.clone(),
            &mut self.critic,
        ));
        let logits = ppo.policy().forward(
            ppo.kernel,
            &experience.observations,
            rows.clone(),
            &mut self.policy,
        );
        let outputs = logits.chunks_exact(self.probabilities.len()).zip(values);
        for ((row, (game, random)), (logits, value)) in rows.zip(&mut self.players).zip(outputs) {
            if let Some(earlier) = row.checked_sub(GROUP).map(|row| &mut experience.decisions[row])
                && earlier.outcome == Outcome::Continues
            {
                earlier.next_value = value;
            }
            let (allowed, draw) = experience.action_mut(row);
            ppo.actions.draw(logits, allowed, Some(random), &mut self.probabilities, draw);
            let (reward, outcome) = game.act(draw[0] as usize, random);
            let mut decision = Decision { value, reward, outcome, ..Decision::BLANK };
            if outcome == Outcome::Interrupted
                || outcome == Outcome::Continues && step + 1 == HORIZON
            {
                self.last_look.observe(0, game);
                decision.next_value = ppo.critic().forward(
                    ppo.kernel,
                    &self.last_look.observations,
                    0..1,
                    &mut self.critic,
                )[0];
            }
            if outcome != Outcome::Continues {
                game.reset(random);
            }
            experience.decisions[row] = decision;
        }
    }
}
