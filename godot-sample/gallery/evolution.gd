class_name EvolutionExhibit
extends Control
## A population of snakes, evolving as you watch. Each one plays an episode of every generation.

const POPULATION: int = 60
const CELL: float = 37.0
const PAPERS_BEST: int = 11_160

var trainer := LevelsmithTrainer.new()
var snakes: Array[EvolvingSnake] = []
var best_road: Array[Vector2i] = []
var best_score: float = -INF

var _plot := Plot.new(Rect2(0, 10_400, 20, 1000), 200, 1.0)
var _figures: Label


func _ready() -> void:
	var role := LevelsmithRole.new()
	role.observations = 6
	role.branches = [4]
	role.normalise = false
	role.learning = {
		"algorithm": "genetic", "hidden": [10], "population": POPULATION, "episodes": 1
	}
	trainer.roles = [role]
	trainer.seed = randi()
	add_child(trainer)
	for _snake: int in POPULATION:
		snakes.append(EvolvingSnake.new())
		add_child(snakes[-1])
	var column := VBoxContainer.new()
	column.position.x = EvolvingSnake.SIZE.x * CELL + 16.0
	column.custom_minimum_size.x = 300
	add_child(column)
	Look.label(column, "Best score", 15, Look.FAINT_INK)
	_plot.custom_minimum_size.y = 260
	column.add_child(_plot)
	_figures = Look.label(column, "")
	var note := "A road scores 20 a tile, and 10,000 for reaching the base. Wang's best was %d."
	Look.label(column, note % PAPERS_BEST, 15, Look.FAINT_INK).autowrap_mode = (
		TextServer.AUTOWRAP_WORD
	)


func _physics_process(_delta: float) -> void:
	if not snakes.all(func(snake: EvolvingSnake) -> bool: return snake.is_done):
		return
	for snake: EvolvingSnake in snakes:
		if snake.episode_return > best_score:
			best_score = snake.episode_return
			best_road = snake.road
		snake.end_episode()
	var generation: int = trainer.get_statistics("agent").updates + 1
	_figures.text = "Generation %d\nBest score %d" % [generation, best_score]
	if best_road[-1] == EvolvingSnake.BASE:
		_plot.add(generation, best_score)


func _process(_delta: float) -> void:
	queue_redraw()


func _draw() -> void:
	draw_style_box(
		Look.box(Color("5c9450")), Rect2(Vector2.ZERO, Vector2(EvolvingSnake.SIZE) * CELL)
	)
	_draw_road(best_road, Vector2.ZERO, DefenseTerrain.ROAD, 0.7 * CELL)
	for index: int in snakes.size():
		# Each is set off a little, so that relatives can be told apart.
		var offset: Vector2 = (
			Vector2.from_angle(2.4 * index) * 11.0 * sqrt(index / float(POPULATION))
		)
		var color := Color.from_hsv(index / float(POPULATION), 0.8, 0.6, 0.7)
		_draw_road(snakes[index].road, offset, color, 1.5)
		Pen.disc(self, _centre(snakes[index].road[-1]) + offset, 3.0, color)
	DefenseArt.portal(self, _centre(EvolvingSnake.SPAWN), 0.0)
	DefenseArt.castle(self, _centre(EvolvingSnake.BASE), 0.0)


func _centre(cell: Vector2i) -> Vector2:
	return (Vector2(cell) + Vector2(0.5, 0.5)) * CELL


func _draw_road(road: Array[Vector2i], offset: Vector2, color: Color, width: float) -> void:
	if road.size() >= 2:
		var place := func(cell: Vector2i) -> Vector2: return _centre(cell) + offset
		draw_polyline(PackedVector2Array(road.map(place)), color, width, true)
