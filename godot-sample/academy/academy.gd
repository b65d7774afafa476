extends Control
## A generator and a solver train against each other in Godot's physics; then you take the solver's
## place. The trainer, its two roles and their turns are in this scene's file.

enum Show { TRAIN, WATCH, PLAY }

const LANES: int = 24
const SPACING: float = 11.0
const SPEEDS: Array[float] = [1.0, 5.0, 20.0]
## The courses that each share is taken over.
const MEMORY: int = 100

var lanes: Array[Lane] = []
var slider: HSlider
## Whether each recent course was finished: the easiest, the middle and the hardest.
var results: Array[Array] = [[], [], []]

var _outdoors := Outdoors.new()
var _show: Show = Show.TRAIN
var _figures: Label

@onready var trainer: LevelsmithTrainer = $Trainer


func _ready() -> void:
	add_child(_outdoors)
	_figures = Look.label(Look.title_bar(self, "Academy"), "", 19)
	var bar: HBoxContainer = Look.bottom_bar(self)
	Look.switch(bar, ["Train", "Watch the solver", "Play"], Show.TRAIN, choose)
	Look.switch(bar, ["1x", "5x", "20x"], 0, _on_speed_chosen)
	slider = Look.slider(bar, "Difficulty", _turn_dial.unbind(1))
	slider.value = 0.5
	Look.label(bar, "Train for a minute at 20x. To play: arrows and Space.", 15, Look.FAINT_INK)
	choose(Show.TRAIN)


func _process(delta: float) -> void:
	if _show == Show.TRAIN:
		_outdoors.follow(Vector3(18, 0, 0), 0.0, delta)
	else:
		_outdoors.follow(lanes[0].runner.position, 0.0, delta)
	var learner: String = "Nobody learns"
	for role: String in ["builder", "solver"]:
		if trainer.get_statistics(role).get("is_learning", false):
			learner = "The %s learns" % role
	var shares: Array = range(3).map(func(level: int) -> float: return 100.0 * success(level))
	_figures.text = "%s.  Finished: easy %.0f%%, middle %.0f%%, hard %.0f%%" % ([learner] + shares)


func success(level: int) -> float:
	return results[level].count(true) / maxf(1.0, results[level].size())


func choose(choice: Show) -> void:
	_show = choice
	var trains: bool = choice == Show.TRAIN
	for role: LevelsmithRole in trainer.roles:
		# Against a rival that changes, the latest policy is worth more than the one that scored best.
		if not trains and role.mode == LevelsmithRole.MODE_TRAIN:
			role.policy = trainer.get_policy(role.role_name, false)
		role.mode = LevelsmithRole.MODE_TRAIN if trains else LevelsmithRole.MODE_INFER
	if choice == Show.PLAY:
		trainer.roles[1].mode = LevelsmithRole.MODE_HUMAN
	trainer.time_scale = 1.0 if choice == Show.PLAY else trainer.time_scale
	slider.editable = not trains
	_outdoors.eye = Vector3(-4, 24, 34) if trains else Vector3(-9, 6, 0)
	_outdoors.gaze = Vector3(0, 0, -22) if trains else Vector3(5, 0, 0)
	_renew_lanes(LANES if trains else 1)


func _renew_lanes(count: int) -> void:
	while lanes:
		var old: Lane = lanes.pop_back()
		_outdoors.remove_child(old)
		old.queue_free()
	for index: int in count:
		var lane := Lane.new()
		lane.position.z = -SPACING * index
		lane.is_patient = _show == Show.PLAY
		lane.solver.decision_period = 1 if _show == Show.PLAY else lane.solver.decision_period
		lane.ended.connect(_on_ended)
		lanes.append(lane)
		_outdoors.add_child(lane)
	_turn_dial()


## In training the library draws a difficulty for each course.
func _turn_dial() -> void:
	for lane: Lane in lanes:
		lane.builder.auxiliary = {"difficulty": 2.0 * slider.value - 1.0} if slider.editable else {}


func _on_ended(difficulty: float, is_finished: bool) -> void:
	var recent: Array = results[roundi(difficulty) + 1]
	recent.append(is_finished)
	if recent.size() > MEMORY:
		recent.pop_front()


func _on_speed_chosen(index: int) -> void:
	trainer.time_scale = SPEEDS[index]
