extends Control
## Every built-in generator at work, edit by edit, and one for a problem of this project's own.

const ISLAND: LevelProblem = preload("island.problem.json")
const SPEEDS: Array[float] = [0.0, 0.25, 1.0, 4.0]

var exhibits: Array[Exhibit] = []


func _ready() -> void:
	var bar: HBoxContainer = Look.title_bar(self, "Gallery")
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
	var scroll := ScrollContainer.new()
	scroll.position = Vector2(16, 70)
	scroll.size = Vector2(1256, 642)
	scroll.add_child(grid)
	add_child(scroll)


func _add(title: String, generator: LevelGenerator, first_seed: int, is_3d: bool = false) -> void:
	title += ", by search" if generator.describe().model == null else ", by its network"
	exhibits.append(Exhibit.new(title, generator, first_seed, is_3d))


func _on_speed_chosen(index: int) -> void:
	for exhibit: Exhibit in exhibits:
		exhibit.speed = SPEEDS[index]
