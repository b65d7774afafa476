//! One seed's way to a level, a decision at a time, so that many can share each call to a network.

use super::nearest::Nearest;
use super::policy::{Player, TilePolicy};
use super::{GenerateOptions, Generated, Origin, search};
use crate::editing::TileGame;
use base::error::Result;
use base::random::Random;
use learn::game::{Game, Outcome};
use level::draft::History;
use level::problem::Problem;

/// Attempts by the policy before search repairs the nearest of them. Long ones are not repeated as often.
const MAX_ATTEMPTS: u32 = 8;
const RETRY_WORK: u64 = 1_500_000;

pub struct Job<'a> {
    pub player: Player,
    pub game: TileGame,
    policy: &'a TilePolicy,
    /// The work of a decision, counted as cells visited.
    decision_work: u64,
    seed: u64,
    random: Random,
    nearest: Nearest,
    attempts: u32,
    budget: u64,
    is_raw: bool,
}

impl<'a> Job<'a> {
    pub fn new(
        policy: &'a TilePolicy,
        problem: &Problem,
        seed: u64,
        options: &GenerateOptions,
        history: Option<History>,
    ) -> Result<Self> {
        let (mut game, mut random) = (policy.game(problem)?, Random::new(seed));
        game.draft.history = history;
        game.hurry();
        game.reset(&mut random);
        Ok(Self {
            player: policy.player(&game),
            decision_work: 150 * policy.slowness(&game) as u64,
            game,
            policy,
            seed,
            random,
            nearest: Nearest::new(),
            attempts: 1,
            budget: options.budget(problem),
            is_raw: options.raw,
        })
    }

    /// One decision by the built-in runtime. Returns whether the policy has more to decide.
    pub fn decide(&mut self) -> bool {
        self.player.think(&self.policy.model.network, &mut self.game);
        self.advance()
    }

    /// Acts on the logits that the player holds. Returns whether the policy has more to decide.
    pub fn advance(&mut self) -> bool {
        let outcome = self.player.act(&mut self.game, &mut self.random);
        let draft = &mut self.game.draft;
        draft.meter.work += self.decision_work;
        // The first attempt is the same whether raw or not; half the work is left for repair.
        if outcome == Outcome::Continues && draft.meter.work < self.budget / 2 {
            return true;
        }
        draft.measure();
        self.nearest.consider(draft, Origin::Policy);
        let tries_again = !self.is_raw
            && !self.nearest.is_valid()
            && self.attempts < MAX_ATTEMPTS
            && draft.meter.work < RETRY_WORK.min(self.budget / 2);
        if tries_again {
            self.attempts += 1;
            self.game.reset(&mut self.random);
        }
        tries_again
    }

    pub fn finish(mut self) -> (Generated, Option<History>) {
        let draft = &mut self.game.draft;
        if !self.is_raw && !self.nearest.is_valid() {
            search::run(draft, &mut self.nearest, &mut self.random, self.budget);
        }
        self.nearest.finish(draft, self.seed, self.attempts)
    }
}
