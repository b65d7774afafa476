extends "res://tests/suite.gd"

const IMPOSSIBLE = """{"version": 1, "name": "tight", "size": {"width": 4, "height": 4},
"tiles": [{"name": "floor", "symbol": "."}, {"name": "wall", "symbol": "#"}],
"metrics": {"path": {"type": "longest_path", "tiles": "floor"}}, "goals": {"path": {"min": 15}}}"""

var zelda = LevelGenerator.from_builtin("zelda")


func rows_of(levels):
	return Array(levels).map(func(level): return level.rows)


func test_a_level_describes_itself():
	var level = zelda.generate(7)
	same([level.size, level.seed, level.valid], [Vector2i(11, 7), 7, true])
	check(level.origin in ["policy", "repair"])
	same(str(level), "\n".join(level.rows))
	var player = level.find("player")[0]
	same(level.rows[player.y][player.x], "A")
	same(level.get_tile(player), "player")
	same(level.problem.tile_names[level.tiles[player.y * 11 + player.x]], "player")
	same(level.get_tile(Vector2i(-1, 0)), "")
	same(level.to_image(8).get_size(), Vector2i(88, 56))


func test_every_builtin_gives_valid_levels():
	check("sokoban" in Levelsmith.get_builtin_names())
	for builtin in Levelsmith.get_builtin_names():
		check(LevelGenerator.from_builtin(builtin).generate(-1).evaluate().valid, builtin)


func test_batches_and_the_background_agree_with_single_levels():
	var singles = rows_of(range(5, 25).map(zelda.generate))
	same(rows_of(zelda.generate_batch(5, 20)), singles)
	same(rows_of(await zelda.generate_in_background(5, 20).completed), singles)
	same(zelda.generate_batch(0, 0), [])


func test_a_cancelled_request_completes_with_no_levels():
	var request = zelda.generate_in_background(0, 100000)
	request.cancel()
	check(not request.done)
	same(await request.completed, [])
	check(request.done)


func test_scripts_may_generate_on_their_own_threads():
	var thread = Thread.new()
	thread.start(func(): return [zelda.generate(3).rows, zelda.generate_in_background(3)])
	print("FORESEEN")
	same(thread.wait_to_finish(), [zelda.generate(3).rows, null])


func test_edits_lead_to_the_level():
	var animation = zelda.animate(7)
	var copy = zelda.problem.level_from_rows(animation.level.rows)
	var endings = []
	animation.edited.connect(copy.set_tile)
	animation.finished.connect(func(): endings.append(true))
	var count = animation.remaining
	same(animation.advance().size(), 1)
	same(animation.advance(1000000).size(), count - 1)
	same(animation.advance(), [])
	same([endings, animation.remaining], [[true], 0])
	for level in [copy, animation.level, animation.result]:
		same(level.rows, zelda.generate(7).rows)


func test_options_leave_the_first_generator_alone():
	same(zelda.with_size(Vector2i(14, 9)).generate(1).size, Vector2i(14, 9))
	same(zelda.with_raw_output().generate(1).origin, "policy")
	same(zelda.generate(1).size, Vector2i(11, 7))


func test_a_goal_that_cannot_be_met_gives_the_nearest_level():
	var level = (
		LevelGenerator.from_search(LevelProblem.from_text(IMPOSSIBLE)).with_effort(1).generate(1)
	)
	same([level.valid, level.origin], [false, "search"])
	check(level.evaluate().goals.path.missed_by < 0)


func test_evaluation_gives_paths_and_reasons():
	var level = zelda.problem.level_from_rows(["A.+", "ww.", "g.."])
	var evaluation = level.evaluate()
	same([evaluation.metrics.path, evaluation.metrics.nearest_enemy], [6.0, null])
	same(evaluation.get_cells("path").slice(1, 4), [Vector2i(1, 0), Vector2i(2, 0), Vector2i(2, 1)])
	same([evaluation.is_path("path"), evaluation.is_path("enemies")], [true, false])
	same(evaluation.missed_goals, PackedStringArray(["enemies", "nearest_enemy", "path"]))
	same([evaluation.goals.enemies.wanted, evaluation.goals.regions.met], ["2 to 5", true])
	level.set_tile(Vector2i(2, 1), "wall")
	same(level.evaluate().get_reason("path"), "unreachable")
	var puzzle = LevelProblem.from_builtin("sokoban").level_from_rows(["@-$."])
	same(puzzle.evaluate().get_moves("moves"), "rR")


