//! The time and memory that one checked level takes on one thread, by model and by search.

use std::time::Instant;

use levelsmith::{GenerateOptions, Generator, Problem, Result, builtin_names};

/// The median and the 99th percentile in milliseconds, and how many levels were valid.
fn timings(generator: &Generator, size: Option<(usize, usize)>, seeds: u64) -> Result<String> {
    let (mut options, mut times, mut valid) = (GenerateOptions::default(), Vec::new(), 0);
    options.size = size;
    for seed in 0..seeds {
        let start = Instant::now();
        valid += u64::from(generator.generate(seed, &options)?.is_valid());
        times.push(start.elapsed().as_secs_f64() * 1e3);
    }
    times.sort_by(f64::total_cmp);
    let (median, slow) = (times[times.len() / 2], times[times.len() * 99 / 100]);
    Ok(format!("{median:.3} | {slow:.3} | {valid} of {seeds}"))
}

/// The process's resident memory, where Linux reports it.
fn resident_kilobytes() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    status.split_once("RssAnon:")?.1.split_whitespace().next()?.parse().ok()
}

fn main() -> Result<()> {
    const COPIES: usize = 100;
    let mut kept = Vec::new();
    println!("| Generator | Model KB | Loaded KB |\n|---|---|---|");
    for name in builtin_names() {
        let Some(model) = Generator::builtin(name)?.to_bytes() else { continue };
        let before = resident_kilobytes();
        for _ in 0..COPIES {
            kept.push(Generator::from_bytes(&model)?);
        }
        let grown =
            resident_kilobytes().zip(before).map_or(f64::NAN, |(after, before)| after - before);
        println!("| {name} | {} | {:.0} |", model.len() / 1024, grown / COPIES as f64);
    }

    println!("\n| Problem | By | Median ms | 99th percentile ms | Valid |\n|---|---|---|---|---|");
    let own_sizes = builtin_names().map(|name| (name, None, 2000));
    let larger = [
        ("binary", Some((32, 32)), 100),
        ("zelda", Some((32, 32)), 100),
        ("binary", Some((64, 64)), 20),
        ("zelda", Some((64, 64)), 20),
        ("binary", Some((256, 256)), 2),
    ];
    for (name, size, seeds) in own_sizes.chain(larger) {
        let label =
            size.map_or(name.to_owned(), |(width, height)| format!("{name} at {width}x{height}"));
        let trained = Some(Generator::builtin(name)?).filter(|it| it.to_bytes().is_some());
        for (by, generator) in
            [("model", trained), ("search", Some(Generator::search(&Problem::builtin(name)?)))]
        {
            if let Some(generator) = generator {
                println!("| {label} | {by} | {} |", timings(&generator, size, seeds)?);
            }
        }
    }
    Ok(())
}
