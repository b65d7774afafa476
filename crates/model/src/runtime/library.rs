//! Finds ONNX Runtime and loads it, once.
//!
//! It is always loaded by an absolute path: left to the system's search, Windows finds a stale
//! copy.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::fs::File;
use std::io::Read;
use std::panic::catch_unwind;
use std::path::{Path, PathBuf};

use base::error::{Error, Result};
use ort::{environment::Environment, logging::LogLevel};
use parking_lot::Mutex;

const CURE: &str = "Install ONNX Runtime 1.22 or later with scripts/install-onnxruntime, or set ORT_DYLIB_PATH to it.";

/// `ort` allows a process one library and one environment, and cannot make either again.
static LOADED: Mutex<Option<(PathBuf, Environment)>> = Mutex::new(None);

pub fn environment(wanted: Option<&Path>) -> Result<Environment> {
    let mut loaded = LOADED.lock();
    if let Some((path, environment)) = &*loaded {
        if wanted.is_some() && find(wanted)? != *path {
            let loaded = format!("ONNX Runtime is already loaded from {}.", path.display());
            return Err(Error::runtime(format!("{loaded} Restart to use another.")));
        }
        return Ok(environment.clone());
    }
    let path = find(wanted)?;
    let environment =
        load(&path).map_err(|cause| Error::runtime(format!("{cause}. {CURE}")).in_file(&path))?;
    *loaded = Some((path, environment.clone()));
    Ok(environment)
}

fn find(wanted: Option<&Path>) -> Result<PathBuf> {
    let from_environment =
        || std::env::var_os("ORT_DYLIB_PATH").filter(|it| !it.is_empty()).map(PathBuf::from);
    let given = wanted.map(Path::to_owned).or_else(from_environment);
    let place = given.or_else(own_folder).unwrap_or_default();
    let file = if place.is_dir() { library_in(&place) } else { Some(place.clone()) };
    let file = file.filter(|file| file.is_file()).and_then(|file| file.canonicalize().ok());
    file.ok_or_else(|| Error::runtime(format!("ONNX Runtime is not there. {CURE}")).in_file(&place))
}

/// The folder of the shared library, or of the program, that this code is in.
#[cfg(not(target_os = "android"))]
fn own_folder() -> Option<PathBuf> {
    // For a program, the loader gives whatever name it was started by.
    let library =
        process_path::get_dylib_path().filter(|path| path.to_string_lossy().contains(DLL_SUFFIX));
    Some(library.or_else(|| std::env::current_exe().ok())?.parent()?.to_owned())
}

/// `process_path` does not build there.
#[cfg(target_os = "android")]
fn own_folder() -> Option<PathBuf> {
    None
}

/// The shortest name such as `libonnxruntime.so.1.22.0` or `libonnxruntime.1.22.0.dylib`.
fn library_in(folder: &Path) -> Option<PathBuf> {
    let names =
        folder.read_dir().ok()?.filter_map(|entry| entry.ok()?.file_name().into_string().ok());
    let names = names.filter(|it| {
        it.starts_with(&format!("{DLL_PREFIX}onnxruntime.")) && it.contains(DLL_SUFFIX)
    });
    Some(folder.join(names.min_by(|a, b| a.len().cmp(&b.len()).then(b.cmp(a)))?))
}

fn load(path: &Path) -> Result<Environment, String> {
    if is_cut_short(path) {
        return Err("this library is cut short".to_owned());
    }
    let load = || {
        let builder = ort::init_from(path).map_err(|error| match error {
            ort::LoadDynamicError::Dlopen { error, .. } => {
                let cause = std::error::Error::source(&error)
                    .map_or(error.to_string(), ToString::to_string);
                format!("this cannot be loaded as a library: {cause}")
            }
            ort::LoadDynamicError::BadVersion { version_str, .. } => {
                format!("this ONNX Runtime, {version_str}, is too old")
            }
            _ => "this library is not ONNX Runtime".to_owned(),
        })?;
        // Only `ORT_DISABLE_TELEMETRY` also stops the event that is sent at start-up. Setting it is left
        // to the host, because changing the environment can crash a thread that is reading it.
        let builder = builder.with_name("levelsmith").with_telemetry(false);
        builder.build().map_err(|error| error.to_string())
    };
    // `ort` panics if the library names a version whose functions it does not have.
    let environment =
        catch_unwind(load).map_err(|_| "this library is not a working ONNX Runtime")??;
    // Every error that it would log also comes back to us.
    environment.set_log_level(LogLevel::Fatal);
    Ok(environment)
}

/// Whether a 64-bit ELF file ends before its section headers do. Loading it would kill the process.
fn is_cut_short(path: &Path) -> bool {
    let check = || {
        let (mut file, mut header) = (File::open(path).ok()?, [0; 64]);
        file.read_exact(&mut header).ok().filter(|()| header.starts_with(b"\x7fELF\x02\x01"))?;
        let field = |at: usize, length: usize| {
            header[at..at + length].iter().rfold(0, |sum, &byte| sum << 8 | u64::from(byte))
        };
        let end = field(0x28, 8).saturating_add(field(0x3a, 2) * field(0x3c, 2));
        Some(file.metadata().ok()?.len() < end)
    };
    check().unwrap_or(false)
}
