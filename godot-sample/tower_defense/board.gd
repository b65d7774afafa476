class_name DefenseBoard
extends Control
## Shows a round, and says where it is clicked.

signal clicked(cell: Vector2i, button: MouseButton)

const NOWHERE := Vector2i(-1, -1)

var game: DefenseRound:
	set(value):
		game = value
		size = Vector2(game.map.level.size) * DefenseArt.CELL
		_terrain.map = game.map
		_effects.watch(game)
## The kind of tower that a click would build.
var chosen: Tower.Kind = Tower.Kind.GUN
## How far time has gone towards the next tick, from 0 to 1.
var between_ticks: float = 0.0

var _terrain := DefenseTerrain.new()
var _effects := DefenseEffects.new()
var _hovered: Vector2i = NOWHERE
var _time: float = 0.0


func _init() -> void:
	_terrain.show_behind_parent = true
	add_child(_terrain)
	add_child(_effects)
	mouse_exited.connect(func() -> void: _hovered = NOWHERE)


func _process(delta: float) -> void:
	_time += delta
	queue_redraw()


func _gui_input(event: InputEvent) -> void:
	var mouse := event as InputEventMouse
	if mouse == null:
		return
	_hovered = Vector2i((mouse.position / DefenseArt.CELL).floor())
	if mouse is InputEventMouseButton and mouse.is_pressed():
		clicked.emit(_hovered, (mouse as InputEventMouseButton).button_index)


func _draw() -> void:
	DefenseArt.portal(self, DefenseArt.cell_centre(game.map.road[0]), _time)
	DefenseArt.castle(self, DefenseArt.cell_centre(game.map.road[-1]), _time)
	for tower: Tower in game.towers:
		var at: Vector2 = DefenseArt.cell_centre(tower.cell)
		DefenseArt.tower(self, at, tower.kind, at.direction_to(DefenseArt.to_pixels(tower.aim)))
	for ufo: Ufo in game.ufos:
		var ahead: int = mini(
			ufo.progress + int(ufo.speed() * between_ticks), game.map.length() - 1
		)
		DefenseArt.ufo(self, DefenseArt.to_pixels(game.map.place(ahead)), ufo, _time)
	if not game.is_over():
		_draw_cursor()


func _draw_cursor() -> void:
	var tower: Tower = game.tower_at(_hovered)
	if tower == null and not game.is_free(_hovered):
		return
	var at: Vector2 = DefenseArt.cell_centre(_hovered)
	var reach: float = DefenseArt.reach(chosen if tower == null else tower.kind)
	var color: Color = (
		Color.WHITE if tower != null or game.can_build(chosen, _hovered) else Look.BAD
	)
	Pen.disc(self, at, reach, Color(color, 0.15))
	Pen.ring(self, at, reach, Color(color, 0.7))
	if game.can_build(chosen, _hovered):
		DefenseArt.tower(self, at, chosen, Vector2.UP)
