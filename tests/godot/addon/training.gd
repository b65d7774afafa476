extends "res://tests/suite.gd"

const HOSTED = """{"version": 1, "name": "hosted", "size": {"width": 4, "height": 3},
"tiles": [{"name": "floor", "symbol": "."}, {"name": "wall", "symbol": "#"}],
"metrics": {"top": {"type": "host"}}, "goals": {"top": {"equals": 4}}}"""

var callers = {}


func job(problem, steps):
	var training = adopt(LevelTraining.new())
	training.problem = problem
	training.steps = steps
	return training


func walls_on_top(_metric, level):
	callers[OS.get_thread_caller_id()] = true
	return level.rows[0].count("#")


func hosted():
	var problem = LevelProblem.from_text(HOSTED)
	problem.metric_callback = walls_on_top
	return problem


func test_training_reports_progress_and_gives_a_generator():
	var training = job(LevelProblem.from_builtin("binary"), 1000000)
	var reports = []
	training.threads = 2
	training.model_path = "user://binary.onnx"
	training.progressed.connect(func(progress): reports.append(progress))
	same(training.get_generator(), null)
	same(training.start(), OK)
	refused(training.start(), ERR_BUSY, "is training")
	var generator = await training.finished
	check(reports.size() > 2 and reports[0].steps < reports[-1].steps)
	same([reports[-1].done, training.running], [1.0, false])
	check(reports[-1].best_yield > 0.5, reports[-1])
	same(load("user://binary.onnx").generate(1).rows, generator.generate(1).rows)


func test_a_cancelled_job_resumes():
	var training = job(LevelProblem.from_builtin("zelda"), 1000000000)
	training.model_path = "user://new/zelda.onnx"
	training.start()
	while training.get_progress().steps == 0:
		await training.progressed
	training.cancel()
	check(await training.finished is LevelGenerator)
	var steps = training.get_progress().steps
	await get_tree().process_frame
	training.resume = true
	training.start()
	check(steps > 0 and training.get_progress().steps >= steps)
	training.free()
	check(FileAccess.file_exists("user://new/zelda.onnx.checkpoint"))


func test_bad_settings_are_refused():
	refused(job(null, 1).start(), ERR_UNCONFIGURED, "no problem")
	refused(job(hosted(), -1).start(), ERR_INVALID_PARAMETER, "steps")
	refused(job(LevelProblem.from_text(HOSTED), 1).start(), ERR_INVALID_PARAMETER, "callback")
	var training = job(LevelProblem.from_builtin("zelda"), 0)
	training.seconds = NAN
	refused(training.start(), ERR_INVALID_PARAMETER, "NaN seconds")
	training.seconds = 1
	training.model_path = write("user://a_file", "") + "/zelda.onnx"
	same(training.start(), OK)
	refused(await training.finished, null, "cannot write")


func test_a_script_measures_on_its_own_thread():
	var generator = LevelGenerator.from_search(hosted())
	same(generator.generate(1).rows[0], "####")
	same(generator.generate_batch(0, 8)[7].evaluate().metrics.top, 4.0)
	same((await generator.generate_in_background(0, 8).completed)[7].rows[0], "####")
	var training = job(hosted(), 8192)
	training.start()
	same((await training.finished).generate(1).rows[0], "####")
	same(callers.keys(), [OS.get_main_thread_id()])


func test_a_callback_may_evaluate_or_give_no_value():
	var problem = LevelProblem.from_text(HOSTED)
	problem.metric_callback = func(_metric, level): return 4 if level.valid else NAN
	same(problem.level_from_rows(["#"]).evaluate().get_reason("top"), "the host gave no value")


func test_freeing_a_job_that_waits_for_a_script_does_not_hang():
	var training = job(hosted(), 1000000000)
	same(training.start(), OK)
	await get_tree().process_frame
	training.free()


func test_a_cancelled_game_gives_its_models_as_resources():
	var training = job(null, 1000000000)
	refused(training.start_game("dungoen"), ERR_INVALID_PARAMETER, "dungoen")
	for game in [["binary", ["generator"]], ["racing", ["generator", "solver"]]]:
		same(training.start_game(game[0]), OK)
		refused(training.start_game(game[0]), ERR_BUSY, "is training")
		training.cancel()
		var models = await training.game_finished
		same(models.keys(), game[1])
		same(models.generator is LevelGenerator, game[0] == "binary")
		same("success_by_difficulty" in training.get_progress(), game[0] == "racing")


func test_environments_refuse_bad_actions():
	refused(LevelsmithEnvironments.open("dungeon", 1, {"veiw": 3}), null, "veiw")
	var games = LevelsmithEnvironments.open("dungeon", 2, {})
	var before = games.observations
	refused(games.step([0]), ERR_INVALID_PARAMETER, "discrete")
	refused(games.step([0, -1]), ERR_INVALID_PARAMETER, "-1")
	refused(games.has_ended(2), false, "0 to 1")
	same(games.observations, before)
