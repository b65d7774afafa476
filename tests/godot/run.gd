extends SceneTree
## Runs each `test_` method of the suite that is named after `--`.


func _initialize() -> void:
	await process_frame
	var script: GDScript = load(OS.get_cmdline_user_args()[0])
	if not script.can_instantiate():
		quit(1)
		return
	for method: Dictionary in script.get_script_method_list():
		if method.name.begins_with("test_"):
			var suite: Node = script.new()
			root.add_child(suite)
			await suite.call(method.name)
			print("RAN %s with %d checks" % [method.name, suite.checks])
			await process_frame
			suite.free()
	quit()
