//! Writing a host's files as safely as the library's own.

use std::ffi::{c_char, c_void};

use super::pointers::In;
use super::status::{Failure, LSM_ERROR_IO, LsmStatus, guard};

/// Writes a file so that a crash or a full disk leaves the old one whole. It tries a refused rename
/// again for a second, and removes the temporary files that killed writers left in that folder. Any
/// thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_file_write(path: In<c_char>, bytes: In<c_void>, length: u64) -> LsmStatus {
    guard(|| {
        let (path, bytes) = (path.path("path")?, bytes.bytes(length, "bytes")?);
        base::files::write_atomically(path, |file| file.write_all(bytes))
            .map_err(|error| Failure(LSM_ERROR_IO, error.to_string()))
    })
}
