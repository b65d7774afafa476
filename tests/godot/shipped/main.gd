extends Node
## A game that prints what it could do once exported.

@export var generator: LevelGenerator


func _ready():
	var runtime = LevelsmithRuntime.new()
	runtime.backend = "cpu"
	$Training.start()
	await $Training.finished
	var report = {
		"is_release": OS.has_feature("template_release"),
		"rows": generator.generate(7).rows,
		"backend": generator.with_runtime(runtime).backend,
		"trained": load("user://mine.onnx").generate(1).valid,
		"has_dock": ResourceLoader.exists("res://addons/levelsmith/editor/dock.gd"),
	}
	print("REPORT ", JSON.stringify(report))
	get_tree().quit()
