//! A C host against the same game built in, and what a worker costs the calling thread.
//!
//! The built-in game is played as the tile games are: on every core, with no hooks in between.

use std::process::Command;
use std::time::Instant;

use base::error::Result;
use base::random::Random;
use learn::environment::{Action, Environment, Outcome, Spaces};
use learn::learner::Learner;
use learn::ppo::Ppo;
use learn::rollout::{GAMES, Rollout, STEPS};
use learn::settings::Settings;
use nn::actions::ActionSpace;
use nn::inputs::{InputShape, RowWriter};
use nn::kernel::Kernel;

const UPDATES: u64 = 100;
const HOST: &str = "target/release/hooks-bench";

/// The same physics as `examples/hooks/cartpole.h`.
#[derive(Clone, Default)]
struct Cart {
    state: [f32; 4],
    age: u32,
}

impl Environment for Cart {
    fn spaces(&self) -> Spaces {
        Spaces::new(InputShape::of_numbers(4), ActionSpace::one_of(2))
    }

    fn reset(&mut self, random: &mut Random) -> Result<()> {
        *self = Self { state: [(); 4].map(|()| 0.1 * random.unit() - 0.05), age: 0 };
        Ok(())
    }

    fn observe(&mut self, observation: &mut RowWriter, _: &mut [bool]) {
        self.state.into_iter().for_each(|value| observation.number(value));
    }

    fn act(&mut self, action: Action, _: &mut Random) -> Result<(f32, Outcome)> {
        let [_, speed, angle, spin] = self.state;
        let (sine, cosine) = angle.sin_cos();
        let drive = (20.0 * action.discrete[0] as f32 - 10.0 + 0.05 * spin * spin * sine) / 1.1;
        let turning =
            (9.8 * sine - cosine * drive) / (0.5 * (4.0 / 3.0 - 0.1 * cosine * cosine / 1.1));
        let rates = [speed, drive - 0.05 * turning * cosine / 1.1, spin, turning];
        self.state.iter_mut().zip(rates).for_each(|(value, rate)| *value += 0.02 * rate);
        self.age += 1;
        let has_fallen = self.state[0].abs() > 2.4 || self.state[2].abs() > 0.20944;
        let late = if self.age == 500 { Outcome::Interrupted } else { Outcome::Continues };
        Ok((0.01, if has_fallen { Outcome::Ended } else { late }))
    }
}

fn built_in() -> f64 {
    let mut ppo =
        Ppo::new(&Cart::default().spaces(), Settings::default(), Kernel::detect(), Random::new(0));
    let mut rollout =
        Rollout::new(ppo.policy(), vec![Cart::default(); GAMES], &mut Random::new(1)).unwrap();
    let start = Instant::now();
    rayon::scope(|_| {
        for _ in 0..UPDATES {
            rollout.collect(ppo.policy(), &|| false).unwrap();
            ppo.update(&mut rollout.experience, 0.0);
        }
    });
    (UPDATES * STEPS) as f64 / start.elapsed().as_secs_f64()
}

fn output(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn main() {
    output(Command::new("cc").args([
        "-O2",
        "-Iinclude",
        "benches/hooks.c",
        "target/release/liblevelsmith.a",
        "-lm",
        "-o",
        HOST,
    ]));
    let frames = (UPDATES * STEPS / GAMES as u64).to_string();
    let hosted = || output(Command::new(HOST).arg(&frames)).trim().parse::<f64>().unwrap();
    let mut rounds: Vec<(f64, f64)> = (0..9).map(|_| (hosted(), built_in())).collect();
    rounds.sort_by(|a, b| (a.0 / a.1).total_cmp(&(b.0 / b.1)));
    let (hosted, built_in) = rounds[rounds.len() / 2];
    println!("| C host, steps/s | Built in, steps/s | Ratio |\n|---|---|---|");
    println!("| {hosted:.0} | {built_in:.0} | {:.0}% |", 100.0 * hosted / built_in);
    println!(
        "\n| Median ms | 99th percentile ms | Worst ms | Updates | Dropped |\n|---|---|---|---|---|"
    );
    print!("{}", output(&mut Command::new(HOST)));
}
