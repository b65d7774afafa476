//! Generators of tracks, whole tracks, and playtests.

use std::ffi::{c_char, c_void};

use serde_json::{Map, json};

use super::generator::LsmGenerateOptions;
use super::handles::{Handle, handle};
use super::pointers::{Buffer, In, Out, growable};
use super::problem::item;
use super::status::{Call, Failure, LSM_ERROR_UNAVAILABLE, LSM_GOALS_NOT_MET, LsmStatus, guard};
use crate::{GenerateOptions, Piece, Shape, Solver, Track, TrackGenerator};

/// The platformer's square block.
pub const LSM_SHAPE_BLOCK: u32 = 0;
/// A stretch of the racing game's road.
pub const LSM_SHAPE_ROAD: u32 = 1;
/// The motorbike's platforms.
pub const LSM_SHAPE_RECTANGLE: u32 = 2;
pub const LSM_SHAPE_CIRCLE: u32 = 3;
pub const LSM_SHAPE_SQUARE: u32 = 4;
pub const LSM_SHAPE_RAMP: u32 = 5;
const _: () = assert!(
    LSM_SHAPE_BLOCK == Shape::Block as u32
        && LSM_SHAPE_ROAD == Shape::Road as u32
        && LSM_SHAPE_RECTANGLE == Shape::Rectangle as u32
        && LSM_SHAPE_CIRCLE == Shape::Circle as u32
        && LSM_SHAPE_SQUARE == Shape::Square as u32
        && LSM_SHAPE_RAMP == Shape::Ramp as u32
);

/// A generator for `platformer`, `racing` or `motorbike`, with its solver. It never changes, so
/// threads may share one.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct LsmTrackGenerator {
    pub id: u64,
}
handle!(LsmTrackGenerator, "track generator", TrackGenerator);

/// A whole track.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct LsmTrack {
    pub id: u64,
}
handle!(LsmTrack, "track", Track);

/// One piece of a track. `y` is up, and `z` is to the right of `x`.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct LsmPiece {
    /// One of `LSM_SHAPE_*`.
    pub shape: u32,
    /// Where the way over it begins. For a block, the middle of the block before.
    pub start_x: f32,
    pub start_y: f32,
    pub start_z: f32,
    /// Where that way ends. For a block, the middle of its top.
    pub end_x: f32,
    pub end_y: f32,
    pub end_z: f32,
    /// In radians: its heading at the end, from `x` towards `z`; for the motorbike, its slope at the start.
    pub angle: f32,
    /// Its side, length or diameter.
    pub extent: f32,
    /// The floats in its outline: an `x`, `y` and `z` for each point.
    pub outline_length: u32,
}
growable!(LsmPiece {
    shape,
    start_x,
    start_y,
    start_z,
    end_x,
    end_y,
    end_z,
    angle,
    extent,
    outline_length
});

/// Writes one of `pieces`, and its outline unless that is null.
pub(super) fn write_piece(
    pieces: &[Piece],
    index: u32,
    (out, size): (Buffer<LsmPiece>, u32),
    (outline, capacity): (Buffer<f32>, u64),
) -> Call {
    let piece = item(pieces, index, "piece")?;
    let ([start_x, start_y, start_z], [end_x, end_y, end_z], points) =
        (piece.start, piece.end, piece.outline());
    let (shape, angle, extent, outline_length) =
        (piece.shape as u32, piece.angle, piece.size, 3 * points.len() as u32);
    let mut out = out.structs(1, size, "piece")?;
    if !outline.is_null() {
        outline.reserve(outline_length.into(), capacity, "outline")?.push(points.as_flattened());
    }
    out.push(LsmPiece {
        shape,
        start_x,
        start_y,
        start_z,
        end_x,
        end_y,
        end_z,
        angle,
        extent,
        outline_length,
    });
    Ok(())
}

/// A game's trained generator and solver. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_track_generator_builtin(
    game: In<c_char>,
    generator: Out<LsmTrackGenerator>,
) -> LsmStatus {
    guard(|| Handle::issue(generator, || Ok(TrackGenerator::builtin(game.text("game")?)?)))
}

/// Makes the baseline that trained generators are judged against: it lays tracks by fixed rules. Any
/// thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_track_generator_by_rule(
    game: In<c_char>,
    generator: Out<LsmTrackGenerator>,
) -> LsmStatus {
    guard(|| Handle::issue(generator, || Ok(TrackGenerator::by_rule(game.text("game")?)?)))
}

/// Loads the bytes of a generator's model, and of its solver's. With NULL and 0 for that, the game's
/// built-in solver serves. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_track_generator_load(
    bytes: In<c_void>,
    length: u64,
    solver: In<c_void>,
    solver_length: u64,
    generator: Out<LsmTrackGenerator>,
) -> LsmStatus {
    guard(|| {
        let loaded = TrackGenerator::from_bytes(bytes.bytes(length, "bytes")?)?;
        Handle::issue(generator, || match solver.bytes(solver_length, "solver")? {
            [] => Ok(loaded),
            solver => Ok(loaded.with_solver(&Solver::from_bytes(solver)?)?),
        })
    })
}

/// Describes a generator's `game`, and the `min` and `max` of each of its `controls`, as JSON. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_track_generator_get_json(
    generator: LsmTrackGenerator,
    text: Buffer<c_char>,
    capacity: u64,
    needed: Out<u64>,
) -> LsmStatus {
    guard(|| {
        let generator = generator.get()?;
        let controls = Map::from_iter(generator.controls().map(|(name, range)| {
            (name.to_owned(), json!({ "min": range.start(), "max": range.end() }))
        }));
        let description = json!({ "game": generator.game(), "controls": controls });
        text.write_text(&description.to_string(), capacity, needed)
    })
}

