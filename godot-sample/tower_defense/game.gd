extends Control
## The tower-defence game: each round is played on a newly generated map.

const MAP_CORNER := Vector2(16, 72)
const DIFFICULTIES: Array[float] = [0.15, 0.5, 0.85]
## A frame that came late is not caught up on beyond this.
const MOST_SECONDS_A_FRAME: float = 0.1

## The first map's seed, or -1 for any.
@export var map_seed: int = -1

var game: DefenseRound
var board := DefenseBoard.new()
var banner := PanelContainer.new()
var verdict: Label

var _generator := LevelGenerator.from_builtin("tower-defense")
var _hud := DefenseHud.new()
var _caption: Label
var _difficulty: float = DIFFICULTIES[1]
var _speed: int = 1
var _owed_ticks: float = 0.0


func _ready() -> void:
	var bar: HBoxContainer = Look.title_bar(self, "Tower defence")
	_caption = Look.label(bar, "", 15, Look.FAINT_INK)
	Look.switch(bar, ["Easy", "Normal", "Hard"], 1, choose_difficulty)
	Look.button(bar, "New map", next_round, KEY_N)
	board.position = MAP_CORNER
	board.clicked.connect(_on_clicked)
	_hud.position = Vector2(1082, 72)
	_hud.custom_minimum_size = Vector2(182, 630)
	_hud.tower_chosen.connect(func(kind: Tower.Kind) -> void: board.chosen = kind)
	_hud.speed_chosen.connect(func(speed: int) -> void: _speed = speed)
	_hud.wave_called.connect(func() -> void: game.start_wave())
	_hud.help_called.connect(func() -> void: ScriptedBuilder.spend(game))
	for part: Control in [board, _hud, banner]:
		add_child(part)
	_set_up_banner()
	_start_round(map_seed if map_seed >= 0 else randi() % 1_000_000)


func _process(delta: float) -> void:
	_owed_ticks += minf(delta, MOST_SECONDS_A_FRAME) * _speed * DefenseRound.TICKS_PER_SECOND
	while _owed_ticks >= 1.0:
		_owed_ticks -= 1.0
		game.tick()
	board.between_ticks = 0.0 if game.is_over() else _owed_ticks
	_hud.display(game)
	banner.visible = game.is_over()
	var is_won: bool = game.state == DefenseRound.State.WON
	verdict.text = "The base is safe!" if is_won else "The base has fallen"
	verdict.modulate = Look.GOOD if is_won else Look.BAD


func next_round() -> void:
	_start_round(map_seed + 1)


func choose_difficulty(index: int) -> void:
	_difficulty = DIFFICULTIES[index]
	next_round()


func _start_round(level_seed: int) -> void:
	map_seed = level_seed
	var began: int = Time.get_ticks_usec()
	var level: LevelGrid = _generator.with_control("difficulty", _difficulty).generate(level_seed)
	var milliseconds: float = (Time.get_ticks_usec() - began) / 1000.0
	game = DefenseRound.new(level)
	board.game = game
	var facts: Array = [level_seed, game.map.road.size(), milliseconds]
	_caption.text = "Seed %d: a road of %d cells, made in %.1f ms" % facts


func _set_up_banner() -> void:
	var column := VBoxContainer.new()
	verdict = Look.label(column, "", 38)
	verdict.horizontal_alignment = HORIZONTAL_ALIGNMENT_CENTER
	Look.button(column, "Next map", next_round, KEY_ENTER).custom_minimum_size.y = 48
	Look.button(column, "Play this one again", func() -> void: _start_round(map_seed))
	banner.add_child(column)
	banner.position = Vector2(331, 290)
	banner.custom_minimum_size.x = 420
	banner.hide()


func _on_clicked(cell: Vector2i, button: MouseButton) -> void:
	if button == MOUSE_BUTTON_LEFT:
		game.build(board.chosen, cell)
	elif button == MOUSE_BUTTON_RIGHT:
		game.sell(cell)
