//! The backends, and what they are given.

use std::str::FromStr;

use base::error::{Error, Result, find};

/// What runs a network. All but the first are providers of ONNX Runtime.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Backend {
    /// Needs no other library, and gives the same results on every CPU.
    #[default]
    Builtin,
    /// ONNX Runtime on the CPU.
    Cpu,
    /// NVIDIA's GPUs.
    Cuda,
    /// NVIDIA's GPUs, with the network compiled for them.
    TensorRt,
    /// Any DirectX 12 GPU, on Windows.
    DirectMl,
    /// Apple's devices.
    CoreMl,
    /// Any Vulkan, Metal or DirectX 12 GPU.
    WebGpu,
}

impl Backend {
    /// Every backend, whether or not this machine has it.
    pub const ALL: &[Self] = &[
        Self::Builtin,
        Self::Cpu,
        Self::Cuda,
        Self::TensorRt,
        Self::DirectMl,
        Self::CoreMl,
        Self::WebGpu,
    ];

    /// Its name in lower case, as `from_str` reads it.
    pub fn name(self) -> &'static str {
        ["builtin", "cpu", "cuda", "tensorrt", "directml", "coreml", "webgpu"][self as usize]
    }
}

impl FromStr for Backend {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let names = Self::ALL.iter().map(|backend| backend.name());
        Ok(Self::ALL[find("backend", name, names).map_err(Error::argument)?])
    }
}

/// One input of a run.
#[cfg_attr(not(feature = "onnxruntime"), allow(dead_code))]
pub struct Feed<'a> {
    pub name: &'a str,
    pub shape: Vec<usize>,
    pub values: &'a [f32],
}
