//! Starts the addon's editor scripts, so that there is no plugin to enable.

use godot::classes::editor_plugin::DockSlot;
use godot::classes::{Control, EditorExportPlugin, EditorPlugin, GDScript, IEditorPlugin};
use godot::prelude::*;

#[derive(GodotClass)]
#[class(init, tool, internal, base = EditorPlugin)]
struct LevelsmithEditor {
    dock: Option<Gd<Control>>,
    exporter: Option<Gd<EditorExportPlugin>>,
    base: Base<EditorPlugin>,
}

fn instance<T: GodotClass>(name: &str) -> Option<Gd<T>> {
    let script = try_load::<GDScript>(&format!("res://addons/levelsmith/editor/{name}.gd"));
    script.ok()?.try_instantiate(&[]).ok()?.try_to().ok()
}

#[godot_api]
impl IEditorPlugin for LevelsmithEditor {
    fn enter_tree(&mut self) {
        (self.dock, self.exporter) = (instance("dock"), instance("exporter"));
        if let Some(dock) = self.dock.clone() {
            self.base_mut().add_control_to_dock(DockSlot::LEFT_UR, &dock);
        }
        if let Some(exporter) = self.exporter.clone() {
            self.base_mut().add_export_plugin(&exporter);
        }
    }

    fn exit_tree(&mut self) {
        if let Some(dock) = self.dock.take() {
            self.base_mut().remove_control_from_docks(&dock);
            dock.free();
        }
        if let Some(exporter) = self.exporter.take() {
            self.base_mut().remove_export_plugin(&exporter);
        }
    }
}
