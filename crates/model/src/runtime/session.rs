//! A model loaded into ONNX Runtime.

use std::path::Path;

use base::error::{Error, Result};
use ort::ep::{self, ExecutionProvider, ExecutionProviderDispatch};
use ort::value::TensorRef;
use parking_lot::{Mutex, MutexGuard};

use super::backend::{Backend, Feed};
use super::library;

const MAX_THREADS: usize = 256;

/// Threads take turns with it.
#[derive(Debug)]
pub struct Session {
    /// `None` only while being dropped.
    session: Mutex<Option<ort::session::Session>>,
    backend: Backend,
}

/// All of a process's WebGPU sessions share one command encoder, and two threads that use it at once
/// fail or crash. So each waits for its turn, also to open or close one.
fn turn(backend: Backend) -> Option<MutexGuard<'static, ()>> {
    static WEBGPU: Mutex<()> = Mutex::new(());
    (backend == Backend::WebGpu).then(|| WEBGPU.lock())
}

impl Drop for Session {
    fn drop(&mut self) {
        let _turn = turn(self.backend);
        *self.session.get_mut() = None;
    }
}

/// The provider for a backend, if the loaded library has it.
fn provider(backend: Backend) -> Option<ExecutionProviderDispatch> {
    fn of<P: ExecutionProvider + Into<ExecutionProviderDispatch>>(
        provider: P,
    ) -> Option<ExecutionProviderDispatch> {
        // Left to itself, `ort` would quietly run on the CPU instead.
        P::is_available().unwrap_or(false).then(|| provider.into().error_on_failure())
    }
    match backend {
        Backend::Builtin => None,
        // `ort` turns ONNX Runtime's arena off unless told otherwise.
        Backend::Cpu => of(ep::CPU::default().with_arena_allocator(true)),
        // TF32 keeps only ten bits of each factor.
        Backend::Cuda => of(ep::CUDA::default().with_tf32(false)),
        Backend::TensorRt => of(ep::TensorRT::default()),
        Backend::DirectMl => of(ep::DirectML::default()),
        Backend::CoreMl => of(ep::CoreML::default()),
        Backend::WebGpu => of(ep::WebGPU::default()),
    }
}

impl Session {
    pub fn providers(library: Option<&Path>) -> Result<Vec<Backend>> {
        library::environment(library)?;
        Ok(Backend::ALL.iter().copied().filter(|&backend| provider(backend).is_some()).collect())
    }

    pub fn open(
        model: &[u8],
        backend: Backend,
        library: Option<&Path>,
        threads: usize,
    ) -> Result<Self> {
        let (environment, name) = (library::environment(library)?, backend.name());
        let Some(provider) = provider(backend) else {
            let others: Vec<&str> = Self::providers(None)?.into_iter().map(Backend::name).collect();
            let cure = "Install a build that has it, or allow a fallback.";
            return Err(Error::runtime(format!(
                "this ONNX Runtime has no {name} backend, only {}. {cure}",
                others.join(", ")
            )));
        };
        let configure = || -> ort::Result<_> {
            let builder = ort::session::Session::builder(&environment)?
                .with_intra_threads(threads.clamp(1, MAX_THREADS))?
                .with_intra_op_spinning(false)?
                // DirectML requires this.
                .with_memory_pattern(backend != Backend::DirectMl)?;
            Ok(builder.with_execution_providers([provider])?)
        };
        let unusable = |error: ort::Error| {
            Error::runtime(format!(
                "the {name} backend cannot start: {}. Check its driver, or allow a fallback.",
                cause(&error)
            ))
        };
        let refused = |error| match backend {
            Backend::Cpu => {
                let cause = cause(&error);
                Error::model(format!("ONNX Runtime refuses the model: {cause}. Export it again."))
            }
            _ => unusable(error),
        };
        let _turn = turn(backend);
        let session = configure().map_err(unusable)?.commit_from_memory(model).map_err(refused)?;
        Ok(Self { session: Mutex::new(Some(session)), backend })
    }

    pub fn backend(&self) -> Backend {
        self.backend
    }

    /// Runs the model, and fills each buffer with the output of that name. Whole numbers, which are
    /// only ever small action indices, are converted.
    pub fn run(&self, feeds: &[Feed], outputs: &mut [(&str, &mut [f32])]) -> Result<()> {
        let failed = |error: ort::Error| {
            let name = self.backend.name();
            Error::runtime(format!("the {name} backend failed: {}.", cause(&error)))
        };
        let inputs = feeds
            .iter()
            .map(|it| Ok((it.name, TensorRef::from_array_view((it.shape.clone(), it.values))?)));
        let inputs = inputs.collect::<ort::Result<Vec<_>>>().map_err(failed)?;
        let (_turn, mut session) = (turn(self.backend), self.session.lock());
        let results =
            session.as_mut().expect("it has not been dropped").run(inputs).map_err(failed)?;
        for (name, buffer) in outputs {
            let (result, length) = (results.get(*name), buffer.len());
            let floats = result.and_then(|it| it.try_extract_tensor::<f32>().ok());
            let floats = floats.filter(|it| it.1.len() == length);
            let wholes =
                || result?.try_extract_tensor::<i64>().ok().filter(|it| it.1.len() == length);
            if let Some((_, floats)) = floats {
                buffer.copy_from_slice(floats);
            } else if let Some((_, wholes)) = wholes() {
                buffer.iter_mut().zip(wholes).for_each(|(value, &whole)| *value = whole as f32);
            } else {
                return Err(Error::model(format!(
                    "the model's output {name:?} is not the {length} numbers that it declares. Export it again."
                )));
            }
        }
        Ok(())
    }
}

fn cause(error: &ort::Error) -> String {
    let words: Vec<String> = error.to_string().split_whitespace().map(str::to_owned).collect();
    words.join(" ").trim_end_matches('.').chars().take(600).collect()
}
