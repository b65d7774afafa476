//! What every other crate needs. Nothing here knows of levels or networks.

pub mod error;
pub mod files;
pub mod json;
pub mod random;
pub mod sampling;
pub mod simd;
pub mod text;
pub mod threads;

/// A struct literal whose other fields keep their defaults. Rust allows no literal of a
/// `#[non_exhaustive]` struct outside its own crate.
#[macro_export]
macro_rules! with_defaults {
    ($type:ident { $($field:ident $(: $value:expr)?),* $(,)? }) => {{
        let mut built = $type::default();
        $(built.$field = $crate::with_defaults!(@value $field $($value)?);)*
        built
    }};
    (@value $field:ident) => { $field };
    (@value $field:ident $value:expr) => { $value };
}
