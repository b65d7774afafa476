//! The model file: one ONNX graph, with what Levelsmith needs in its metadata.

mod contents;
mod field_count;
pub mod policy;
mod proto;
mod read;
mod role;
pub mod runtime;
mod write;

pub use contents::{
    FORMAT, GREEDY_KEY, INPUT, Model, OPSET, OUTPUT, ROLE_KEY, STICKY_KEY, damaged,
};
