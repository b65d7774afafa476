use base::random::Random;
use levelsmith_nn::backward::Pass;
use levelsmith_nn::convolution::{Convolution, Grid, Vision};
use levelsmith_nn::inputs::InputShape;
use levelsmith_nn::kernel::Kernel;
use levelsmith_nn::network::Network;

fn assert_matches_finite_differences(vision: Option<Vision>, widths: &[usize], dropout: f32) {
    let (shape, rows) = (InputShape { flags: 44, most_set: 44, numbers: 3 }, 6);
    let (kernel, mut random) = (Kernel::detect(), Random::new(5));
    let mut network = Network::new(shape.width(), vision.as_ref(), widths).unwrap();
    network.randomise(shape, 0.3, &mut random);
    network.parameters.iter_mut().for_each(|it| *it += 0.03 * random.unit());
    let mut pass = Pass::new(&network, shape, rows);
    for row in 0..rows {
        pass.inputs.write(row, |writer| {
            (0..44).for_each(|flag| writer.flag_if(random.chance(0.5), flag));
            (0..3).for_each(|_| writer.number(random.unit() - 0.5));
        });
    }
    let mut transposed = network.parameters.clone();
    network.transpose_into(&mut transposed);
    // The loss is half the sum of the squared outputs, whose slope is the outputs themselves.
    let mut loss_with = |index: usize, change: f32| {
        let (mut changed, mut loss) = (network.clone(), 0.0);
        changed.parameters[index] += change;
        pass.gradient.fill(0.0);
        pass.run(kernel, (&changed, &transposed), (dropout, 7), &mut |_, outputs, slopes| {
            loss += outputs.iter().map(|&it| f64::from(it).powi(2) / 2.0).sum::<f64>();
            slopes.copy_from_slice(outputs);
        });
        (loss, pass.gradient.to_vec())
    };
    let gradient = loss_with(0, 0.0).1;
    let is_wrong = |&index: &usize| {
        let estimate = (loss_with(index, 2e-4).0 - loss_with(index, -2e-4).0) / 4e-4;
        (estimate - f64::from(gradient[index])).abs() > 1e-2 + 1e-2 * estimate.abs()
    };
    // A difference that straddles a rectifier's kink is itself wrong.
    let wrong: Vec<usize> = (0..gradient.len()).filter(is_wrong).collect();
    assert!(wrong.len() <= gradient.len() / 100, "{wrong:?} of {}", gradient.len());
    for layer in network.all_layers() {
        assert!(gradient[layer.weights()].iter().any(|slope| slope.abs() > 0.1));
    }
}

fn vision(is_planar: bool) -> Option<Vision> {
    let convolution =
        |filters, kernel, stride, padding| Convolution { filters, kernel, stride, padding };
    let convolutions = vec![
        convolution(5, 3, 1, 1),
        convolution(4, 3, 1, 1),
        convolution(3, 3, 2, 1),
        convolution(4, 2, 1, 0),
    ];
    Some(Vision { grid: Grid { rows: 4, columns: 5, channels: 2, is_planar }, convolutions })
}

#[test]
fn dense_gradients_are_right_with_and_without_dropout() {
    assert_matches_finite_differences(None, &[17, 9, 3], 0.0);
    assert_matches_finite_differences(None, &[17, 9, 3], 0.3);
}

#[test]
fn convolutions_gradients_are_right_with_and_without_dense_layers() {
    assert_matches_finite_differences(vision(false), &[9, 3], 0.2);
    assert_matches_finite_differences(vision(true), &[], 0.0);
}
