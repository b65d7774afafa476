use levelsmith_nn::adam::Adam;
use levelsmith_nn::kernel::Kernel;

#[test]
fn the_first_step_is_the_rate_and_a_broken_gradient_is_skipped() {
    let (mut adam, mut parameters) = (Adam::new(3), [1.0; 3]);
    adam.step(Kernel::detect(), &mut parameters, &[f32::NAN, 1.0, 1.0], 0.1);
    assert_eq!(parameters, [1.0; 3]);
    adam.step(Kernel::detect(), &mut parameters, &[30.0, -4.0, 0.0], 0.1);
    for (parameter, expected) in parameters.into_iter().zip([0.9, 1.1, 1.0]) {
        assert!((parameter - expected).abs() < 1e-4, "{parameters:?}");
    }
}
