extends "res://tests/suite.gd"

const MODEL = preload("res://binary.onnx")
const MINE = preload("res://mine.problem.json")


func test_files_load_as_typed_resources():
	check(MODEL is LevelGenerator and MINE is LevelProblem)
	same(MODEL.generate(3).rows, LevelGenerator.from_builtin("binary").generate(3).rows)
	same([MINE.problem_name, MINE.size], ["mine", Vector2i(16, 10)])
	same(MINE.get_tile_color("lava"), Color("f0762b"))
	same(MODEL.describe().problem, "binary")
	check(load(write("user://plain.json", "{}")) is JSON)


func test_a_model_loads_on_another_thread():
	DirAccess.copy_absolute("res://binary.onnx", "user://threaded.onnx")
	# On a busy machine, Godot 4.6's load_threaded_get can leak an object of its own, for any file.
	var thread = Thread.new()
	thread.start(ResourceLoader.load.bind("user://threaded.onnx"))
	check(thread.wait_to_finish().generate(1).valid)


func test_saving_writes_the_same_files():
	same(ResourceSaver.save(MODEL, "user://ümlaut copy.onnx"), OK)
	same(FileAccess.get_md5("user://ümlaut copy.onnx"), FileAccess.get_md5("res://binary.onnx"))
	same(ResourceSaver.save(MINE, "user://copy.problem.json"), OK)
	same(
		FileAccess.get_md5("user://copy.problem.json"),
		FileAccess.get_md5("res://mine.problem.json")
	)


func test_generators_survive_in_godots_own_formats():
	var chosen = LevelGenerator.new()
	chosen.builtin = "zelda"
	var generators = [chosen, MODEL.duplicate(), LevelGenerator.from_search(MINE)]
	for index in generators.size():
		var path = "user://generator%d.tres" % index
		same(ResourceSaver.save(generators[index], path), OK)
		same(load(path).generate(2).rows, generators[index].generate(2).rows)


func test_a_malformed_problem_loads_so_that_it_can_be_mended():
	var problem = load(write("user://bad.problem.json", MINE.source.replace('"goals"', '"gaols"')))
	refused(problem is LevelProblem, true, 'Did you mean "goals"')
	refused(LevelGenerator.from_search(problem), null, "bad.problem.json")
	problem.source = problem.source.replace("gaols", "goals")
	same(problem.get_error(), "")
	check(LevelGenerator.from_search(problem).generate(1).valid)


func test_level_files_are_read():
	var path = write("user://levels.txt", "\uFEFFL.X\r\n\r\n#*#\r\n")
	same(Array(MINE.read_levels(path)).map(str), ["L.X", "#*#"])


func test_a_tiled_map_is_read_by_its_numbers_and_layer():
	var map = {"type": "map", "orientation": "orthogonal", "width": 3, "height": 1, "layers": []}
	for layer in [["Walls", [0, 7, 9]], ["Art", [1, 1, 1]]]:
		var fields = {"type": "tilelayer", "width": 3, "height": 1}
		map.layers.append(fields.merged({"name": layer[0], "data": layer[1]}))
	var path = write("user://cave.tmj", JSON.stringify(map))
	same(Array(MINE.read_levels(path, "0=tunnel,7=gold,*=rock", "Walls")).map(str), [".*#"])
	refused(MINE.read_levels(path, "", "Wals").size(), 0, "Walls")


func test_bad_files_are_named():
	refused(LevelGenerator.from_file("res://absent.onnx"), null, "res://absent.onnx: cannot read")
	refused(LevelGenerator.from_file("res://mine.problem.json"), null, "mine.problem.json")
	refused(LevelsmithPolicy.from_file("res://binary.onnx"), null, "generator")
	refused(LevelProblem.from_file("res://binary.onnx"), null, "binary.onnx")
	refused(ResourceSaver.save(MINE, "user://mine.json") != OK, true, ".problem.json")
	refused(ResourceSaver.save(MODEL, "user://absent/a.onnx") != OK, true, "cannot write")
	var searcher = LevelGenerator.from_search(MINE)
	refused(ResourceSaver.save(searcher, "user://a.onnx") != OK, true, "no model to save")


func test_a_problem_is_not_emptied_by_the_revert_arrow():
	var problem = LevelProblem.from_text(MINE.source)
	problem.source = ""
	same(problem.property_get_revert("source"), MINE.source)
	refused(ResourceSaver.save(problem, "user://empty.problem.json") != OK, true, "empty")


func test_levels_keep_the_problem_that_they_were_made_for():
	var problem = LevelProblem.from_text("// A comment\n" + MINE.source)
	var generator = LevelGenerator.from_search(problem)
	check(problem.is_same_as(MINE) and not problem.is_same_as(MODEL.problem))
	problem.source = MODEL.problem.source
	same(generator.generate(1).problem.problem_name, "mine")
	same(generator.summary, "mine, 16x10\nBy search")
