extends Control
## Every built-in generator at work, edit by edit, and one for a problem of this project's own.
## A second page shows evolution.

const ISLAND: LevelProblem = preload("island.problem.json")
const SPEEDS: Array[float] = [0.0, 0.25, 1.0, 4.0]
## How much faster than the others evolution runs.
const EVOLUTION_SPEED: float = 4.0

var exhibits: Array[Exhibit] = []
var evolution: EvolutionExhibit

var _scroll := ScrollContainer.new()
var _speed: float = 1.0


func _ready() -> void:
	var bar: HBoxContainer = Look.title_bar(self, "Gallery")
	Look.switch(bar, ["Generators", "Evolution"], 0, choose_page)
	Look.switch(bar, ["Pause", "Slow", "Normal", "Fast"], 2, _on_speed_chosen)
	for builtin: String in Levelsmith.get_builtin_names():
		_add(builtin, LevelGenerator.from_builtin(builtin), 1)
	_add("zelda on a GridMap", LevelGenerator.from_builtin("zelda"), 100, true)
	_add(ISLAND.resource_path.get_file(), LevelGenerator.from_search(ISLAND), 1)
	var grid := GridContainer.new()
	grid.columns = 3
	grid.add_theme_constant_override("h_separation", 14)
	grid.add_theme_constant_override("v_separation", 14)
	for exhibit: Exhibit in exhibits:
		grid.add_child(exhibit)
	_scroll.position = Vector2(16, 70)
	_scroll.size = Vector2(1256, 642)
	_scroll.add_child(grid)
	add_child(_scroll)


## Evolution starts afresh each time that its page is chosen.
func choose_page(page: int) -> void:
	if evolution != null:
		evolution.queue_free()
		evolution = null
	if page == 1:
		evolution = EvolutionExhibit.new()
		evolution.position = _scroll.position
		add_child(evolution)
	_scroll.visible = page == 0
	_apply_speed()


func _add(title: String, generator: LevelGenerator, first_seed: int, is_3d: bool = false) -> void:
	var about: Dictionary = generator.describe()
	var unlearnt: String = ", by Kruskal's algorithm" if about.is_maze else ", by search"
	title += unlearnt if about.model == null else ", by its network"
	exhibits.append(Exhibit.new(title, generator, first_seed, is_3d))


func _on_speed_chosen(index: int) -> void:
	_speed = SPEEDS[index]
	_apply_speed()


func _apply_speed() -> void:
	for exhibit: Exhibit in exhibits:
		exhibit.speed = _speed if evolution == null else 0.0
	if evolution != null:
		evolution.process_mode = PROCESS_MODE_INHERIT if _speed > 0.0 else PROCESS_MODE_DISABLED
		evolution.trainer.time_scale = maxf(EVOLUTION_SPEED * _speed * _speed, 0.25)
