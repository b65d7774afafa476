@tool
extends EditorExportPlugin
## Ships ONNX Runtime if it lies beside Levelsmith's library, and leaves out the editor's scripts.

const PLATFORMS: Dictionary = {
	"linux": "linux-x86_64",
	"windows": "windows-x86_64",
	"macos": "macos",
}


# Plugins run in the order of their names, and this must come before the one called GDScript.
func _get_name() -> String:
	return "AddonLevelsmith"


func _export_begin(features: PackedStringArray, _debug: bool, _path: String, _flags: int) -> void:
	for platform: String in PLATFORMS:
		var folder: String = "res://addons/levelsmith/bin".path_join(PLATFORMS[platform])
		if platform not in features or not DirAccess.dir_exists_absolute(folder):
			continue
		for file: String in DirAccess.get_files_at(folder):
			if "levelsmith_godot" not in file and _is_library(file):
				add_shared_object(ProjectSettings.globalize_path(folder.path_join(file)), [], "")


func _export_file(path: String, _type: String, _features: PackedStringArray) -> void:
	if path.begins_with("res://addons/levelsmith/editor/"):
		skip()


func _is_library(file: String) -> bool:
	return file.get_extension() in ["so", "dll", "dylib"] or ".so." in file
