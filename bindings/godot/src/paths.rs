//! Files by Godot's paths. Reading goes through the engine, because `res://` is packed on export.

use std::path::PathBuf;

use godot::classes::file_access::ModeFlags;
use godot::classes::{FileAccess, Os, ProjectSettings};
use godot::global::{Error, error_string};
use godot::obj::EngineEnum;
use godot::prelude::*;

use crate::errors::{Failure, Result};

/// Far above any problem, level or policy, and below what would exhaust a game's memory.
const MOST_BYTES: u64 = 1 << 28;

pub fn read(path: &GString) -> Result<PackedByteArray> {
    let mut file = FileAccess::open(path, ModeFlags::READ).ok_or_else(|| {
        let code = FileAccess::get_open_error();
        let cause = error_string(code.ord().into()).to_lower();
        Failure::new(code, format!("cannot read it: {cause}. Check the path.")).at(path)
    })?;
    match file.get_length() {
        length @ ..=MOST_BYTES => Ok(file.get_buffer(length as i64)),
        _ => Err(Failure::new(Error::ERR_FILE_CANT_READ, "this file is over 256 MiB.").at(path)),
    }
}

/// Parses a file, and names it in any error.
pub fn parse<T>(path: &GString, parser: impl FnOnce(&[u8]) -> Result<T>) -> Result<T> {
    parser(read(path)?.as_slice()).map_err(|failure| failure.at(path))
}

/// The system's path for a file or folder that is to be written, or `None` if `path` is empty.
pub fn writable(path: &GString) -> Result<Option<PathBuf>> {
    if is_packed(path) {
        let message = "an exported game cannot write to res://. Use user://.";
        return Err(Failure::new(Error::ERR_FILE_NO_PERMISSION, message).at(path));
    }
    Ok(global(path))
}

/// The system's path for a file or folder, unless it is packed in an exported game.
pub fn on_disk(path: &GString) -> Option<PathBuf> {
    global(path).filter(|_| !is_packed(path))
}

fn is_packed(path: &GString) -> bool {
    path.begins_with("res://") && !Os::singleton().has_feature("editor")
}

pub fn global(path: &GString) -> Option<PathBuf> {
    (!path.is_empty()).then(|| ProjectSettings::singleton().globalize_path(path).to_string().into())
}

pub fn write(path: &GString, bytes: &[u8]) -> Result {
    let path = writable(path)?.unwrap_or_default();
    base::files::write_atomically(&path, |file| file.write_all(bytes))
        .map_err(|error| Failure::new(Error::ERR_FILE_CANT_WRITE, error.to_string()))
}

/// Stops the editor from importing a file of the project, and so from exporting it.
pub fn keep_from_import(folder: &GString, file: &str) {
    let settings = folder.path_join(&format!("{file}.import"));
    if folder.begins_with("res://") && !FileAccess::file_exists(&settings) {
        // Whoever writes the file itself will report a folder that cannot be written.
        make_folder_of(&settings);
        let _ = write(&settings, b"[remap]\n\nimporter=\"skip\"\n");
    }
}

/// A failure shows when the file is written.
pub fn make_folder_of(file: &GString) {
    if let Some(folder) = global(&file.get_base_dir()) {
        let _ = std::fs::create_dir_all(folder);
    }
}
