extends "res://tests/suite.gd"


func open():
	var scene = load("res://tower_defense/game.tscn").instantiate()
	scene.map_seed = 1
	return adopt(scene)


func click(place, button = MOUSE_BUTTON_LEFT):
	for is_down in [true, false]:
		var event = InputEventMouseButton.new()
		event.position = place
		event.button_index = button
		event.pressed = is_down
		get_viewport().push_input(event, true)


func press(key):
	var event = InputEventKey.new()
	event.keycode = key
	event.pressed = true
	get_viewport().push_input(event)


func play_out(scene, keys):
	while not scene.banner.visible:
		await get_tree().process_frame
		if scene.game.state == DefenseRound.State.BUILDING:
			keys.map(press)
		for _tick in 20:
			scene.game.tick()


func test_scripted_rounds_end_as_recorded():
	var problem = LevelProblem.from_builtin("tower-defense")
	var file = FileAccess.get_file_as_string("res://tests/tower-defense-rounds.txt")
	for line in file.split("\n", false):
		if line.begins_with("#"):
			continue
		var fields = line.split(" ")
		var game = DefenseRound.new(problem.level_from_rows(fields[7].split("/")))
		while not game.is_over():
			if game.state == DefenseRound.State.BUILDING:
				ScriptedBuilder.spend(game, int(fields[0]))
				game.start_wave()
			game.tick()
		var outcome = DefenseRound.State.find_key(game.state).to_lower()
		var found = [
			outcome, game.wave, game.ticks, game.landed_count, game.gold, game.towers.size()
		]
		same(found.map(str), Array(fields.slice(1, 7)))


func test_clicks_build_on_grass_and_sell():
	var scene = open()
	var place = func(cell): return scene.board.position + DefenseArt.cell_centre(cell)
	var grass = scene.game.map.grass[0]
	await get_tree().process_frame
	for cell in [scene.game.map.road[3], scene.game.map.level.find("tree")[0], grass, grass]:
		click(place.call(cell))
	same([scene.game.towers.size(), scene.game.gold], [1, 80])
	click(place.call(grass), MOUSE_BUTTON_RIGHT)
	press(KEY_2)
	click(place.call(grass))
	same([scene.game.towers[0].kind, scene.game.gold], [Tower.Kind.CANNON, 20])


func test_a_round_is_won_and_the_next_is_lost_on_a_new_map():
	var scene = open()
	var first = scene.game.map.road
	await play_out(scene, [KEY_B, KEY_SPACE])
	same([scene.verdict.text, scene.game.wave], ["The base is safe!", 8])
	same(float(scene.game.landed_count), scene.game.map.level.evaluate().metrics.landed)
	press(KEY_ENTER)
	check(scene.game.map.road != first)
	await get_tree().process_frame
	await get_tree().process_frame
	await play_out(scene, [KEY_SPACE])
	same([scene.verdict.text, scene.game.landed_count], ["The base has fallen", 11])
