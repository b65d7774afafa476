//! The built-in runtime against ONNX Runtime's CPU provider, on one thread each.

use std::hint::black_box;
use std::time::Instant;

use levelsmith::{
    Backend, GenerateOptions, Generator, Policy, PolicyOptions, Result, RuntimeOptions, Scene,
    SceneOptions,
};

/// Prints the best time of each in microseconds, taking turns so that noise touches both.
fn compare<T>(
    label: &str,
    repeats: u32,
    load: impl Fn(&RuntimeOptions) -> Result<T>,
    work: impl Fn(&T),
) -> Result<()> {
    let (mut cpu, mut best) = (RuntimeOptions::default(), [f64::MAX; 2]);
    cpu.backend = Backend::Cpu;
    let both = [load(&RuntimeOptions::default())?, load(&cpu)?];
    for round in 0..40 {
        let start = Instant::now();
        (0..repeats).for_each(|_| work(&both[round % 2]));
        best[round % 2] =
            best[round % 2].min(start.elapsed().as_secs_f64() * 1e6 / f64::from(repeats));
    }
    println!("| {label} | {:.1} | {:.1} | {:.2}x |", best[0], best[1], best[1] / best[0]);
    Ok(())
}

fn main() -> Result<()> {
    println!("| Work | Built in, µs | ONNX Runtime, µs | Ratio |\n|---|---|---|---|");
    for (inputs, hidden) in [(32, 64), (98, 128)] {
        let role = format!(
            r#"{{"observations": {{"all": {inputs}}}, "branches": [4], "learning": {{"hidden": [{hidden}, {hidden}]}}}}"#
        );
        let model = Scene::open(
            format!(r#"{{"version": 1, "roles": {{"it": {role}}}}}"#),
            &SceneOptions::default(),
        )?
        .export(0, false)?;
        for agents in [1, 256] {
            let seen: Vec<f32> =
                (0..agents * inputs).map(|index| (index as f32 * 0.73).sin()).collect();
            let label = format!("Role {inputs}-{hidden}-{hidden}-4, {agents} at once");
            let load = |runtime: &RuntimeOptions| {
                Policy::from_bytes(&model, &PolicyOptions::default(), runtime)
            };
            compare(&label, 20_000 / agents, load, |policy| {
                drop(black_box(policy.act(&seen, &[], &[])))
            })?;
        }
    }
    let (zelda, mut options) = (Generator::builtin("zelda")?, GenerateOptions::default());
    options.threads = 1;
    for count in [1, 256] {
        let generate =
            |generator: &Generator| drop(black_box(generator.generate_batch(0, count, &options)));
        compare(
            &format!("Whole zelda levels, {count} at once"),
            256 / count as u32,
            |it| zelda.with_runtime(it),
            generate,
        )?;
    }
    Ok(())
}
