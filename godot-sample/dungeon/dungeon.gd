extends Control
## Fetch the key and leave by the door. The library digs the level and keeps the rules.

const BOARD := Rect2(362, 68, 556, 556)
const SOLVER_SECONDS: float = 0.12
const SHOT_SECONDS: float = 0.15
## In the order of DungeonGame's directions.
const INPUTS: Array[StringName] = [&"ui_up", &"ui_down", &"ui_left", &"ui_right"]
const WAYS: Array[Vector2i] = [Vector2i.UP, Vector2i.DOWN, Vector2i.LEFT, Vector2i.RIGHT]
const ENDINGS: Dictionary = {
	"": "", "escaped": "You escaped!", "died": "You died.", "timed_out": "Out of steps."
}

var level_seed: int = randi()
var game: DungeonGame
var slider: HSlider
var solver_switch: CheckButton

var _layer := TileMapLayer.new()
var _shot := Line2D.new()
var _waited: float = 0.0
var _figures: Label
var _verdict: Label


func _ready() -> void:
	_figures = Look.label(Look.title_bar(self, "Dungeon"), "", 20)
	var bar: HBoxContainer = Look.bottom_bar(self)
	slider = Look.slider(bar, "Difficulty", _start.unbind(1))
	solver_switch = Look.toggle(bar, "Watch the solver")
	Look.button(bar, "New level (N)", _next_level, KEY_N)
	Look.label(bar, "Arrows walk. With Shift, they shoot.", 15, Look.FAINT_INK)
	_verdict = Look.label(self, "", 34, Look.GOLD)
	_verdict.position = Vector2(BOARD.end.x + 30, BOARD.get_center().y - 25)
	_layer.position = BOARD.position
	_shot.default_color = Look.BAD
	_layer.add_child(_shot)
	add_child(_layer)
	slider.value = 0.5


func _process(delta: float) -> void:
	_waited += delta
	_shot.modulate.a = maxf(0.0, _shot.modulate.a - delta / SHOT_SECONDS)
	if not solver_switch.button_pressed:
		return
	if not game.get_state().ending and _waited > SOLVER_SECONDS:
		act(game.ask_solver())
	elif _waited > 10.0 * SOLVER_SECONDS:
		_next_level()


func _unhandled_input(event: InputEvent) -> void:
	var shoots: bool = event is InputEventKey and event.shift_pressed
	for way: int in INPUTS.size():
		if event.is_action_pressed(INPUTS[way], true) and not game.get_state().ending:
			act(way + DungeonGame.SHOOT * int(shoots))


func act(action: int) -> void:
	if action >= DungeonGame.SHOOT:
		_draw_shot(WAYS[action - DungeonGame.SHOOT])
	game.act(action)
	_show()


func _next_level() -> void:
	level_seed += 1
	_start()


func _start() -> void:
	var generator: LevelGenerator = LevelGenerator.from_builtin("dungeon")
	var level: LevelGrid = generator.with_control("difficulty", slider.value).generate(level_seed)
	game = DungeonGame.start(level, level_seed)
	_show()
	_layer.scale = BOARD.size / Vector2(level.size * _layer.tile_set.tile_size)


func _show() -> void:
	var state: Dictionary = game.get_state()
	var aim: String = "Go to the door" if state.has_key else "Find the key"
	var figures: Array = [aim, state.health, state.score, state.step_limit - state.steps]
	_waited = 0.0
	game.get_level().fill_tile_map(_layer)
	_figures.text = "%s     Health %d     Score %d     Steps left %d" % figures
	_verdict.text = ENDINGS[state.ending]


func _draw_shot(way: Vector2i) -> void:
	var level: LevelGrid = game.get_level()
	var from: Vector2i = level.find("player")[0]
	var to: Vector2i = from
	while level.get_tile(to + way) not in ["wall", "hazard"]:
		to += way
	_shot.points = [_layer.map_to_local(from), _layer.map_to_local(to + way) - 16.0 * way]
	_shot.modulate.a = 1.0
