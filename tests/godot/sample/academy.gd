extends "res://tests/suite.gd"


func test_both_learn_and_a_person_takes_the_solvers_place():
	var scene = load("res://academy/academy.tscn").instantiate()
	scene.get_node("Trainer").in_step = true
	adopt(scene).trainer.time_scale = 100.0
	await physics_steps(600)
	var untrained = scene.success(0)
	while scene.trainer.get_statistics("solver").decisions < 200000:
		await get_tree().process_frame
	var shares = [untrained, scene.success(0), scene.success(2)]
	print("Finished: untrained %.2f, easy %.2f, hard %.2f" % shares)
	check(untrained < 0.1 and shares[1] > 0.6 and shares[2] < shares[1] - 0.3, shares)

	scene.choose(scene.Show.PLAY)
	scene.slider.value = 0.0
	await physics_steps(10)
	same([scene.lanes[0].builder.difficulty, scene.lanes[0].blocks.size()], [-1.0, 3])
	Input.action_press("ui_up")
	await physics_steps(15)
	Input.action_release("ui_up")
	check(scene.lanes[0].runner.velocity.x > 3.0)
