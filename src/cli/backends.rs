//! `levelsmith backends`.

use std::io::{self, Write};

use levelsmith::Backend;

use crate::arguments::Library;
use crate::{Ending, Result, tell};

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
