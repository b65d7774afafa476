//! Levels in files: text, CSV, JSON lines, the maps of editors, and pictures.

mod lines;
pub mod maps;
#[cfg(feature = "pictures")]
pub mod picture;
pub mod read;
