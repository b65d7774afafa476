extends "res://tests/suite.gd"


## Sees one of three lamps, and earns 1 for naming it. It may never name a fourth.
class Guesser:
	extends LevelsmithAgent
	var random = RandomNumberGenerator.new()
	var lamp = 0
	var choices = []
	var beginnings = 0
	var seen = null
	var allowed = [true, true, true, false]
	var after_acting = end_episode

	func _begin_episode():
		lamp = random.randi() % 3
		beginnings += 1

	func _observe():
		return (
			seen
			if seen != null
			else [lamp == 0, lamp == 1, lamp == 2].map(func(it): return int(it))
		)

	func _mask():
		return allowed

	func _heuristic(action):
		action.discrete[0] = lamp

	func _act(action):
		choices.append(action.discrete[0])
		pay(action)
		after_acting.call()

	func pay(action):
		add_reward(float(action.discrete[0] == lamp))


## Is paid for each decision only at the next.
class LateGuesser:
	extends Guesser
	var owed = []

	func pay(action):
		if owed:
			credit(owed[0], owed[1])
		owed = [action.ticket, float(action.discrete[0] == lamp)]
		lamp = random.randi() % 3


## Its first choice makes a solver fail.
class Trapper:
	extends Guesser
	var latest

	func pay(action):
		latest = action
		send_signal("failure", float(action.discrete[0] == 0))
		reward_variety([action.discrete[0]])
		if action.wants_ghost:
			report_ghost(true, action.ticket)


## Sees the lit lamp as a column of a 3x3 grid, and after it one more number.
class GridGuesser:
	extends Guesser

	func _observe():
		return range(9).map(func(cell): return int(cell % 3 == lamp)) + [0]


var trainer = LevelsmithTrainer.new()
var role = make_role("agent")


func _init():
	trainer.roles = [role]
	trainer.in_step = true
	add_child(trainer)


func make_role(role_name):
	var made = LevelsmithRole.new()
	made.role_name = role_name
	made.observations = 3
	made.branches = [4]
	made.learning = {"update_every": 256, "learning_rate": 0.01}
	return made


func guessers(count, kind = Guesser):
	var made = []
	for index in count:
		var agent = kind.new()
		agent.random.seed = index
		agent.decision_period = 1
		made.append(adopt(agent))
	return made


func figures():
	return trainer.get_statistics("agent")


func expect_failure(words):
	await trainer.failed
	refused(trainer.running, false, words)
	trainer.running = true


func test_a_role_goes_from_human_to_training_to_inferring():
	var agents = guessers(16)
	role.mode = LevelsmithRole.MODE_HUMAN
	await physics_steps(20)
	same([figures().mean_return, figures().mean_length], [1.0, 1.0])
	role.mode = LevelsmithRole.MODE_TRAIN
	await physics_steps(20)
	check(figures().mean_return < 0.6, figures())
	await physics_steps(500)
	check(figures().mean_return > 0.9, figures())
	role.mode = LevelsmithRole.MODE_INFER
	role.deterministic = true
	await physics_steps(20)
	same(figures().mean_return, 1.0)
	check(agents.all(func(agent): return 3 not in agent.choices))


func test_a_role_with_a_grid_learns_by_convolutions():
	role.observations = 10
	role.learning.merge({"convolutions": [{"filters": 4}], "hidden": [16]})
	role.observation_grid = [2, 3, 3]
	await expect_failure("observation_grid is [2, 3, 3]")
	role.observation_grid = [1, 3, 3]
	guessers(16, GridGuesser)
	await physics_steps(500)
	check(figures().mean_return > 0.9, figures())
	same(trainer.get_policy("agent").describe().observations[0].shape, [1.0, 3.0, 3.0])
	role.mode = LevelsmithRole.MODE_INFER
	role.deterministic = true
	await physics_steps(20)
	same(figures().mean_return, 1.0)


func test_without_rules_an_action_repeats_and_a_limit_counts_steps():
	trainer.rules = 0
	role.mode = LevelsmithRole.MODE_HUMAN
	var agent = guessers(1)[0]
	agent.after_acting = func(): pass
	agent.decision_period = 3
	agent.max_decisions = 5
	await physics_steps(12)
	same([figures().mean_return, figures().mean_length], [5.0, 2.0])


func test_a_dial_is_learnt_and_turned_after_training():
	role.auxiliary = {"difficulty": [-1, 1]}
	role.signals = {"failure": {"weights": {"difficulty": 1}}}
	role.variety = {"reward": 0.01}
	role.ghost = {"chance": 1, "reward": 1}
	var agent = guessers(16, Trapper)[0]
	await physics_steps(500)
	check(agent.latest.wants_ghost and absf(agent.latest.auxiliary.difficulty) == 1.0)
	role.mode = LevelsmithRole.MODE_INFER
	role.deterministic = true
	for difficulty in [-1, 1]:
		agent.auxiliary = {"difficulty": difficulty}
		await physics_steps(6)
		same(agent.choices[-1] == 0, difficulty == 1)
	agent.auxiliary = {"dificulty": 1}
	await expect_failure("for the role's: [difficulty]")
	agent.auxiliary = {}


