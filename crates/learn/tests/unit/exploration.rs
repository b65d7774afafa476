use base::json::{self, Node};
use base::random::Random;
use levelsmith_learn::exploration::*;

#[test]
fn exploration_falls_from_one_to_its_floor() {
    let (mut values, mut random) = (Values::default(), Random::new(0));
    let [first, last] =
        [0, 1 << 20].map(|at| (0..2000).filter_map(|_| values.sharpness(at, &mut random)).count());
    assert!(first == 2000 && (70..130).contains(&last), "{last}");
    let text = r#"{"exploration": "boltzmann"}"#;
    values.read(&Node::root(text, &json::parse(text).unwrap(), "").fields().unwrap()).unwrap();
    let [first, last] = [0, 1 << 20].map(|at| values.sharpness(at, &mut random).unwrap());
    assert!(first == 1.0 && (last - 20.0).abs() < 1e-3);
}
