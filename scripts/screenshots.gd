extends SceneTree
## Plays each sample for a while, and saves its picture in the folder that is named after `--`.


func _initialize() -> void:
	await _tower_defense(_open("tower_defense/game"))
	await _gallery(_open("gallery/gallery"))
	await _evolution(_open("gallery/gallery"))
	await _drones(_open("drones/drones"))
	for game: String in ["platformer", "racing", "motorbike"]:
		await _track(_open("tracks/" + game))
	await _academy(_open("academy/academy"))
	await _dungeon(_open("dungeon/dungeon"))
	quit()


func _open(path: String) -> Control:
	return load("res://%s.tscn" % path).instantiate()


func _frames(count: int) -> void:
	for _frame: int in count:
		await process_frame


func _save(scene: Control, name: String) -> void:
	await RenderingServer.frame_post_draw
	var folder: String = OS.get_cmdline_user_args()[0]
	root.get_texture().get_image().save_png(folder.path_join("godot-%s.png" % name))
	await process_frame
	scene.free()


func _tower_defense(scene: Control) -> void:
	scene.map_seed = 11
	root.add_child(scene)
	await _frames(1)
	var game: DefenseRound = scene.game
	game.set_block_signals(true)
	while game.wave < 7 or game.ufos.size() < 12:
		if game.state == DefenseRound.State.BUILDING:
			ScriptedBuilder.spend(game)
			game.start_wave()
		game.tick()
	game.set_block_signals(false)
	await _frames(40)
	await _save(scene, "tower-defense")


func _gallery(scene: Control) -> void:
	root.add_child(scene)
	for index: int in scene.exhibits.size():
		scene.exhibits[index].speed = 12.0 if index == 2 else 20.0
	await _frames(6)
	await _save(scene, "gallery")


func _evolution(scene: Control) -> void:
	seed(1)
	root.add_child(scene)
	scene.choose_page(1)
	scene.evolution.trainer.time_scale = 100.0
	while scene.evolution.trainer.get_statistics("agent").get("updates", 0) < 150:
		await physics_frame
	scene.evolution.trainer.time_scale = 5.0
	await _frames(4)
	await _save(scene, "evolution")


func _drones(scene: Control) -> void:
	root.add_child(scene)
	await _frames(1)
	scene.trainer.time_scale = 100.0
	while scene.trainer.get_statistics("pilot").decisions < 120_000:
		await process_frame
	await _save(scene, "drones")


func _track(scene: Control) -> void:
	scene.track_seed = 2
	root.add_child(scene)
	await _frames(1)
	scene.slider.value = 0.6
	scene.solver_switch.button_pressed = true
	for _step: int in 400:
		scene.session.step_solver()
	await _frames(45)
	await _save(scene, scene.game)


func _academy(scene: Control) -> void:
	root.add_child(scene)
	await _frames(1)
	scene.trainer.time_scale = 100.0
	while scene.trainer.get_statistics("solver").decisions < 150_000:
		await process_frame
	await _save(scene, "academy")


func _dungeon(scene: Control) -> void:
	scene.level_seed = 4
	root.add_child(scene)
	await _frames(1)
	scene.solver_switch.button_pressed = true
	await _frames(12)
	await _save(scene, "dungeon")