func test_a_changed_level_is_judged_again():
	var level = zelda.generate(7)
	level.set_tile(level.find("key")[0], "floor")
	check(not level.valid)


func test_bad_calls_name_their_cause():
	var level = zelda.generate(7)
	refused(LevelGenerator.from_builtin("zeld"), null, 'Did you mean "zelda"')
	refused(LevelGenerator.from_bytes([1, 2, 3]), null, "model")
	refused(LevelGenerator.from_search(null), null, "null")
	refused(LevelGenerator.new().generate(1), null, "empty")
	refused(zelda.with_size(Vector2i(0, 5)), null, "width cannot be 0")
	refused(zelda.with_effort(-1), null, "effort")
	refused(zelda.generate_batch(0, 1 << 40), [], "count")
	refused(level.set_tile(Vector2i(11, 0), "wall"), ERR_INVALID_PARAMETER, "outside")
	refused(level.find("dragon"), [], "Use one of: floor, wall")
	refused(level.to_image(5000), null, "Use 1 to 744")
	refused(level.evaluate().get_cells("length"), [], "no metric")
	refused(zelda.problem.level_from_rows(["A?"]), null, "?")
	refused(LevelProblem.from_text("{"), null, "line 1")
	var raw_search = LevelGenerator.from_search(zelda.problem).with_raw_output()
	refused(await raw_search.generate_in_background(1).completed, [], "trained model")


func test_onnx_runtime_is_used_or_reported():
	var runtime = LevelsmithRuntime.new()
	check("cpu" in runtime.get_backends())
	runtime.backend = "cpu"
	var generator = zelda.with_runtime(runtime)
	same([generator.backend, generator.generate(1).valid], ["cpu", true])
	same((await generator.generate_in_background(0, 300).completed).size(), 300)
	runtime.backend = "coreml"
	refused(zelda.with_runtime(runtime), null, "coreml")
	runtime.fallback = true
	same(zelda.with_runtime(runtime).backend, "cpu")


func test_quitting_with_a_request_under_way_is_safe():
	check(not zelda.generate_in_background(0, 100000).done)


func test_a_distinct_batch_says_when_there_are_too_few_levels():
	var yards = LevelGenerator.from_search(load_yard()).with_distinct_levels()
	refused(yards.generate_batch(0, 7), [], "only repeats")
	refused(await yards.generate_in_background(0, 7).completed, [], "only repeats")


func test_calls_that_take_many_levels_refuse_anything_else():
	var problem = load_yard()
	var level = problem.level_from_rows(["#.."])
	refused(problem.count_distinct([level, 3]), -1, "3 is no LevelGrid")
	refused(problem.write_map("user://yard.png", [level]), ERR_INVALID_PARAMETER, ".tmx")
	refused(DungeonSolver.from_builtin().playtest([null]), {}, "no LevelGrid")
	refused(DungeonSolver.from_builtin().choose(null), -1, "null")
	refused(DungeonSolver.from_policy(load("res://racing.onnx")), null, "not a dungeon's solver")


func test_a_saved_generator_keeps_its_way_to_make_a_dungeon():
	var problem = LevelProblem.from_builtin("dungeon")
	for generator in [LevelGenerator.from_problem(problem), LevelGenerator.from_search(problem)]:
		same(ResourceSaver.save(generator, "user://dungeons.tres"), OK)
		var loaded = ResourceLoader.load(
			"user://dungeons.tres", "", ResourceLoader.CACHE_MODE_IGNORE
		)
		same(loaded.generate(1).origin, generator.generate(1).origin)


func load_yard():
	return LevelProblem.from_file("res://tests/hosts/yard.json")
