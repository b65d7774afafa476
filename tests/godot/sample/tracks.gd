extends "res://tests/suite.gd"


func open(game):
	var scene = load("res://tracks/%s.tscn" % game).instantiate()
	scene.track_seed = 1
	return adopt(scene)


func test_a_person_drives_each_game():
	for game in ["platformer", "racing", "motorbike"]:
		var scene = open(game)
		Input.action_press("ui_up")
		await physics_steps(25)
		Input.action_release("ui_up")
		check(scene.session.get_player().velocity.x > 1.0, game)
		scene.free()


func test_the_solver_plays_and_the_difficulty_follows_it():
	for game in ["platformer", "racing", "motorbike"]:
		var scene = open(game)
		scene.slider.value = 0.0
		same(scene.session.difficulty, 0.0)
		scene.solver_switch.button_pressed = true
		scene.follow_switch.button_pressed = true
		await physics_steps(1500)
		check(scene.session.get_passed() > 12 and scene.slider.value > 0.0, game)
		check(scene.find_children("*", "MeshInstance3D", true, false).size() < 30, "old pieces go")
		scene.free()
