//! Times gradient steps on one convolutional network, for `convolution.py`, which describes it in JSON.

use std::time::Instant;

use base::random::Random;
use learn::environment::Spaces;
use learn::experience::{Sample, Step, Trajectory};
use learn::fit::Fitter;
use learn::settings::Settings;
use nn::actions::ActionSpace;
use nn::convolution::Vision;
use nn::inputs::{InputShape, Inputs};
use nn::kernel::Kernel;
use nn::network::Network;

#[derive(serde::Deserialize)]
struct Case {
    vision: Vision,
    widths: Vec<usize>,
    batch: usize,
    threads: usize,
    /// A scene's role fuses its multiply-adds; a tile generator does not.
    is_role: bool,
}

fn main() {
    let Some(case) = std::env::args().find_map(|it| serde_json::from_str::<Case>(&it).ok()) else {
        return eprintln!("Run this through `scripts/bench convolution`.");
    };
    let (shape, mut random) = (InputShape::of_numbers(case.vision.grid.length()), Random::new(0));
    let mut network = Network::new(shape.width(), Some(&case.vision), &case.widths).unwrap();
    network.randomise(shape, 0.1, &mut random);
    let mut sources =
        [Trajectory::with_capacity(&Spaces::new(shape, ActionSpace::one_of(1)), case.batch)];
    let mut seen = Inputs::new(shape, case.batch);
    seen.numbers_mut(0..case.batch).fill_with(|| random.unit());
    (0..case.batch)
        .for_each(|row| sources[0].record((&seen, row), &[true], &[0.0; 3], Step::default()));
    let batch = Vec::from_iter((0..case.batch as u32).map(|row| Sample { source: 0, row }));
    let settings = Settings { batch: case.batch, ..Settings::default() };
    let kernel = if case.is_role { Kernel::detect().fused() } else { Kernel::detect() };
    let mut fitter = Fitter::new(network, 0, shape, &settings, kernel);
    let step = || {
        let start = Instant::now();
        fitter.step(&sources, &batch, 1e-4, &|_, _, outputs, slopes, _| {
            for (slope, output) in slopes.iter_mut().zip(outputs) {
                *slope = (output - 1.0) / case.batch as f32;
            }
        });
        start.elapsed()
    };
    let pool = rayon::ThreadPoolBuilder::new().num_threads(case.threads).build().unwrap();
    let least = pool.install(|| std::iter::repeat_with(step).take(20).min().unwrap());
    println!("{}", least.as_secs_f64());
}
