//! Sees to it that no flag is ignored: one that a job has no use for is refused.

use clap::{ArgMatches, parser::ValueSource};

use crate::Result;

/// The flags that were typed, without their dashes.
pub struct Flags(Vec<String>);

impl Flags {
    pub fn of(command: &clap::Command, matches: &ArgMatches) -> Self {
        let Some((name, matches)) = matches.subcommand() else { return Self(Vec::new()) };
        let known = command.find_subcommand(name).into_iter().flat_map(|it| it.get_arguments());
        let typed = known.filter(|it| {
            matches.value_source(it.get_id().as_str()) == Some(ValueSource::CommandLine)
        });
        Self(typed.filter_map(|it| it.get_long().map(str::to_owned)).collect())
    }

    pub fn has(&self, flag: &str) -> bool {
        self.0.iter().any(|it| it == flag)
    }

    /// Refuses any flag but those that `content`, such as "tracks", has a use for.
    pub fn only(&self, useful: &[&str], content: &str) -> Result<()> {
        match self.0.iter().find(|flag| !useful.contains(&flag.as_str())) {
            Some(flag) => Err(format!("--{flag} is not for {content}. Leave it out.").into()),
            None => Ok(()),
        }
    }

    /// Refuses some flags unless `is_met`. `need` says when they have a use.
    pub fn need(&self, flags: &[&str], is_met: bool, need: &str) -> Result<()> {
        match flags.iter().find(|flag| !is_met && self.has(flag)) {
            Some(flag) => Err(format!("--{flag} has no effect here. It is {need}.").into()),
            None => Ok(()),
        }
    }
}
