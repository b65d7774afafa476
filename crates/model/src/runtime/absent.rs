//! What stands in for ONNX Runtime in a build without it: a session that cannot be made.

use std::path::Path;

use base::error::{Error, Result};

use super::backend::{Backend, Feed};

#[derive(Debug)]
pub enum Session {}

fn absent() -> Error {
    Error::runtime(
        "this build has no ONNX Runtime support. Use one with the `onnxruntime` feature.",
    )
}

impl Session {
    pub fn providers(_: Option<&Path>) -> Result<Vec<Backend>> {
        Err(absent())
    }

    pub fn open(_: &[u8], _: Backend, _: Option<&Path>, _: usize) -> Result<Self> {
        Err(absent())
    }

    pub fn backend(&self) -> Backend {
        match *self {}
    }

    pub fn run(&self, _: &[Feed], _: &mut [(&str, &mut [f32])]) -> Result<()> {
        match *self {}
    }
}
