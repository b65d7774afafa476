//! Metrics that the host computes.

use std::cell::Cell;
use std::ffi::{c_char, c_void};

use super::generator::LsmGenerator;
use super::handles::Handle;
use super::pointers::{Out, bad_argument};
use super::problem::{LsmProblem, name_field};
use super::status::{
    Call, Failure, LSM_ERROR_INTERRUPTED, LSM_ERROR_UNAVAILABLE, LsmStatus, guard,
};
use crate::Level;

/// Computes the metric of type "host" that has this name, or returns NaN if it has no value. It is
/// only ever called within one of your own calls, on that thread: to evaluate, to generate (a batch
/// then uses one thread), or to poll a training job. It must return normally, and must not keep its
/// pointers.
pub type LsmMetricCallback = Option<
    extern "C" fn(
        user: *mut c_void,
        metric: *const c_char,
        tiles: *const u8,
        width: u32,
        height: u32,
    ) -> f64,
>;

thread_local! {
    /// Whether the callback that is running on this thread has asked to stop; `None` outside one.
    static IS_INTERRUPTED: Cell<Option<bool>> = const { Cell::new(None) };
}

fn measure(
    callback: LsmMetricCallback,
    user: *mut c_void,
) -> Call<impl Fn(&str, &Level) -> Option<f64> + Send + Sync> {
    let callback =
        callback.ok_or_else(|| bad_argument("`callback` is null. Pass a function.".to_owned()))?;
    // Only handed back, never read, so it may cross threads as a number.
    let user = user.expose_provenance();
    Ok(move |metric: &str, level: &Level| {
        let (user, name) = (std::ptr::with_exposed_provenance_mut(user), name_field(metric));
        let outer = IS_INTERRUPTED.replace(Some(false));
        let value = callback(
            user,
            name.as_ptr(),
            level.tiles().as_ptr(),
            level.width() as u32,
            level.height() as u32,
        );
        if IS_INTERRUPTED.replace(outer) == Some(true) {
            // Unlike a panic this prints nothing, and `guard` turns it into its status.
            let failure =
                Failure(LSM_ERROR_INTERRUPTED, "the metric callback stopped this call.".into());
            std::panic::resume_unwind(Box::new(failure));
        }
        Some(value)
    })
}

/// Makes a new problem whose host metrics `callback` computes. It and `user` must stay valid while
/// this problem, or any generator or job made from it, lives. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_problem_with_host(
    source: LsmProblem,
    callback: LsmMetricCallback,
    user: *mut c_void,
    problem: Out<LsmProblem>,
) -> LsmStatus {
    guard(|| Handle::issue(problem, || Ok(source.get()?.with_host(measure(callback, user)?))))
}

/// The same for a generator, such as one loaded from a model. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_generator_with_host(
    source: LsmGenerator,
    callback: LsmMetricCallback,
    user: *mut c_void,
    generator: Out<LsmGenerator>,
) -> LsmStatus {
    guard(|| Handle::issue(generator, || Ok(source.get()?.with_host(measure(callback, user)?))))
}

/// For a metric callback that has failed. Once it returns, the call that asked it stops with
/// `LSM_ERROR_INTERRUPTED`; if that was a poll, free the job. Only within a callback, on its thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_host_interrupt() -> LsmStatus {
    guard(|| {
        if IS_INTERRUPTED.get().is_none() || cfg!(panic = "abort") {
            let message = "only a metric callback can interrupt a call, in a build that unwinds.";
            return Err(Failure(LSM_ERROR_UNAVAILABLE, message.into()));
        }
        IS_INTERRUPTED.set(Some(true));
        Ok(())
    })
}
