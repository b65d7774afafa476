use levelsmith_base::random::Random;

#[test]
fn weighted_draws_follow_the_weights_and_skip_zeros() {
    let mut random = Random::new(1);
    let mut counts = [0_i32; 4];
    for _ in 0..8000 {
        counts[random.weighted([1.0, 0.0, 3.0, 0.0].into_iter()).unwrap()] += 1;
    }
    assert_eq!((counts[1], counts[3]), (0, 0));
    assert!((counts[0] - 2000).abs() < 150, "{counts:?}");
    assert_eq!(random.weighted([0.0, 0.0].into_iter()), None);
}
