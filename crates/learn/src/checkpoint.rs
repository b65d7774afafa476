//! The checkpoint file: a signature, a version, a checksum, then the state in CBOR.
//!
//! Fields are stored by name, so a stored type may gain one that has `#[serde(default)]`, and a renamed
//! one needs `#[serde(alias)]`. Any other change needs a new version, and a migration like [`crate::v1`].

use std::{io, path::Path};

use base::error::{Error, ErrorKind, Result};
use serde::{Serialize, de::DeserializeOwned};

const VERSION: u32 = 2;

/// One kind of checkpoint.
pub struct Format {
    pub signature: &'static [u8; 8],
    /// Turns a body of version 1 into one of today's.
    pub from_v1: fn(&[u8]) -> Result<Vec<u8>>,
}

pub fn body(state: &impl Serialize) -> Result<Vec<u8>> {
    minicbor_serde::to_vec(state).map_err(|it| Error::new(ErrorKind::Internal, it.to_string()))
}

pub fn parse<T: DeserializeOwned>(body: &[u8]) -> Result<T> {
    minicbor_serde::from_slice(body).map_err(|_| damaged())
}

/// The body of a pair, from those of its halves.
pub fn pair(first: &[u8], second: &[u8]) -> Vec<u8> {
    const ARRAY_OF_TWO: u8 = 0x82;
    [&[ARRAY_OF_TWO], first, second].concat()
}

pub fn seal(signature: &[u8; 8], body: &[u8]) -> Vec<u8> {
    [&signature[..], &VERSION.to_le_bytes(), &crc32fast::hash(body).to_le_bytes(), body].concat()
}

impl Format {
    pub fn decode<T: DeserializeOwned>(&self, bytes: &[u8]) -> Result<T> {
        let rest = bytes
            .strip_prefix(self.signature)
            .ok_or_else(|| unusable("this is not a checkpoint for this kind of run"))?;
        let (version, rest) = rest.split_first_chunk().ok_or_else(damaged)?;
        let (checksum, body) = rest.split_first_chunk().ok_or_else(damaged)?;
        let body = match u32::from_le_bytes(*version) {
            version if version > VERSION => {
                let cure = format!("This Levelsmith reads up to version {VERSION}: update it.");
                let message = format!("the checkpoint is of version {version}. {cure}");
                return Err(Error::new(ErrorKind::Checkpoint, message));
            }
            _ if u32::from_le_bytes(*checksum) != crc32fast::hash(body) => return Err(damaged()),
            0 => return Err(damaged()),
            1 => &(self.from_v1)(body)?,
            _ => body,
        };
        parse(body)
    }

    /// The state in a checkpoint file, or `None` if there is no such file.
    pub fn read<T: DeserializeOwned>(&self, path: &Path) -> Result<Option<T>> {
        match std::fs::read(path) {
            Ok(bytes) => self.decode(&bytes).map(Some),
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
            Err(error) => Err(Error::new(ErrorKind::Io, format!("cannot read the file: {error}."))),
        }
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
    let cure = "To start again, delete the checkpoint or save elsewhere.";
    Error::new(ErrorKind::Checkpoint, format!("{cause}. {cure}"))
}
