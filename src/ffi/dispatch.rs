//! Work for other machines. A build without the trainer exports the same functions, so that bindings link.
#![cfg_attr(not(feature = "trainer"), allow(unused))]

use std::ffi::c_void;

use super::handles::{Handle, handle};
use super::pointers::{Buffer, In, Out};
use super::status::{Call, LsmStatus, with_trainer};
#[cfg(feature = "trainer")]
use learn::dispatch::{Dispatch, Queue};

/// A queue of tasks. A study or an evolution whose options name it leaves its training runs, or its
/// population's episodes, here. The host takes each task to any machine, and brings its outcome back.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct LsmDispatch {
    pub id: u64,
}
#[cfg(feature = "trainer")]
handle!(LsmDispatch, "dispatch", Queue);

/// What came of a task.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct LsmOutcome {
    pub id: u64,
}
handle!(LsmOutcome, "outcome", Vec<u8>);

/// The dispatch that options name by its id, if they do.
#[cfg(feature = "trainer")]
pub(super) fn named(id: u64) -> Call<Option<Dispatch>> {
    (id != 0).then(|| Ok(LsmDispatch { id }.get()?.dispatch())).transpose()
}

/// Makes an empty queue. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_dispatch_open(dispatch: Out<LsmDispatch>) -> LsmStatus {
    with_trainer!({ Handle::issue(dispatch, || Ok(Queue::default())) })
}

/// Writes the next task, which leaves the queue once it is written. `needed` is 0 if there is none. It
/// never waits. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_dispatch_take(
    dispatch: LsmDispatch,
    task: Buffer<u8>,
    capacity: u64,
    needed: Out<u64>,
) -> LsmStatus {
    with_trainer!({
        let needed = needed.required("needed")?;
        dispatch
            .get()?
            .take(|bytes| task.write_all(bytes, capacity, needed, "task").map(|()| !task.is_null()))
    })
}

/// Hands in the bytes of an outcome. They may come in any order, and twice. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_dispatch_give(
    dispatch: LsmDispatch,
    outcome: In<c_void>,
    length: u64,
) -> LsmStatus {
    with_trainer!({ Ok(dispatch.get()?.give(outcome.bytes(length, "outcome")?)?) })
}

/// Frees a queue. A job that still needs it fails. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_dispatch_free(dispatch: LsmDispatch) -> LsmStatus {
    with_trainer!({ dispatch.free().map(drop) })
}

/// Does a task from the same version of the library. It may take minutes and cannot be cancelled, so it
/// is for a worker's process. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_task_run(
    task: In<c_void>,
    length: u64,
    outcome: Out<LsmOutcome>,
) -> LsmStatus {
    with_trainer!({
        Handle::issue(outcome, || Ok(crate::report::perform(task.bytes(length, "task")?)?))
    })
}

/// Writes an outcome for `lsm_dispatch_give`. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_outcome_get_bytes(
    outcome: LsmOutcome,
    bytes: Buffer<u8>,
    capacity: u64,
    needed: Out<u64>,
) -> LsmStatus {
    with_trainer!({ bytes.write_all(&outcome.get()?, capacity, needed, "bytes") })
}

/// Frees an outcome. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_outcome_free(outcome: LsmOutcome) -> LsmStatus {
    with_trainer!({ outcome.free().map(drop) })
}
