class_name Exhibit
extends PanelContainer
## One generator making level after level, on a TileMapLayer or a GridMap.

const SECONDS_TO_MAKE: float = 3.5
const SECONDS_TO_SHOW: float = 2.0
const VIEW := Vector2(377, 228)

var animation: LevelAnimation
var speed: float = 1.0
## One of these shows the level.
var layer: TileMapLayer
var grid_map: GridMap

var _generator: LevelGenerator
var _next_seed: int
var _edits: int
var _clock: float
var _cursor := Vector2i.ZERO
var _route := PackedVector2Array()
var _caption: Label
var _overlay := Node2D.new()


func _init(title: String, generator: LevelGenerator, first_seed: int, is_3d: bool = false) -> void:
	_generator = generator
	_next_seed = first_seed
	var column := VBoxContainer.new()
	column.add_theme_constant_override("separation", 3)
	Look.label(column, title)
	column.add_child(_view_in_3d() if is_3d else _view_in_2d())
	_caption = Look.label(column, "", 14, Look.FAINT_INK)
	_caption.clip_text = true
	add_child(column)
	_start()


func _process(delta: float) -> void:
	_clock += delta * speed
	if _clock > SECONDS_TO_MAKE + SECONDS_TO_SHOW:
		_start()
	var due: int = ceili(_edits * _clock / SECONDS_TO_MAKE) - (_edits - animation.remaining)
	var cells: Array[Vector2i] = animation.advance(due)
	if not cells.is_empty():
		_cursor = cells.back()
		_show()


func _start() -> void:
	animation = _generator.animate(_next_seed)
	_next_seed += 1
	_edits = animation.remaining
	_clock = 0.0
	_show()


func _show() -> void:
	if layer != null:
		animation.level.fill_tile_map(layer)
	else:
		animation.level.fill_grid_map(grid_map)
	var evaluation: LevelEvaluation = animation.level.evaluate()
	var state: String = "meets every goal"
	if not evaluation.valid:
		state = "misses " + ", ".join(evaluation.missed_goals)
	var made: int = _edits - animation.remaining
	_caption.text = "Seed %d, edit %d of %d: %s" % [animation.result.seed, made, _edits, state]
	_caption.add_theme_color_override(
		"font_color", Look.GOOD if evaluation.valid else Look.FAINT_INK
	)
	_route.clear()
	for metric: String in evaluation.metrics:
		var cells: Array[Vector2i] = evaluation.get_cells(metric)
		if layer != null and evaluation.is_path(metric) and cells.size() > _route.size():
			_route = PackedVector2Array(cells.map(layer.map_to_local))
	_overlay.queue_redraw()


func _draw_overlay() -> void:
	if animation.remaining > 0:
		var side := Vector2(layer.tile_set.tile_size)
		_overlay.draw_rect(Rect2(Vector2(_cursor) * side, side), Color.WHITE, false, 2.0)
	elif _route.size() >= 2:
		_overlay.draw_polyline(_route, Color(0.9, 0.25, 0.15, 0.8), 2.0, true)


func _view_in_2d() -> Control:
	var cells := Vector2(_generator.problem.size)
	var side: int = int(minf(VIEW.x / cells.x, VIEW.y / cells.y))
	layer = TileMapLayer.new()
	layer.tile_set = _generator.problem.make_tile_set(side)
	layer.position = ((VIEW - cells * side) / 2.0).round()
	layer.add_child(_overlay)
	_overlay.draw.connect(_draw_overlay)
	var view := Control.new()
	view.custom_minimum_size = VIEW
	view.add_child(layer)
	return view


func _view_in_3d() -> Control:
	var cells := Vector2(_generator.problem.size)
	grid_map = GridMap.new()
	grid_map.cell_size = Vector3(1.0, 0.8, 1.0)
	grid_map.position = Vector3(-cells.x, 0.0, -cells.y) / 2.0
	var camera := Camera3D.new()
	camera.fov = 30.0
	camera.look_at_from_position(Vector3(0.2, 1.2, 0.85) * cells.x, Vector3(0.0, 0.0, 0.3))
	camera.environment = Environment.new()
	camera.environment.ambient_light_source = Environment.AMBIENT_SOURCE_COLOR
	camera.environment.ambient_light_color = Color(0.5, 0.5, 0.55)
	var sun := DirectionalLight3D.new()
	sun.rotation_degrees = Vector3(-60.0, -35.0, 0.0)
	sun.light_energy = 0.7
	var world := SubViewport.new()
	world.own_world_3d = true
	world.transparent_bg = true
	world.msaa_3d = Viewport.MSAA_4X
	for node: Node in [grid_map, camera, sun, _overlay]:
		world.add_child(node)
	var view := SubViewportContainer.new()
	view.custom_minimum_size = VIEW
	view.stretch = true
	view.add_child(world)
	return view
