extends "res://tests/suite.gd"


func open():
	var scene = load("res://dungeon/dungeon.tscn").instantiate()
	scene.level_seed = 1
	return adopt(scene)


func test_keys_walk_and_shoot():
	var scene = open()
	var before = scene.game.get_level().find("player")
	var press = InputEventKey.new()
	press.pressed = true
	press.shift_pressed = true
	for key in [KEY_UP, KEY_DOWN, KEY_LEFT, KEY_RIGHT]:
		press.keycode = key
		get_viewport().push_input(press)
	same([scene.game.get_state().steps, scene.game.get_level().find("player")], [4, before])
	press.shift_pressed = false
	get_viewport().push_input(press)
	same(scene.game.get_state().steps, 5)


func test_the_solver_escapes_and_goes_on_to_another_level():
	var scene = open()
	scene.solver_switch.button_pressed = true
	while not scene.game.get_state().ending:
		await get_tree().process_frame
	same(scene.game.get_state().ending, "escaped")
	refused(scene.game.act(DungeonGame.UP), ERR_INVALID_PARAMETER, "over")
	await physics_steps(90)
	same(scene.level_seed, 2)


func test_only_a_dungeon_can_be_played():
	refused(DungeonGame.start(LevelGenerator.from_builtin("binary").generate(1)), null, "player")
