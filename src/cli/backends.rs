//! `levelsmith backends`.

use std::io::{self, Write};

use levelsmith::Backend;

use crate::{Ending, Result, arguments::Library, tell};

pub fn run(library: &Library) -> Result<Ending> {
    let backends = Backend::available(library.ort_library.as_deref()).unwrap_or_else(|error| {
        tell(format_args!("note: {error}"));
        vec![Backend::Builtin]
    });
    for backend in backends {
        writeln!(io::stdout(), "{}", backend.name())?;
    }
    Ok(Ending::Done)
}

/// ONNX Runtime sends an event as it starts, unless this variable is set. A command that will load it
/// replaces itself with one that has the variable, since no safe call sets it in a running process.
/// ONNX Runtime does not read it on Windows.
#[cfg(unix)]
pub fn restart_without_telemetry(command: &crate::arguments::Command) {
    use crate::arguments::Command::{Backends, Generate};
    use std::os::unix::process::CommandExt;
    use std::{env, process};

    const NAME: &str = "ORT_DISABLE_TELEMETRY";
    let will_load = match command {
        Generate(arguments) => arguments.backend != Backend::Builtin,
        other => matches!(other, Backends(_)),
    };
    if will_load && env::var_os(NAME).is_none() {
        let restart =
            |path| process::Command::new(path).args(env::args_os().skip(1)).env(NAME, "1").exec();
        let error = env::current_exe().map_or_else(|error| error, restart);
        tell(format_args!("warning: cannot restart with {NAME}=1: {error}. Set it yourself."));
    }
}
