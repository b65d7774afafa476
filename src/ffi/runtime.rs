//! The choice of backend.

use std::ffi::c_char;

use super::generator::LsmGenerator;
use super::handles::Handle;
use super::pointers::{Buffer, In, Out, growable};
use super::problem::item;
use super::status::{Call, LsmStatus, guard};
use crate::{Backend, RuntimeOptions};

/// Needs no other library, and gives the same results on every CPU.
pub const LSM_BACKEND_BUILTIN: u32 = 0;
/// ONNX Runtime on the CPU. This and those below need ONNX Runtime 1.22 or later.
pub const LSM_BACKEND_CPU: u32 = 1;
pub const LSM_BACKEND_CUDA: u32 = 2;
pub const LSM_BACKEND_TENSORRT: u32 = 3;
pub const LSM_BACKEND_DIRECTML: u32 = 4;
pub const LSM_BACKEND_COREML: u32 = 5;
pub const LSM_BACKEND_WEBGPU: u32 = 6;

const _: () = assert!(
    LSM_BACKEND_BUILTIN == Backend::Builtin as u32
        && LSM_BACKEND_CPU == Backend::Cpu as u32
        && LSM_BACKEND_CUDA == Backend::Cuda as u32
        && LSM_BACKEND_TENSORRT == Backend::TensorRt as u32
        && LSM_BACKEND_DIRECTML == Backend::DirectMl as u32
        && LSM_BACKEND_COREML == Backend::CoreMl as u32
        && LSM_BACKEND_WEBGPU == Backend::WebGpu as u32
);

/// Fill with `lsm_runtime_options_init`, then change what you need.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct LsmRuntimeOptions {
    pub size: u32,
    /// One of `LSM_BACKEND_*`. Default `LSM_BACKEND_BUILTIN`.
    pub backend: u32,
    /// Not 0: if the backend is unavailable, try ONNX Runtime's CPU, then the built-in. Default 0.
    pub fallback: u32,
    /// ONNX Runtime's threads for one call; 0 means 1. Default 0.
    pub threads: u32,
}
growable!(LsmRuntimeOptions { size, backend, fallback, threads });

pub fn runtime_options(
    options: In<LsmRuntimeOptions>,
    library: In<c_char>,
) -> Call<RuntimeOptions> {
    let given = options.options(LsmRuntimeOptions::default())?;
    Ok(base::with_defaults!(RuntimeOptions {
        backend: *item(Backend::ALL, given.backend, "backend")?,
        fallback: given.fallback != 0,
        library: library.optional_text("library")?.map(Into::into),
        threads: given.threads as usize,
    }))
}

/// Fills options with their defaults. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_runtime_options_init(
    options: Buffer<LsmRuntimeOptions>,
    options_size: u32,
) -> LsmStatus {
    let defaults = LsmRuntimeOptions { size: options_size, ..LsmRuntimeOptions::default() };
    guard(|| options.write_struct(defaults, options_size, "options"))
}

/// Loads ONNX Runtime, and sets bit `1 << LSM_BACKEND_*` for the built-in backend and each that it
/// was built with. `library` is its file or folder; NULL means `ORT_DYLIB_PATH`, or else beside
/// this library. A process can load only one, and it stays loaded. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_runtime_get_backends(library: In<c_char>, backends: Out<u32>) -> LsmStatus {
    guard(|| {
        let backends = backends.required("backends")?;
        let available = Backend::available(library.optional_text("library")?.map(AsRef::as_ref))?;
        backends.write(available.into_iter().fold(0, |bits, backend| bits | 1 << backend as u32));
        Ok(())
    })
}

/// Makes a new generator that runs the same model on another backend. `library` is as for
/// `lsm_runtime_get_backends`. On ONNX Runtime a batch advances together on the calling thread, and
/// a seed may give another level than it does built in. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_generator_with_runtime(
    source: LsmGenerator,
    options: In<LsmRuntimeOptions>,
    library: In<c_char>,
    generator: Out<LsmGenerator>,
) -> LsmStatus {
    guard(|| {
        Handle::issue(generator, || {
            Ok(source.get()?.with_runtime(&runtime_options(options, library)?)?)
        })
    })
}

/// Writes the `LSM_BACKEND_*` in use, which after a fallback is not the one asked for. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_generator_get_backend(
    generator: LsmGenerator,
    backend: Out<u32>,
) -> LsmStatus {
    guard(|| {
        backend.required("backend")?.write(generator.get()?.backend() as u32);
        Ok(())
    })
}
