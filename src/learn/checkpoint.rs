//! The checkpoint file: a signature, a version, a checksum, then the state in Postcard encoding.
//!
//! Postcard stores fields by position. A change to any type within the state needs a new version,
//! and a reader for the old one.

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::error::{Error, ErrorKind, Result};

const SIGNATURE: &[u8; 8] = b"LSMCHECK";
const VERSION: u32 = 1;

pub fn encode(state: &impl Serialize) -> Result<Vec<u8>> {
    let body =
        postcard::to_stdvec(state).map_err(|it| Error::new(ErrorKind::Internal, it.to_string()))?;
    Ok([&SIGNATURE[..], &VERSION.to_le_bytes(), &crc32fast::hash(&body).to_le_bytes(), &body]
        .concat())
}

pub fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Result<T> {
    let rest = bytes.strip_prefix(SIGNATURE).ok_or_else(|| unusable("this is not a checkpoint"))?;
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

pub fn damaged() -> Error {
    unusable("the checkpoint is damaged or cut short")
}

pub fn unusable(cause: &str) -> Error {
    Error::new(ErrorKind::Checkpoint, format!("{cause}. To start again, train without resuming."))
}