func test_a_saved_policy_plays_and_training_resumes():
	trainer.folder = "user://guessing"
	guessers(16)
	await physics_steps(500)
	same(ResourceSaver.save(trainer.get_policy("agent"), "user://guesser.onnx"), OK)
	var decisions = figures().decisions
	trainer.free()
	trainer = adopt(LevelsmithTrainer.new())
	trainer.roles = [role]
	trainer.folder = "user://guessing"
	role.mode = LevelsmithRole.MODE_INFER
	await physics_steps(20)
	check(figures().mean_return > 0.9, "the folder's model")
	role.policy = load("user://guesser.onnx")
	trainer.runtime = LevelsmithRuntime.new()
	trainer.runtime.backend = "cpu"
	await physics_steps(20)
	check(figures().mean_return > 0.9 and role.policy.describe().tool == "Levelsmith")
	role.mode = LevelsmithRole.MODE_TRAIN
	await physics_steps(5)
	check(figures().decisions > decisions)
	role.mode = LevelsmithRole.MODE_INFER
	role.policy = load("res://sb3-discrete.onnx")
	await expect_failure("but its policy was trained with")


func test_late_credit_reaches_its_decision():
	role.credit_delay = 1
	role.learning.merge({"discount": 0.0})
	for agent in guessers(16, LateGuesser):
		agent.after_acting = func(): pass
	await physics_steps(400)
	var agent = get_child(1)
	var before = agent.episode_return
	await physics_steps(50)
	check(agent.episode_return - before > 45, agent.episode_return - before)


func test_periods_limits_and_requests():
	var agents = guessers(3)
	var returns = []
	for agent in agents:
		agent.after_acting = func(): pass
	role.mode = LevelsmithRole.MODE_HUMAN
	agents[0].decision_period = 5
	agents[1].decision_period = 0
	agents[2].max_decisions = 3
	agents[2].episode_ended.connect(func(total): returns.append(total))
	await physics_steps(22)
	same([agents[0].episode_decisions, agents[1].episode_decisions], [5, 0])
	same(returns, [3.0, 3.0, 3.0, 3.0, 3.0])
	agents[1].request_decision()
	agents[0].process_mode = PROCESS_MODE_DISABLED
	await physics_steps(10)
	same([agents[0].episode_decisions, agents[1].episode_decisions], [5, 1])


func test_agents_may_leave_in_the_middle_of_a_step():
	var agents = guessers(3)
	agents[0].after_acting = func():
		agents[0].end_episode()
		agents[0].queue_free()
		agents[1].free()
	agents[2].after_acting = func(): remove_child(agents[2])
	await physics_steps(6)
	same([figures().decisions, figures().episodes], [3, 1])
	agents[2].after_acting = func(): pass
	add_child(agents[2])
	await physics_steps(6)
	same(agents[2].beginnings, 2)
	check(agents[2].episode_decisions > 0)


func test_the_schedule_gives_way_when_a_role_is_not_training():
	var other = make_role("other")
	trainer.roles = [role, other]
	trainer.schedule = [{"learn": ["other"], "steps": 512}, {"learn": ["agent"], "steps": 512}]
	guessers(1)
	await physics_steps(3)
	same([figures().is_learning, trainer.get_statistics("other").is_learning], [false, true])
	other.mode = LevelsmithRole.MODE_HUMAN
	await physics_steps(2)
	check(figures().is_learning)


func test_mistakes_stop_the_trainer_and_name_the_agent():
	var agent = guessers(1)[0]
	agent.name = "Hero"
	role.learning = {"entrpy": 0.1}
	await expect_failure('settings: "learning" has no setting "entrpy"')
	role.learning = {}
	role.mode = LevelsmithRole.MODE_INFER
	await expect_failure("it has no model")
	role.mode = LevelsmithRole.MODE_TRAIN
	agent.seen = [1, 2]
	await expect_failure("Hero: _observe gave 2 numbers")
	agent.seen = [1, INF, 3]
	await expect_failure("Hero: observation 1 is inf")
	agent.seen = null
	agent.allowed = [0, 0, 0, 0]
	await expect_failure("Hero: _mask forbids every choice")
	agent.allowed = []
	refused(agent.add_reward(NAN), null, "Hero: a reward cannot be NaN")
	refused(trainer.get_statistics("nobody"), {}, "Use one of: agent")
	refused(trainer.save(), ERR_INVALID_PARAMETER, "folder")
	await physics_steps(5)
	check(trainer.running and figures().episodes > 0)


func test_the_time_scale_keeps_steps_the_same_length():
	trainer.time_scale = 8.0
	await physics_steps(20)
	same(Engine.physics_ticks_per_second, 480)
	check(is_equal_approx(get_physics_process_delta_time(), 1.0 / 60.0))
	var second = adopt(LevelsmithTrainer.new())
	second.running = false
	second.time_scale = 2.0
	same(Engine.time_scale, 2.0)
	trainer.free()
	second.free()
	same([Engine.time_scale, Engine.physics_ticks_per_second], [1.0, 60])


func test_an_agent_takes_the_nearest_trainer():
	var agents = guessers(2)
	var room = adopt(Node.new())
	var own = LevelsmithTrainer.new()
	own.roles = [make_role("agent")]
	own.folder = "res://runs"
	room.add_child(own)
	agents[0].reparent(room)
	agents[0].seen = PackedFloat64Array([1, 2, 3])
	agents[1].decision_period = 0
	await physics_steps(6)
	check(own.get_statistics("agent").decisions > 0 and figures().decisions == 0)
	check('"skip"' in FileAccess.get_file_as_string("res://runs/statistics.csv.import"))
