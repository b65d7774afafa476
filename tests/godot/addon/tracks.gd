extends "res://tests/suite.gd"


func test_a_track_is_generated_and_playtested():
	for game in ["platformer", "racing", "motorbike"]:
		var generator = TrackGenerator.from_builtin(game).with_control("difficulty", 0)
		var track = generator.generate(7)
		check(track.valid and track.pieces.size() > 5 and track.pieces[-1].outline.size() >= 4)
		same(generator.generate(7).json, track.json)
		check(generator.playtest(track.json, 10).success_rate > 0.5, game)


func test_models_load_and_sites_are_kept():
	var solver = load("res://racing.solver.onnx")
	var loaded = TrackGenerator.from_policies(load("res://racing.onnx"), solver)
	same(loaded.generate(1).json, TrackGenerator.from_builtin("racing").generate(1).json)
	var goal = Vector3(400, 0, 150)
	var track = loaded.with_site([goal], [Vector3(200, 70, 20)]).generate(1)
	check(track.valid and track.pieces[-1].end.distance_to(goal) < 50.0, track.pieces[-1].end)
	refused(TrackGenerator.from_policies(solver, null), null, "not racing's generator")
	refused(TrackGenerator.from_builtin("rasing"), null, "racing")
	refused(loaded.with_control("difficulty", 2), null, "0 to 1")
	refused(loaded.playtest("{}"), {}, "version")


func test_a_game_with_its_own_physics_gets_joined_pieces():
	var session = TrackGenerator.from_builtin("racing").start_session(1)
	var end = session.get_piece(session.get_piece_count() - 1).end
	var player = TrackPlayer.new()
	player.velocity = Vector3(20, 0, 0)
	same(session.next_piece(player).start, end)
	session.follows_player = true
	session.difficulty = 0.75
	session.report(false)
	check(is_equal_approx(session.difficulty, 0.6), session.difficulty)
	refused(session.next_piece(null), null, "player")
	refused(session.get_piece(99), null, "piece")


func test_the_built_in_physics_reports_a_fall():
	var session = TrackGenerator.from_builtin("platformer").start_session(1)
	var mishaps = range(90).map(func(_step): return session.step(-1, 0))
	check(&"fell" in mishaps)
	refused(session.step(NAN, 0), &"", "not finite")


func test_a_generator_gives_the_models_that_it_has():
	var roads = TrackGenerator.from_builtin("racing")
	var copy = TrackGenerator.from_policies(roads.get_policy(), roads.get_solver())
	same(copy.generate(1).json, roads.generate(1).json)
	refused(TrackGenerator.from_rules("racing").get_policy(), null, "rules")
	refused(is_nan(roads.start_session(1).get_control("climb")), true, "climb")
