//! `LevelsmithPolicy`.

use godot::prelude::*;
use levelsmith::PolicyInfo;

use crate::errors::{Failure, Result, reported};
use crate::{paths, values};

/// A model that plays a role: one trained by a [LevelsmithTrainer], or exported from ML-Agents,
/// godot_rl or Stable-Baselines3.
///
/// Such an `.onnx` file loads as one, and [method ResourceSaver.save] writes it. Another tool's model
/// needs a [LevelsmithRuntime] on ONNX Runtime.
#[derive(GodotClass)]
#[class(init, tool, base = Resource)]
pub struct LevelsmithPolicy {
    /// The bytes of its file.
    #[export(storage)]
    data: PackedByteArray,
}

#[godot_api]
impl LevelsmithPolicy {
    /// Loads the bytes of a model file.
    #[func]
    fn from_bytes(model: PackedByteArray) -> Option<Gd<Self>> {
        reported(|| Self::checked(model.as_slice()))
    }

    /// Loads a model file of any name, without the resource cache.
    #[func]
    fn from_file(path: GString) -> Option<Gd<Self>> {
        reported(|| paths::parse(&path, Self::checked))
    }

    /// The `tool` that made it, and its `observations`, `branches`, `continuous` and `memory`.
    #[func]
    fn describe(&self) -> VarDictionary {
        values::dictionary(reported(|| Ok(PolicyInfo::from_bytes(self.model()?)?.to_json())))
    }

    pub fn checked(model: &[u8]) -> Result<Gd<Self>> {
        PolicyInfo::from_bytes(model)?;
        Ok(Gd::from_object(Self { data: model.into() }))
    }

    pub fn model(&self) -> Result<&[u8]> {
        let model = Some(self.data.as_slice()).filter(|model| !model.is_empty());
        model.ok_or_else(|| Failure::unconfigured("this policy is empty. Load an .onnx file."))
    }
}
