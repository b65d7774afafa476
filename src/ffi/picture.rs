//! Pictures of levels. A build without them exports the same function, so that bindings link.
#![cfg_attr(not(feature = "pictures"), allow(unused))]

use super::handles::Handle;
use super::pointers::{Buffer, In, Out};
use super::problem::{LsmProblem, level_from};
use super::status::{LsmStatus, guard};

/// Draws a level from each tile's colour and icon, with `cell_size` pixels along each side of a
/// cell and up to 8192 along the whole. A pixel is four bytes (red, green, blue, alpha), and rows
/// go from the top. A level of one cell gives a tile's own picture. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_level_draw(
    problem: LsmProblem,
    tiles: In<u8>,
    length: u64,
    width: u32,
    height: u32,
    cell_size: u32,
    pixels: Buffer<u8>,
    capacity: u64,
    needed: Out<u64>,
) -> LsmStatus {
    guard(|| {
        let (problem, level) = (problem.get()?, level_from(tiles, length, width, height)?);
        #[cfg(feature = "pictures")]
        return pixels.write_all(
            &problem.draw(&level, cell_size as usize)?,
            capacity,
            needed,
            "pixels",
        );
        #[cfg(not(feature = "pictures"))]
        Err(no_pictures())
    })
}

#[cfg(not(feature = "pictures"))]
pub(super) fn no_pictures() -> super::status::Failure {
    let cause = "this build draws no pictures. Use one with the `pictures` feature.";
    super::status::Failure(super::status::LSM_ERROR_UNAVAILABLE, cause.into())
}
