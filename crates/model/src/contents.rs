//! What a model file holds: a network, and metadata that says what it is for.

use std::collections::BTreeMap;

use base::error::{Error, Result};
use nn::{network::Network, scaling::Scaling};

use crate::role::Role;

pub const FORMAT: u32 = 1;
pub const OPSET: i64 = 13;
/// Starts each of our metadata keys.
pub(crate) const PREFIX: &str = "levelsmith.";
pub const INPUT: &str = "observation";
pub const OUTPUT: &str = "logits";
/// The metadata of a model that plays a role in a scene.
pub const ROLE_KEY: &str = "role";
/// Is there if the model was trained to take its likeliest action, and not to sample.
pub const GREEDY_KEY: &str = "greedy";
/// The chance with which a role's actions stuck in training, if they did.
pub const STICKY_KEY: &str = "sticky";
pub(crate) const VISION_KEY: &str = "vision";
pub(crate) const FORMAT_KEY: &str = "format";
pub(crate) const CHECKSUM_KEY: &str = "checksum";

#[derive(Clone, Debug)]
pub struct Model {
    pub network: Network,
    /// What is done to an observation before the network sees it.
    pub scaling: Option<Scaling>,
    /// What the network is for. Keys are stored with `PREFIX`.
    pub metadata: BTreeMap<String, String>,
}

impl Model {
    pub fn entry(&self, key: &str) -> Result<&str> {
        let lack = || damaged(format!("its metadata lacks {PREFIX}{key}"));
        self.metadata.get(key).map(String::as_str).ok_or_else(lack)
    }

    pub fn role(&self) -> Option<Role> {
        serde_json::from_str(self.entry(ROLE_KEY).ok()?).ok()
    }

    pub fn is_greedy(&self) -> bool {
        self.metadata.contains_key(GREEDY_KEY)
    }

    pub(crate) fn vision(&self) -> Option<String> {
        self.network.vision().map(|vision| serde_json::json!(vision).to_string())
    }

    /// Covers the weights and our metadata but not the file, which other tools may save anew.
    pub(crate) fn checksum(&self) -> String {
        let mut hasher = crc32fast::Hasher::new();
        for block in self.network.parameters.chunks(1024) {
            hasher.update(&little_endian(block));
        }
        for scaling in self.scaling.iter() {
            hasher.update(&little_endian(&[&scaling.means[..], &scaling.factors].concat()));
        }
        for (key, value) in &self.metadata {
            hasher.update(key.as_bytes());
            hasher.update(value.as_bytes());
        }
        hasher.update(self.vision().unwrap_or_default().as_bytes());
        format!("{:08x}", hasher.finalize())
    }
}

pub(crate) fn little_endian(values: &[f32]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

pub fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::model(format!(
        "the model is damaged or cut short: {cause}. Copy the file again as binary, or train it again."
    ))
}
