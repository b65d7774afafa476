//! The checkpoint file: a signature, a version, a checksum, then the state in Postcard encoding.
//!
//! Postcard stores fields by position. A change to any type within the state needs a new version,
//! and a reader for the old one.

use std::io;
use std::path::Path;

use serde::Serialize;
use serde::de::DeserializeOwned;

use base::error::{Error, ErrorKind, Result};

const VERSION: u32 = 1;

pub fn encode(signature: &[u8; 8], state: &impl Serialize) -> Result<Vec<u8>> {
    let body =
        postcard::to_stdvec(state).map_err(|it| Error::new(ErrorKind::Internal, it.to_string()))?;
    Ok([&signature[..], &VERSION.to_le_bytes(), &crc32fast::hash(&body).to_le_bytes(), &body]
        .concat())
}

pub fn decode<T: DeserializeOwned>(signature: &[u8; 8], bytes: &[u8]) -> Result<T> {
    let rest = bytes
        .strip_prefix(signature)
        .ok_or_else(|| unusable("this is not a checkpoint for this kind of run"))?;
    let (version, rest) = rest.split_first_chunk().ok_or_else(damaged)?;
    let (checksum, body) = rest.split_first_chunk().ok_or_else(damaged)?;
    let version = u32::from_le_bytes(*version);
    if version != VERSION {
        let cure = format!("This Levelsmith reads version {VERSION}: update it.");
        return Err(Error::new(
            ErrorKind::Checkpoint,
            format!("the checkpoint is of version {version}. {cure}"),
        ));
    }
    if u32::from_le_bytes(*checksum) != crc32fast::hash(body) {
        return Err(damaged());
    }
    postcard::from_bytes(body).map_err(|_| damaged())
}

/// The state in a checkpoint file, or `None` if there is no such file.
pub fn read<T: DeserializeOwned>(signature: &[u8; 8], path: &Path) -> Result<Option<T>> {
    match std::fs::read(path) {
        Ok(bytes) => decode(signature, &bytes).map(Some),
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        Err(error) => Err(Error::new(ErrorKind::Io, format!("cannot read the file: {error}."))),
    }
}

/// Writes any of a run's files atomically.
pub fn save(path: &Path, bytes: &[u8]) -> Result<()> {
    let written = base::files::write_atomically(path, |file| file.write_all(bytes));
    written.map_err(|error| Error::new(ErrorKind::Io, error.to_string()))
}

pub fn damaged() -> Error {
    unusable("the checkpoint is damaged or cut short")
}

pub fn unusable(cause: &str) -> Error {
    Error::new(
        ErrorKind::Checkpoint,
        format!("{cause}. To start again, delete the checkpoint or save elsewhere."),
    )
}
