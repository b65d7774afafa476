extends "res://tests/suite.gd"

var zelda = LevelGenerator.from_builtin("zelda")


func test_a_control_is_met_or_warned_of():
	same(zelda.problem.controls, {"path": Vector2(16, 32), "enemies": Vector2(2, 5)})
	check(absf(zelda.with_control("path", 30).generate(1).evaluate().metrics.path - 30) <= 3)
	check(not zelda.with_control("path", 5).generate(1).valid)
	refused(zelda.with_control("pth", 20), null, 'Did you mean "path"')


func test_pins_regions_and_repairs():
	var level = zelda.with_pins(["A???????", "????????", "????????", "???????+"]).generate(1)
	same(
		[level.valid, level.find("player"), level.find("key")],
		[true, [Vector2i()], [Vector2i(7, 3)]]
	)
	var remade = zelda.with_region(level, Rect2i(0, 1, 8, 3)).generate(2)
	check(remade.valid and remade.rows[0] == level.rows[0] and remade.rows != level.rows)
	level.set_tile(Vector2i(7, 3), "floor")
	var mended = (await zelda.with_repair(level).generate_in_background(1).completed)[0]
	same([mended.valid, mended.origin], [true, "repair"])
	same(range(32).filter(func(cell): return mended.tiles[cell] != level.tiles[cell]).size(), 1)
	refused(zelda.with_pins(["A?", "?"]), null, "row 2")
	refused(zelda.with_region(level, Rect2i(5, 0, 4, 1)), null, "does not fit")
	refused(
		zelda.with_repair(LevelGenerator.from_builtin("binary").generate(1)), null, "not a tile"
	)


func test_a_preset_evolves_for_some_generations():
	var training = adopt(LevelTraining.new())
	training.problem = LevelProblem.from_builtin("tower-defense")
	training.recipe = "wang"
	refused(training.start(), ERR_INVALID_PARAMETER, Levelsmith.get_recipe_names()[0])
	training.recipe = "wang-snn-snake"
	training.generations = 30
	training.start()
	same((await training.finished).describe().model.training.algorithm, "genetic")
	same(training.get_progress().generation, 30)


func test_a_report_judges_a_generator():
	var report = adopt(LevelReport.new())
	report.count = 100
	same(LevelGenerator.from_random(zelda.problem).generate(1).origin, "random")
	refused(report.study("racing"), ERR_INVALID_PARAMETER, "tower-defense")
	same(report.study("evolution"), OK)
	refused(report.judge(zelda), ERR_BUSY, "making a report")
	report.cancel()
	same(report.judge(zelda), OK)
	check((await report.finished).sections[0].rows[0].Yield > 90)
	same(report.save_page("user://report.html"), OK)
	check("<svg" in FileAccess.get_file_as_string("user://report.html"))
