//! Generating edit by edit.

use parking_lot::Mutex;

use super::generator::{LsmGenerateOptions, LsmGenerated, LsmGenerator, verdict};
use super::handles::{Handle, handle};
use super::pointers::{Buffer, In, Out};
use super::status::{LsmStatus, guard};
use crate::Animation;

/// The edits that lead from a random start to a generated level.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct LsmAnimation {
    pub id: u64,
}
handle!(LsmAnimation, "animation", Mutex<Animation>);

/// One cell taking a new tile.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct LsmEdit {
    pub x: u32,
    pub y: u32,
    pub tile: u32,
}

/// Generates the level of one seed and keeps the edits that made it. `options` and `generated` may
/// be NULL. With `LSM_GOALS_NOT_MET` there is still an animation to free. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_generator_animate(
    generator: LsmGenerator,
    options: In<LsmGenerateOptions>,
    seed: u64,
    animation: Out<LsmAnimation>,
    generated: Buffer<LsmGenerated>,
    generated_size: u32,
) -> LsmStatus {
    guard(|| {
        let (generator, mut status) = (generator.get()?, Ok(()));
        Handle::issue(animation, || {
            let animation =
                generator.animate(seed, &LsmGenerateOptions::read(options, generator.size())?)?;
            if !generated.is_null() {
                generated.write_struct(animation.result().into(), generated_size, "generated")?;
            }
            status = verdict(animation.result(), &generator);
            Ok(Mutex::new(animation))
        })?;
        status
    })
}

/// Takes up to `capacity` more edits, and writes how many to `count`: 0 once all are taken. Any
/// thread; each edit goes to one caller.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_animation_advance(
    animation: LsmAnimation,
    edits: Buffer<LsmEdit>,
    capacity: u64,
    count: Out<u64>,
) -> LsmStatus {
    guard(|| {
        let (animation, count) = (animation.get()?, count.required("count")?);
        let mut animation = animation.lock();
        let taken = capacity.min(animation.len() as u64);
        let mut edits = edits.reserve(taken, capacity, "edits")?;
        for edit in animation.by_ref().take(taken as usize) {
            edits.push(&[LsmEdit { x: edit.x as u32, y: edit.y as u32, tile: edit.tile.into() }]);
        }
        count.write(taken);
        Ok(())
    })
}

/// How many edits have not been taken. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_animation_get_remaining(
    animation: LsmAnimation,
    count: Out<u64>,
) -> LsmStatus {
    guard(|| {
        count.required("count")?.write(animation.get()?.lock().len() as u64);
        Ok(())
    })
}

/// Writes the level with the edits taken so far: at first the random start, and in the end what
/// `lsm_generator_generate` gives. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_animation_get_tiles(
    animation: LsmAnimation,
    tiles: Buffer<u8>,
    capacity: u64,
    needed: Out<u64>,
) -> LsmStatus {
    guard(|| tiles.write_all(animation.get()?.lock().level().tiles(), capacity, needed, "tiles"))
}

/// Frees an animation. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_animation_free(animation: LsmAnimation) -> LsmStatus {
    guard(|| animation.free().map(drop))
}
