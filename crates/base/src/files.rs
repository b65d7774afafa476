//! Writing files so that a crash or a full disk leaves the old one whole.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use atomic_write_file::AtomicWriteFile;

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

/// An open descriptor counts even if it leads to a file, which its owner goes on writing to.
pub fn is_stream(path: &Path) -> bool {
    ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc"].iter().any(|name| path.starts_with(name))
        || path.metadata().is_ok_and(|it| !it.is_file())
}

/// Where a path leads, whether or not a file is there yet.
fn beyond_links(path: &Path) -> io::Result<PathBuf> {
    let hops = std::iter::successors(Some(path.to_owned()), |link| {
        Some(link.parent()?.join(link.read_link().ok()?))
    });
    hops.take(MOST_LINKS)
        .find(|hop| !hop.is_symlink())
        .ok_or_else(|| io::Error::other("its links go round in a circle"))
}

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
    let written = if is_stream(path) {
        File::options().append(true).open(path).and_then(|mut file| buffered(&mut file))
    } else {
        let file = beyond_links(path).and_then(AtomicWriteFile::open);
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
