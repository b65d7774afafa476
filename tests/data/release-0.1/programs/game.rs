use levelsmith::{GenerateOptions, Generator, Result};

#[test]
fn a_released_program_still_works() -> Result<()> {
    let generator = Generator::builtin("zelda")?.with_control("path", 24.0)?;
    let made = generator.generate(7, &GenerateOptions::default())?;
    let evaluation = generator.problem().evaluate(&made.level)?;
    let path = evaluation.metric("path").and_then(|metric| metric.value);
    assert!(made.is_valid() && path.is_some_and(|path| (path - 24.0).abs() < 3.0));
    assert_eq!(generator.problem().rows(&made.level)?.len(), 7);
    Ok(())
}
