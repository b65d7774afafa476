//! Tiny games that each test one ability of the learner.

use base::error::Result;
use base::random::Random;
use levelsmith_learn::environment::{Action, Environment, Outcome, Spaces};
use levelsmith_learn::learner::Learner;
use levelsmith_learn::ppo::Ppo;
use levelsmith_learn::rollout::{GAMES, Rollout};
use levelsmith_learn::settings::Settings;
use nn::actions::ActionSpace;
use nn::categorical::softmax;
use nn::inputs::{InputShape, Inputs, RowWriter};
use nn::kernel::Kernel;
use nn::network::Network;

const SHAPE: InputShape = InputShape { flags: 16, most_set: 1, numbers: 0 };

/// A game of up to 16 states and three actions, given as tables.
#[derive(Clone, Copy)]
struct Tabular {
    state: usize,
    starts: usize,
    allowed: fn(state: usize, action: usize) -> bool,
    /// Gives the next state, the reward and the outcome.
    rule: fn(state: usize, action: usize) -> (usize, f32, Outcome),
}

impl Tabular {
    fn new(starts: usize, rule: fn(usize, usize) -> (usize, f32, Outcome)) -> Self {
        Self { state: 0, starts, allowed: |_, _| true, rule }
    }

    fn learn(self, discount: f32, updates: usize) -> Ppo {
        let settings =
            Settings { hidden: vec![16], discount, learning_rate: 5e-3, ..Settings::default() };
        let mut ppo = Ppo::new(&self.spaces(), settings, Kernel::detect(), Random::new(1));
        let mut rollout =
            Rollout::new(ppo.policy(), vec![self; GAMES], &mut Random::new(2)).unwrap();
        for update in 0..updates {
            rollout.collect(ppo.policy(), &|| false).unwrap();
            ppo.update(&mut rollout.experience, update as f32 / updates as f32);
        }
        ppo
    }

    fn chances(self, ppo: &Ppo, state: usize) -> [f32; 3] {
        let (allowed, mut chances) =
            ([0, 1, 2].map(|action| (self.allowed)(state, action)), [0.0; 3]);
        softmax(&outputs(ppo.policy(), state), &allowed, &mut chances);
        chances
    }
}

impl Environment for Tabular {
    fn spaces(&self) -> Spaces {
        Spaces::new(SHAPE, ActionSpace::one_of(3))
    }

    fn reset(&mut self, random: &mut Random) -> Result<()> {
        self.state = random.below(self.starts);
        Ok(())
    }

    fn observe(&mut self, observation: &mut RowWriter, allowed: &mut [bool]) {
        observation.flag_if(true, self.state);
        (0..3).for_each(|action| allowed[action] = (self.allowed)(self.state, action));
    }

    fn act(&mut self, action: Action, _: &mut Random) -> Result<(f32, Outcome)> {
        let action = action.discrete[0] as usize;
        assert!((self.allowed)(self.state, action), "a masked action was taken");
        let (state, reward, outcome) = (self.rule)(self.state, action);
        self.state = state;
        Ok((reward, outcome))
    }
}

fn outputs(network: &Network, state: usize) -> Vec<f32> {
    let mut inputs = Inputs::new(SHAPE, 1);
    inputs.write(0, |writer| writer.flag_if(true, state));
    network.forward(Kernel::detect(), &inputs, 0..1, &mut network.activations(1)).to_vec()
}

#[test]
fn it_learns_the_action_that_each_observation_calls_for() {
    let game = Tabular::new(9, |state, action| (0, f32::from(action == state % 3), Outcome::Ended));
    let ppo = game.learn(0.9, 20);
    assert!((0..9).all(|state| game.chances(&ppo, state)[state % 3] > 0.95));
}

#[test]
fn it_takes_the_best_action_that_the_mask_allows() {
    let mut game = Tabular::new(2, |_, action| (0, action as f32, Outcome::Ended));
    game.allowed = |state, action| state == 0 || action != 2;
    let ppo = game.learn(0.9, 20);
    assert!(game.chances(&ppo, 0)[2] > 0.95 && game.chances(&ppo, 1)[1] > 0.95);
}

#[test]
fn it_gives_up_a_small_reward_now_for_a_large_one_later() {
    let game = Tabular::new(1, |state, action| match (state, action) {
        (0, 0) => (1, 0.0, Outcome::Continues),
        (0, _) => (0, 0.3, Outcome::Ended),
        (10, _) => (0, 1.0, Outcome::Ended),
        _ => (state + 1, 0.0, Outcome::Continues),
    });
    assert!(game.chances(&game.learn(0.99, 30), 0)[0] > 0.95);
    assert!(game.chances(&game.learn(0.5, 30), 0)[0] < 0.05, "a steep discount reverses that");
}

#[test]
fn an_ending_is_worth_its_reward_and_a_time_limit_what_would_follow() {
    let value = |rule| {
        let ppo = Tabular::new(1, rule).learn(0.5, 30);
        outputs(ppo.critic(), 0)[0]
    };
    assert!((value(|_, _| (0, 1.0, Outcome::Ended)) - 1.0).abs() < 0.02);
    assert!((value(|_, _| (0, 1.0, Outcome::Interrupted)) - 2.0).abs() < 0.02);
}

#[test]
fn a_time_limit_is_valued_where_it_struck_and_not_at_the_next_start() {
    // State 2 is worth 4, and is entered from state 0 only as time runs out.
    let game = Tabular::new(3, |state, _| match state {
        0 => (2, 0.0, Outcome::Interrupted),
        1 => (0, 0.0, Outcome::Ended),
        _ => (0, 4.0, Outcome::Ended),
    });
    let ppo = game.learn(0.5, 30);
    assert!((outputs(ppo.critic(), 0)[0] - 2.0).abs() < 0.05);
}

#[test]
fn it_keeps_equal_choices_open() {
    let game = Tabular::new(1, |_, action| (0, f32::from(action != 0), Outcome::Ended));
    let chances = game.chances(&game.learn(0.9, 20), 0);
    assert!(chances[1] > 0.3 && chances[2] > 0.3 && chances[0] < 0.05, "{chances:?}");
}
