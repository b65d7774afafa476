//! Levelsmith's classes for Godot. Their doc comments become the editor's help.

mod agents;
mod assets;
mod editor;
mod environments;
mod errors;
mod levels;
mod list;
mod maps;
mod paths;
mod runtime;
mod tracks;
mod values;

/// The one `unsafe` of this crate, which the engine's entry point demands.
#[allow(unsafe_code)]
mod ffi {
    use godot::init::InitStage;
    use godot::prelude::*;

    struct Extension;

    // SAFETY: the trait asks that Godot and scripts use our classes by the rules of the `godot`
    // crate. For our part, threads that we start never touch the engine.
    #[gdextension(entry_symbol = levelsmith_init)]
    unsafe impl ExtensionLibrary for Extension {
        fn on_stage_init(stage: InitStage) {
            if stage == InitStage::Scene {
                crate::assets::register();
            }
        }

        fn on_stage_deinit(stage: InitStage) {
            if stage == InitStage::Scene {
                crate::assets::unregister();
            }
        }
    }
}
