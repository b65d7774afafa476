use base::random::Random;
use levelsmith_nn::actions::ActionSpace;

#[test]
fn a_rescored_draw_has_the_other_outputs_likelihoods() {
    let space = ActionSpace { branches: vec![2], continuous: 1 };
    // Choice 1 had a chance of a half, and the value 3 was the mean, at a spread of 1.
    let mut draw = [1.0, 3.0, 0.5, 0.0];
    let outputs = [3.0_f32.ln(), 0.0, 1.0, 2.0_f32.ln()];
    let ratio = space.rescore(&outputs, &[true; 2], &mut [0.0; 2], &mut draw);
    let log_density = -0.5 - 2.0_f32.ln();
    let wanted = [1.0, 3.0, 0.25, log_density];
    assert!(draw.iter().zip(wanted).all(|(found, wanted)| (found - wanted).abs() < 1e-4));
    assert!((ratio - 0.5 * log_density.exp()).abs() < 1e-4);
}

#[test]
fn values_have_the_mean_and_the_spread_that_the_outputs_give() {
    let (space, mut random) = (ActionSpace { branches: vec![2], continuous: 1 }, Random::new(0));
    let (outputs, mut draw) = ([0.0, 1.0, 3.0, 0.5_f32.ln()], [0.0; 4]);
    let mut value = |random| {
        space.draw(&outputs, &[true; 2], random, &mut [0.0; 2], &mut draw);
        (draw[0], draw[1])
    };
    assert_eq!(value(None), (1.0, 3.0));
    let mut values = Vec::new();
    for _ in 0..10_000 {
        space.draw(&outputs, &[true; 2], Some(&mut random), &mut [0.0; 2], &mut draw);
        values.push(draw[1] - 3.0);
    }
    let (mean, variance) =
        (values.iter().sum::<f32>() / 1e4, values.iter().map(|it| it * it).sum::<f32>() / 1e4);
    assert!(mean.abs() < 0.02 && (variance - 0.25).abs() < 0.02, "{mean} {variance}");
}
