//! `levelsmith playtest dungeon`.

use std::io::{self, Write};

use levelsmith::{DungeonPlaytest, DungeonSolver, GenerateOptions, Generator};

use crate::arguments::{Playtest, ReportFormat};
use crate::{Ending, Result, generate, playtest, source};

pub const NAME: &str = "dungeon";

pub fn playtest(arguments: &Playtest) -> Result<Ending> {
    if arguments.generator.is_some() || arguments.site.is_some() || arguments.random {
        return Err("--generator, --site and --random are for tracks. For other dungeons, give a file of them.".into());
    }
    let solver = match &arguments.solver {
        None => DungeonSolver::builtin()?,
        Some(name) if name.as_os_str() == "scripted" => DungeonSolver::scripted(),
        Some(name) if name.as_os_str() == "random" => DungeonSolver::random(),
        Some(path) => {
            DungeonSolver::from_bytes(source::read(path)?).map_err(|it| it.in_file(path))?
        }
    };
    let generator = generate::controlled(Generator::builtin(NAME)?, &arguments.set)?;
    let (mut levels, mut runs) = (Vec::new(), arguments.count as usize);
    for path in &arguments.files {
        levels.extend(arguments.mapping.levels(generator.problem(), path)?);
    }
    if levels.is_empty() {
        let mut options = GenerateOptions::default();
        options.size = arguments.size;
        let made = generator.generate_batch(arguments.seed, runs, &options)?;
        (levels, runs) = (made.into_iter().map(|made| made.level).collect(), 1);
    }
    let test = solver.playtest(&levels, runs, arguments.seed)?;
    match arguments.format {
        ReportFormat::Jsonl => writeln!(io::stdout(), "{}", test.to_json())?,
        ReportFormat::Text => write_report(&mut io::stdout(), &test)?,
    }
    Ok(Ending::Done)
}

fn write_report(out: &mut impl Write, test: &DungeonPlaytest) -> io::Result<()> {
    playtest::write_rate(
        out,
        test.success_rate(),
        test.interval(),
        (test.runs * test.finished.len(), "games"),
    )?;
    if test.steps.is_finite() {
        writeln!(out, "A finished game takes {:.1} steps.", test.steps)?;
    }
    writeln!(out, "The mean score is {:.1}.", test.score)?;
    let place = |(&(level, cause), &count): (&(usize, levelsmith::DungeonEnding), _)| {
        (count, format!("{:10} in level {level}", cause.name()))
    };
    playtest::write_places(out, test.failures.iter().map(place).collect())
}