/// Writes the model file of a generator or, if `of_solver` is not 0, of its solver.
/// `LSM_ERROR_UNAVAILABLE` for a generator that follows rules. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_track_generator_save(
    generator: LsmTrackGenerator,
    of_solver: u32,
    bytes: Buffer<u8>,
    capacity: u64,
    needed: Out<u64>,
) -> LsmStatus {
    guard(|| {
        let generator = generator.get()?;
        let model =
            if of_solver == 0 { generator.to_bytes() } else { Some(generator.solver().to_bytes()) };
        let lack = "this generator follows rules, so it has no model. Train one.";
        let model = model.ok_or_else(|| Failure(LSM_ERROR_UNAVAILABLE, lack.to_owned()))?;
        bytes.write_all(&model, capacity, needed, "bytes")
    })
}

/// Makes another generator, with a control such as `difficulty` set. Free both. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_track_generator_with_control(
    generator: LsmTrackGenerator,
    name: In<c_char>,
    value: f64,
    changed: Out<LsmTrackGenerator>,
) -> LsmStatus {
    guard(|| {
        Handle::issue(changed, || Ok(generator.get()?.with_control(name.text("name")?, value)?))
    })
}

/// Makes another generator, bound for the goals and round the obstacles of a site's JSON. Free both.
/// Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_track_generator_with_site(
    generator: LsmTrackGenerator,
    site: In<c_void>,
    length: u64,
    changed: Out<LsmTrackGenerator>,
) -> LsmStatus {
    guard(|| {
        Handle::issue(changed, || Ok(generator.get()?.with_site(site.bytes(length, "site")?)?))
    })
}

/// Makes the track of a seed, which the solver has finished. If there is none, the last try is
/// written and `LSM_GOALS_NOT_MET` returned. Free the track in either case. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_track_generator_generate(
    generator: LsmTrackGenerator,
    seed: u64,
    track: Out<LsmTrack>,
) -> LsmStatus {
    guard(|| generate(generator, &GenerateOptions::default(), seed, track))
}

/// The same with options, which may be NULL. With `raw` it is the first track that is laid, ridden
/// once. A size or `distinct` is an error. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_track_generator_generate_with(
    generator: LsmTrackGenerator,
    options: In<LsmGenerateOptions>,
    seed: u64,
    track: Out<LsmTrack>,
) -> LsmStatus {
    guard(|| generate(generator, &LsmGenerateOptions::read(options, (0, 0))?, seed, track))
}

fn generate(
    generator: LsmTrackGenerator,
    options: &GenerateOptions,
    seed: u64,
    track: Out<LsmTrack>,
) -> Call {
    let made = generator.get()?.generate(seed, options)?;
    let is_valid = made.is_valid();
    Handle::issue(track, || Ok(made))?;
    let cause = || {
        format!(
            "no track of seed {seed} reached its goals and was finished by the solver. Ease the site or the difficulty."
        )
    };
    is_valid.then_some(()).ok_or_else(|| Failure(LSM_GOALS_NOT_MET, cause()))
}

/// Has the generator's solver ride each track of a JSON file `runs` times, and writes a report as
/// JSON. The same seed gives the same report, so a short buffer costs only the time. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_track_generator_playtest(
    generator: LsmTrackGenerator,
    tracks: In<c_void>,
    length: u64,
    runs: u32,
    seed: u64,
    text: Buffer<c_char>,
    capacity: u64,
    needed: Out<u64>,
) -> LsmStatus {
    guard(|| {
        let generator = generator.get()?;
        let tracks = Track::read_all(generator.game(), tracks.bytes(length, "tracks")?)?;
        text.write_text(
            &generator.solver().playtest(&tracks, runs as usize, seed)?.to_json(),
            capacity,
            needed,
        )
    })
}

/// Frees a generator. Its tracks and sessions stay good. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_track_generator_free(generator: LsmTrackGenerator) -> LsmStatus {
    guard(|| generator.free().map(drop))
}

/// Writes a track as one line of JSON. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_track_get_json(
    track: LsmTrack,
    text: Buffer<c_char>,
    capacity: u64,
    needed: Out<u64>,
) -> LsmStatus {
    guard(|| text.write_text(&track.get()?.to_json(), capacity, needed))
}

/// The number of a track's pieces, with those that open every track of its game. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_track_count_pieces(track: LsmTrack, count: Out<u32>) -> LsmStatus {
    guard(|| {
        count.required("count")?.write(track.get()?.pieces().len() as u32);
        Ok(())
    })
}

/// Writes a piece. `outline` is NULL, or gets points to make its mesh from: the four corners of a
/// block's top; a road's left and right edge in turn; or a platform's polygon, clockwise. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_track_get_piece(
    track: LsmTrack,
    index: u32,
    piece: Buffer<LsmPiece>,
    piece_size: u32,
    outline: Buffer<f32>,
    outline_capacity: u64,
) -> LsmStatus {
    guard(|| {
        write_piece(track.get()?.pieces(), index, (piece, piece_size), (outline, outline_capacity))
    })
}

/// Frees a track. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn lsm_track_free(track: LsmTrack) -> LsmStatus {
    guard(|| track.free().map(drop))
}
