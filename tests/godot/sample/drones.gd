extends "res://tests/suite.gd"


func open():
	var scene = load("res://drones/drones.tscn").instantiate()
	scene.get_node("Trainer").in_step = true
	adopt(scene).trainer.time_scale = 20.0
	return scene


func mean_return_after(scene, key, count):
	await physics_steps(2)
	while scene.trainer.get_statistics("pilot")[key] < count:
		await get_tree().process_frame
	return scene.trainer.get_statistics("pilot").mean_return


func test_the_reward_rises_well_above_untrained():
	var scene = open()
	var untrained = await mean_return_after(scene, "episodes", 50)
	var trained = await mean_return_after(scene, "decisions", 120000)
	scene.choose_pilot(LevelsmithRole.MODE_INFER)
	var inferred = await mean_return_after(scene, "episodes", 100)
	print(
		"Mean return: untrained %.1f, trained %.1f, inferred %.1f" % [untrained, trained, inferred]
	)
	check(untrained < 0.0 and trained > 5.0 and inferred > 5.0)


func test_the_shipped_policy_flies():
	var scene = open()
	scene.choose_pilot(3)
	check(await mean_return_after(scene, "episodes", 48) > 10.0)


func test_a_human_can_climb():
	var scene = open()
	scene.choose_pilot(LevelsmithRole.MODE_HUMAN)
	await physics_steps(3)
	Input.action_press("ui_up")
	await physics_steps(20)
	Input.action_release("ui_up")
	check(scene.drones[0].linear_velocity.y < -50.0, scene.drones[0].linear_velocity)
