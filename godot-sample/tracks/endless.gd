extends Control
## An endless track. The library lays it just ahead of the player, and moves the player.

const STEP_SECONDS: float = 1.0 / TrackSession.STEPS_PER_SECOND
const PIECES_BEHIND: int = 5
## For each game: its title, its keys, and where the camera is and looks.
const GAMES: Dictionary = {
	"platformer":
	["Platformer", "Arrows run and turn. Space jumps.", Vector3(-11, 8, 0), Vector3(5, 0, 0)],
	"racing": ["Racing", "Arrows drive.", Vector3(-7, 5, 0), Vector3(16, 0, 0)],
	"motorbike":
	["Motorbike", "Up and down drive. Left and right lean.", Vector3(3, 4, 15), Vector3(5, 0, 0)],
}

@export_enum("platformer", "racing", "motorbike") var game: String = "platformer"

var track_seed: int = randi()
var session: TrackSession
var failures: int = 0
var slider: HSlider
var follow_switch: CheckButton
var solver_switch: CheckButton

var _outdoors := Outdoors.new()
var _figure: Figure
var _meshes: Array[MeshInstance3D] = []
var _pieces_drawn: int = 0
var _before: TrackPlayer
var _since_step: float = 0.0
var _score: Label


func _ready() -> void:
	var generator: TrackGenerator = TrackGenerator.from_builtin(game)
	session = generator.with_control("difficulty", 0.2).start_session(track_seed)
	_before = session.get_player()
	_figure = Figure.new(game)
	_outdoors.eye = GAMES[game][2]
	_outdoors.gaze = GAMES[game][3]
	_outdoors.add_child(_figure)
	add_child(_outdoors)
	_build_controls()


func _process(delta: float) -> void:
	# After a long pause, the game goes on where it was.
	_since_step += minf(delta, 0.25)
	while _since_step >= STEP_SECONDS:
		_since_step -= STEP_SECONDS
		_step()
	_draw_new_pieces()
	var player: TrackPlayer = session.get_player()
	_figure.pose(_before, player, _since_step / STEP_SECONDS, delta)
	_outdoors.follow(_figure.position, player.heading, delta)
	slider.set_value_no_signal(session.difficulty)
	_score.text = "Passed %d     Failed %d" % [session.get_passed() - 1, failures]


func _step() -> void:
	_before = session.get_player()
	var mishap: StringName
	if solver_switch.button_pressed:
		mishap = session.step_solver()
	else:
		var throttle: float = Input.get_axis("ui_down", "ui_up")
		var steer: float = Input.get_axis("ui_left", "ui_right")
		mishap = session.step(throttle, steer, Input.is_action_pressed("ui_accept"))
	if mishap:
		_count_failure()


func _count_failure() -> void:
	failures += 1
	_before = session.get_player()


func _draw_new_pieces() -> void:
	while _pieces_drawn < session.get_piece_count():
		_meshes.append(PieceArt.make(session.get_piece(_pieces_drawn)))
		_outdoors.add_child(_meshes[-1])
		_pieces_drawn += 1
	while _pieces_drawn - _meshes.size() < session.get_passed() - PIECES_BEHIND:
		_meshes.pop_front().queue_free()


func _build_controls() -> void:
	_score = Look.label(Look.title_bar(self, GAMES[game][0]), "", 22)
	var bar: HBoxContainer = Look.bottom_bar(self)
	slider = Look.slider(bar, "Difficulty", session.set_difficulty)
	slider.set_value_no_signal(session.difficulty)
	follow_switch = Look.toggle(bar, "Follow my failures", session.set_follows_player)
	solver_switch = Look.toggle(bar, "Watch the solver")
	Look.button(bar, "Stuck (R)", _on_stuck, KEY_R)
	Look.label(bar, GAMES[game][1], 15, Look.FAINT_INK)


func _on_stuck() -> void:
	session.give_up()
	_count_failure()
