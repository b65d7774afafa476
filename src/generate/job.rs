//! One seed's way to a level, a decision at a time, so that many can share each call to a network.

use super::nearest::Nearest;
use super::policy::{Player, TilePolicy};
use super::{GenerateOptions, Generated, Origin, search};
use crate::error::Result;
use crate::learn::game::{Game, Outcome};
use crate::level::draft::History;
use crate::level::problem::Problem;
use crate::random::Random;

/// Attempts by the policy before search repairs the nearest of them.
const MAX_ATTEMPTS: u32 = 8;

pub struct Job<'a> {
    pub player: Player<'a>,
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
        let (mut player, mut random) = (policy.player(problem)?, Random::new(seed));
        player.game.draft.history = history;
        player.game.reset(&mut random);
        let nearest = Nearest::new(seed, problem);
        Ok(Self {
            player,
            random,
            nearest,
            attempts: 1,
            budget: options.budget(),
            is_raw: options.raw,
        })
    }

    /// One decision by the built-in runtime. Returns whether the policy has more to decide.
    pub fn decide(&mut self) -> bool {
        self.player.think();
        self.advance()
    }

    /// Acts on the logits that the player holds. Returns whether the policy has more to decide.
    pub fn advance(&mut self) -> bool {
        let outcome = self.player.act(&mut self.random);
        let draft = &mut self.player.game.draft;
        // The first attempt is the same whether raw or not; half the work is left for repair.
        let has_work_left = draft.meter.work < self.budget / 2;
        if outcome == Outcome::Continues && has_work_left {
            return true;
        }
        draft.measure();
        self.nearest.consider(draft, Origin::Policy);
        let tries_again = !self.is_raw
            && !self.nearest.is_valid()
            && self.attempts < MAX_ATTEMPTS
            && has_work_left;
        if tries_again {
            self.attempts += 1;
            self.player.game.reset(&mut self.random);
        }
        tries_again
    }

    pub fn finish(mut self) -> (Generated, Option<History>) {
        if !self.is_raw && !self.nearest.is_valid() {
            search::run(
                &mut self.player.game.draft,
                &mut self.nearest,
                &mut self.random,
                self.budget,
            );
        }
        self.nearest.finish(self.attempts)
    }
}
