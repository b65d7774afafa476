//! Keeps two runs, in one process or in two, from saving over each other.

use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};

/// The system releases it if the process is killed, and the next owner then removes its file.
pub struct Lock {
    file: File,
    path: PathBuf,
}

impl Lock {
    /// `None` if someone else holds it.
    pub fn take(path: &Path) -> io::Result<Option<Self>> {
        loop {
            // Windows cannot lock a file that is opened only to append.
            let file = File::options().create(true).read(true).append(true).open(path)?;
            match file.try_lock() {
                Err(TryLockError::WouldBlock) => return Ok(None),
                // Its last owner removed it as we opened it.
                Ok(()) if is_removed(&file)? => {}
                // Some file systems have no locks, which is no reason not to train.
                _ => return Ok(Some(Self { file, path: path.to_owned() })),
            }
        }
    }
}

#[cfg(unix)]
fn is_removed(file: &File) -> io::Result<bool> {
    Ok(std::os::unix::fs::MetadataExt::nlink(&file.metadata()?) == 0)
}

#[cfg(not(unix))]
fn is_removed(_: &File) -> io::Result<bool> {
    Ok(false)
}

impl Drop for Lock {
    fn drop(&mut self) {
        // Only Unix can tell a newcomer that the file it opened is gone. Elsewhere the file stays.
        if cfg!(unix) {
            let _ = fs::remove_file(&self.path);
        }
        // A child that the host has forked may still have the file open.
        let _ = self.file.unlock();
    }
}
