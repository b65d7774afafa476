extends SceneTree


func _init() -> void:
	var level := LevelGenerator.from_builtin("zelda").with_control("path", 24).generate(7)
	print("\n".join(level.rows))
	quit(0 if level.valid and absf(level.evaluate().metrics["path"] - 24) < 3 else 1)
