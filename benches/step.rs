//! Times gradient steps on one convolutional network, for `convolution.py`, which describes it in JSON.

use std::time::Instant;

use base::random::Random;
use learn::experience::Experience;
use learn::fit::{Fitter, Sample};
use learn::game::Spaces;
use learn::settings::Settings;
use nn::actions::ActionSpace;
use nn::convolution::Vision;
use nn::inputs::InputShape;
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
    let mut sources = [Experience::new(&Spaces::new(shape, ActionSpace::one_of(1)), case.batch)];
    sources[0].observations.numbers_mut(0..case.batch).fill_with(|| random.unit());
    let batch = Vec::from_iter((0..case.batch as u32).map(|row| Sample { source: 0, row }));
    let settings = Settings { batch: case.batch, ..Settings::default() };
    let kernel = if case.is_role { Kernel::detect().fused() } else { Kernel::detect() };
    let mut fitter = Fitter::new(network, 0, shape, &settings, kernel);
    let step = || {
        let start = Instant::now();
        fitter.step(&sources, &batch, 1e-4, |_, _, outputs, slopes, _| {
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
