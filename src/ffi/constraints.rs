//! Controls, pins and repairs.

use std::ffi::{c_char, c_void};

use super::generator::LsmGenerator;
use super::handles::Handle;
use super::pointers::{Buffer, In, Out};
use super::problem::{LsmProblem, level_from, write_level};
use super::status::{LsmStatus, guard};

/// In pins, a cell that may hold any tile.
pub const LSM_FREE: u8 = 255;
const _: () = assert!(LSM_FREE == crate::Level::FREE);

/// Makes a new generator that aims a metric within 10% of `value`; the goals still hold. A model has
/// learnt to aim its problem's controls, and search sees to any other metric. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_generator_with_control(
    source: LsmGenerator,
    metric: In<c_char>,
    value: f64,
    generator: Out<LsmGenerator>,
) -> LsmStatus {
    guard(|| {
        Handle::issue(generator, || {
            Ok(source.get()?.with_control(metric.text("metric")?, value)?)
        })
    })
}

/// The same for a control that takes a word, as the dungeon's "clustering" does. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_generator_with_choice(
    source: LsmGenerator,
    control: In<c_char>,
    word: In<c_char>,
    generator: Out<LsmGenerator>,
) -> LsmStatus {
    guard(|| {
        Handle::issue(generator, || {
            Ok(source.get()?.with_choice(control.text("control")?, word.text("word")?)?)
        })
    })
}

/// Makes a new generator whose levels are of this size, and keep every cell that is not `LSM_FREE`.
/// Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_generator_with_pins(
    source: LsmGenerator,
    tiles: In<u8>,
    length: u64,
    width: u32,
    height: u32,
    generator: Out<LsmGenerator>,
) -> LsmStatus {
    guard(|| {
        Handle::issue(generator, || {
            Ok(source.get()?.with_pins(&level_from(tiles, length, width, height)?)?)
        })
    })
}

/// Makes a new generator that makes one rectangle of this level anew, and keeps the rest. It replaces
/// any pins. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_generator_with_region(
    source: LsmGenerator,
    tiles: In<u8>,
    length: u64,
    width: u32,
    height: u32,
    left: u32,
    top: u32,
    columns: u32,
    rows: u32,
    generator: Out<LsmGenerator>,
) -> LsmStatus {
    let (corner, size) = ((left as usize, top as usize), (columns as usize, rows as usize));
    guard(|| {
        Handle::issue(generator, || {
            Ok(source.get()?.with_region(
                &level_from(tiles, length, width, height)?,
                corner,
                size,
            )?)
        })
    })
}

/// Makes a new generator that mends this level with as few edits as search can find. Each seed is
/// another try. Pins and controls hold as ever. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_generator_with_repair(
    source: LsmGenerator,
    tiles: In<u8>,
    length: u64,
    width: u32,
    height: u32,
    generator: Out<LsmGenerator>,
) -> LsmStatus {
    guard(|| {
        Handle::issue(generator, || {
            Ok(source.get()?.with_repair(&level_from(tiles, length, width, height)?)?)
        })
    })
}

/// Writes the size of a generator's levels: that of its pins or its level to repair, or else its
/// problem's. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_generator_get_size(
    generator: LsmGenerator,
    width: Out<u32>,
    height: Out<u32>,
) -> LsmStatus {
    guard(|| {
        let (width, height, size) =
            (width.required("width")?, height.required("height")?, generator.get()?.size());
        width.write(size.0 as u32);
        height.write(size.1 as u32);
        Ok(())
    })
}

/// As `lsm_level_parse`, reading "?" as `LSM_FREE`. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_pins_parse(
    problem: LsmProblem,
    bytes: In<c_void>,
    length: u64,
    tiles: Buffer<u8>,
    capacity: u64,
    width: Out<u32>,
    height: Out<u32>,
) -> LsmStatus {
    guard(|| {
        write_level(
            &problem.get()?.read_pins(bytes.bytes(length, "bytes")?)?,
            tiles,
            capacity,
            width,
            height,
        )
    })
}
