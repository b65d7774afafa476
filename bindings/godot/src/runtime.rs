//! The choice of what runs a network.

use godot::prelude::*;
use levelsmith::{Backend, RuntimeOptions};

use crate::errors::{Result, reported, within};
use crate::paths;

/// What runs a network: the built-in runtime, or a provider of ONNX Runtime.
///
/// Pass one to [method LevelGenerator.with_runtime], or set [member LevelsmithTrainer.runtime]. The
/// built-in runtime needs no other library, and is the fastest for small batches. For the others,
/// put ONNX Runtime's library beside Levelsmith's in `addons/levelsmith/bin`; it is exported too.
#[derive(GodotClass)]
#[class(init, tool, base = Resource)]
pub struct LevelsmithRuntime {
    /// `builtin`, `cpu`, `cuda`, `tensorrt`, `directml`, `coreml` or `webgpu`.
    #[export]
    #[var(hint = ENUM, hint_string = "builtin,cpu,cuda,tensorrt,directml,coreml,webgpu")]
    #[init(val = "builtin".into())]
    backend: GString,
    /// If the backend is unavailable, try `cpu` and then `builtin`. Otherwise that is an error.
    #[export]
    fallback: bool,
    /// ONNX Runtime's threads for one call.
    #[export(range = (1.0, 256.0))]
    #[init(val = 1)]
    threads: i64,
    /// ONNX Runtime's library or its folder, if it is not beside Levelsmith's.
    #[export(global_file)]
    library: GString,
}

#[godot_api]
impl LevelsmithRuntime {
    /// Loads ONNX Runtime, and lists the backends that it was built with. One may still lack a
    /// driver or a device. It is an error if ONNX Runtime is missing.
    #[func]
    fn get_backends(&self) -> PackedStringArray {
        let backends =
            reported(|| Ok(Backend::available(paths::global(&self.library).as_deref())?));
        backends.into_iter().flatten().map(|backend| backend.name().into()).collect()
    }

    pub fn options(&self) -> Result<RuntimeOptions> {
        let mut options = RuntimeOptions::default();
        options.backend = self.backend.to_string().parse()?;
        options.fallback = self.fallback;
        options.threads = within(self.threads, 1, 256, "the runtime's threads")?;
        options.library = paths::global(&self.library);
        Ok(options)
    }
}
