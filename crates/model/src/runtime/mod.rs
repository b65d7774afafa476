//! The choice of what runs a network: the built-in runtime, or a provider of ONNX Runtime.

mod backend;
#[cfg(feature = "onnxruntime")]
mod library;
#[cfg_attr(not(feature = "onnxruntime"), path = "absent.rs")]
mod session;

use std::path::{Path, PathBuf};

use base::error::{Error, ErrorKind, Result};

pub use backend::{Backend, Feed};
pub use session::Session;

impl Backend {
    /// The built-in backend, and those that ONNX Runtime was built with. One of those may still
    /// lack a driver or a device. `library` is as in [`RuntimeOptions`].
    pub fn available(library: Option<&Path>) -> Result<Vec<Self>> {
        Ok([vec![Self::Builtin], Session::providers(library)?].concat())
    }
}

/// Where to run a network. Start from `RuntimeOptions::default()`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct RuntimeOptions {
    /// The backend that is wanted.
    pub backend: Backend,
    /// If it is unavailable, try ONNX Runtime's CPU and then the built-in runtime.
    pub fallback: bool,
    /// ONNX Runtime's library, or its folder. By default `ORT_DYLIB_PATH`, or else beside this
    /// library. A process can load only one.
    pub library: Option<PathBuf>,
    /// ONNX Runtime's threads for one call; 0 means 1.
    pub threads: usize,
}

impl RuntimeOptions {
    /// A session on the first allowed backend that works, or `None` for the built-in runtime.
    #[doc(hidden)]
    pub fn open(&self, model: &[u8], can_be_builtin: bool) -> Result<Option<Session>> {
        let open = |backend| {
            Session::open(model, backend, self.library.as_deref(), self.threads).map(Some)
        };
        let opened = match self.backend {
            Backend::Builtin if can_be_builtin => return Ok(None),
            Backend::Builtin => Err(Error::runtime(
                "the built-in runtime runs only Levelsmith's own models. Choose the cpu backend.",
            )),
            backend => open(backend),
        };
        let may_fall_back = |error: &Error| self.fallback && error.kind() == ErrorKind::Runtime;
        let opened = match opened {
            Err(error) if may_fall_back(&error) && self.backend != Backend::Cpu => {
                open(Backend::Cpu)
            }
            opened => opened,
        };
        match opened {
            Err(error) if may_fall_back(&error) && can_be_builtin => Ok(None),
            opened => opened,
        }
    }
}
