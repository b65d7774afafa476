use base::random::Random;
use levelsmith_learn::environment::Spaces;
use levelsmith_learn::experience::{Step, Trajectory};
use levelsmith_learn::fit::Tally;
use levelsmith_learn::objective::*;
use nn::actions::ActionSpace;
use nn::inputs::{InputShape, Inputs};

const ALLOWED: [bool; 6] = [true, false, true, true, true, true];

/// An action's likelihood and the policy's entropy, in double precision and by other code, for
/// branches of 4 and 2 and two values.
fn likelihood_and_entropy(outputs: &[f64], draw: &[f32]) -> (f64, f64) {
    let (mut likelihood, mut entropy) = (1.0, 0.0);
    for (span, choice) in [(0..4, draw[0]), (4..6, draw[1])] {
        let weights = span.clone().filter(|&it| ALLOWED[it]).map(|it| outputs[it].exp());
        let total: f64 = weights.clone().sum();
        entropy -= weights.map(|it| it / total * (it / total).ln()).sum::<f64>();
        likelihood *= outputs[span.start + choice as usize].exp() / total;
    }
    for index in 0..2 {
        let (miss, spread) =
            (f64::from(draw[2 + index]) - outputs[6 + index], outputs[8 + index].exp());
        likelihood *= (-0.5 * (miss / spread).powi(2)).exp() / spread;
        entropy += spread.ln();
    }
    (likelihood, entropy)
}

#[test]
fn slopes_match_finite_differences_clipped_or_not() {
    let actions = ActionSpace { branches: vec![4, 2], continuous: 2 };
    let objective = Objective {
        actions: &actions,
        clip: Some(0.2),
        entropy: 0.3,
        weight: 0.5,
        mean: 0.1,
        spread: 0.7,
    };
    let spaces = Spaces::new(InputShape::of_numbers(1), actions.clone());
    let (mut random, mut tally) = (Random::new(2), Tally::default());
    for _ in 0..200 {
        let old: [f32; 10] = std::array::from_fn(|_| random.unit() - 0.5);
        let outputs = old.map(|output| output + 0.6 * (random.unit() - 0.5));
        let (mut source, mut draw) = (Trajectory::with_capacity(&spaces, 1), [0.0; 7]);
        actions.draw(&old, &ALLOWED, Some(&mut random), &mut [0.0; 6], &mut draw);
        let step = Step { advantage: 2.0 * random.unit() - 1.0, weight: 1.0, ..Step::default() };
        source.record((&Inputs::new(spaces.observation, 1), 0), &ALLOWED, &draw, step);
        let mut slopes = [0.0; 10];
        objective.slopes(&source, 0, &outputs, &mut slopes, &mut tally);

        let old_likelihood = likelihood_and_entropy(&old.map(f64::from), source.draw(0)).0;
        let advantage = (f64::from(source.steps[0].advantage) - 0.1) / 0.7;
        for (index, slope) in slopes.into_iter().enumerate() {
            let loss_with = |change: f64| {
                let mut outputs = outputs.map(f64::from);
                outputs[index] += change;
                let (likelihood, entropy) = likelihood_and_entropy(&outputs, source.draw(0));
                let ratio = likelihood / old_likelihood;
                -0.5 * ((ratio * advantage).min(ratio.clamp(0.8, 1.2) * advantage) + 0.3 * entropy)
            };
            let estimate = (loss_with(1e-6) - loss_with(-1e-6)) / 2e-6;
            assert!((estimate - f64::from(slope)).abs() < 1e-4, "{index}: {slope} but {estimate}");
        }
    }
    assert!((20.0..180.0).contains(&tally[2]), "both cases must occur: {tally:?}");
}
