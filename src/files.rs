//! Writing files so that a crash or a full disk leaves the old one whole.
//!
//! The command compiles this file too, so it uses nothing else from the library.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use atomic_write_file::AtomicWriteFile;

/// The error's message names the file and the cure.
pub fn write_atomically(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let buffered = |file: &mut dyn Write| {
        let mut file = BufWriter::new(file);
        write(&mut file).and_then(|()| file.flush())
    };
    // Renaming onto a device or a pipe would replace it, and onto a link would cut it.
    let written = if path.metadata().is_ok_and(|it| !it.is_file()) {
        File::create(path).and_then(|mut file| buffered(&mut file))
    } else {
        let file = AtomicWriteFile::open(path.canonicalize().as_deref().unwrap_or(path));
        file.and_then(|mut file| buffered(&mut file).and_then(|()| file.commit()))
    };
    written.map_err(|error| {
        let cure =
            "Check that it is a file, and that its folder exists, can be written to and has room.";
        io::Error::new(
            error.kind(),
            format!("{}: cannot write it: {error}. {cure}", path.display()),
        )
    })
}
