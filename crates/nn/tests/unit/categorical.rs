use base::random::Random;
use levelsmith_nn::categorical::{exp, sample, softmax};

#[test]
fn exp_is_accurate() {
    for step in 0..4000 {
        let power = step as f32 * -0.01;
        let ratio = f64::from(exp(power)) / f64::from(power).exp();
        assert!((ratio - 1.0).abs() < 1e-6, "{power}");
    }
}

#[test]
fn a_masked_action_is_never_drawn_whatever_the_logits() {
    let mut random = Random::new(0);
    for logits in
        [[9e9, 0.0, 1.0], [f32::NAN; 3], [f32::INFINITY; 3], [0.0, f32::NEG_INFINITY, f32::NAN]]
    {
        let mut probabilities = [0.0; 3];
        softmax(&logits, &[false, true, true], &mut probabilities);
        assert!((probabilities.iter().sum::<f32>() - 1.0).abs() < 1e-6, "{logits:?}");
        assert!((0..200).all(|_| sample(&probabilities, &mut random) != 0));
    }
}
