//! Status codes, the last error's message, and the guard that keeps panics in.

use std::cell::RefCell;
use std::ffi::c_char;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::pointers::{Buffer, Out};
use base::error::{Error, ErrorKind};

/// What a call did. Errors are negative.
pub type LsmStatus = i32;

/// Done.
pub const LSM_OK: LsmStatus = 0;
/// Done, but a level misses a goal. The outputs are written, and hold the nearest level found.
pub const LSM_GOALS_NOT_MET: LsmStatus = 1;
/// A null pointer, or an argument or option out of range.
pub const LSM_ERROR_ARGUMENT: LsmStatus = -1;
/// A handle that is null, freed, of another type, or was never issued.
pub const LSM_ERROR_HANDLE: LsmStatus = -2;
/// A buffer is too short. The size needed is written where the function has a place for it.
pub const LSM_ERROR_BUFFER: LsmStatus = -3;
/// A malformed problem, or scene description.
pub const LSM_ERROR_PROBLEM: LsmStatus = -4;
/// A malformed level.
pub const LSM_ERROR_LEVEL: LsmStatus = -5;
/// A damaged model, or one that is no generator.
pub const LSM_ERROR_MODEL: LsmStatus = -6;
/// A damaged checkpoint, or one of another run.
pub const LSM_ERROR_CHECKPOINT: LsmStatus = -7;
/// The system refused a file or a thread.
pub const LSM_ERROR_IO: LsmStatus = -8;
/// What was asked for is not there: not yet, not for this object, or not in this build.
pub const LSM_ERROR_UNAVAILABLE: LsmStatus = -9;
/// A fault in the library. Please report it.
pub const LSM_ERROR_INTERNAL: LsmStatus = -10;
/// ONNX Runtime, or the backend asked of it, is missing or has failed.
pub const LSM_ERROR_RUNTIME: LsmStatus = -11;
/// A metric callback called `lsm_host_interrupt`.
pub const LSM_ERROR_INTERRUPTED: LsmStatus = -12;

/// A buffer of this many bytes holds any message from `lsm_last_error`.
pub const LSM_MESSAGE_CAPACITY: usize = 1024;

/// A status other than `LSM_OK`, and its message.
pub struct Failure(pub LsmStatus, pub String);

pub type Call<T = ()> = Result<T, Failure>;

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let status = match error.kind() {
            ErrorKind::Argument => LSM_ERROR_ARGUMENT,
            ErrorKind::Problem => LSM_ERROR_PROBLEM,
            ErrorKind::Level => LSM_ERROR_LEVEL,
            ErrorKind::Model | ErrorKind::NotAGenerator => LSM_ERROR_MODEL,
            ErrorKind::Checkpoint => LSM_ERROR_CHECKPOINT,
            ErrorKind::Io => LSM_ERROR_IO,
            ErrorKind::Runtime => LSM_ERROR_RUNTIME,
            ErrorKind::Unavailable => LSM_ERROR_UNAVAILABLE,
            _ => LSM_ERROR_INTERNAL,
        };
        Self(status, error.to_string())
    }
}

thread_local! {
    /// An array, not a `String`: a destructor on a host's thread would outlive an unloaded library.
    static LAST_ERROR: RefCell<[u8; LSM_MESSAGE_CAPACITY]> = const { RefCell::new([0; LSM_MESSAGE_CAPACITY]) };
}

pub fn guard(call: impl FnOnce() -> Call) -> LsmStatus {
    let Failure(status, message) = match catch_unwind(AssertUnwindSafe(call)) {
        Ok(Ok(())) => return LSM_OK,
        Ok(Err(failure)) => failure,
        Err(panic) => panic.downcast().map_or_else(|it| Error::from_panic(&*it).into(), |it| *it),
    };
    LAST_ERROR.set(terminated(&message));
    status
}

/// As much of `text` as fits, cut between characters, then zeros.
pub fn terminated<const N: usize>(text: &str) -> [u8; N] {
    let (mut bytes, length) = ([0; N], text.floor_char_boundary(N - 1));
    bytes[..length].copy_from_slice(&text.as_bytes()[..length]);
    bytes
}

/// Copies the message of this thread's last call that did not return `LSM_OK`. It names the cause
/// and the cure. This call never changes it; a short buffer gets as much as fits, and
/// `LSM_ERROR_BUFFER`. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_last_error(
    text: Buffer<c_char>,
    capacity: u64,
    needed: Out<u64>,
) -> LsmStatus {
    let bytes = LAST_ERROR.with_borrow(|bytes| *bytes);
    let message = bytes.split(|&byte| byte == 0).next().and_then(|it| str::from_utf8(it).ok());
    let message = message.unwrap_or_default();
    let status = guard(|| {
        if let Some(room) = capacity.checked_sub(1).filter(|&room| room < message.len() as u64) {
            text.write_text(
                &message[..message.floor_char_boundary(room as usize)],
                capacity,
                Out::NONE,
            )?;
        }
        text.write_text(message, capacity, needed)
    });
    LAST_ERROR.set(bytes);
    status
}

/// [`guard`], for a call that a build without the trainer must refuse.
macro_rules! with_trainer {
    ($call:block) => {
        $crate::ffi::status::guard(|| {
            #[cfg(feature = "trainer")]
            return $call;
            #[cfg(not(feature = "trainer"))]
            Err($crate::ffi::status::Failure(
                $crate::ffi::status::LSM_ERROR_UNAVAILABLE,
                "this build only generates. Use one with the `train` feature.".into(),
            ))
        })
    };
}
pub(super) use with_trainer;
