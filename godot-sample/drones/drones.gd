extends Control
## Drones learn to fly through rings. The trainer and its role are in this scene's file.

const DRONE: PackedScene = preload("drone.tscn")
const TRAINED_PATH: String = "res://drones/pilot.onnx"
const COUNT: int = 24
const SPEEDS: Array[float] = [1.0, 5.0, 20.0]
const NOTES: Array[String] = [
	"Fly with the arrow keys.",
	"They start knowing nothing. Speed time up to watch them learn.",
	"They fly with the best policy that you have trained so far.",
	"They fly with pilot.onnx, which comes with this project.",
]

var drones: Array[Drone] = []

var _plot := Plot.new(Rect2(0, -1, 10_000, 6), 5, 500.0)
var _figures: Label
var _note: Label

@onready var trainer: LevelsmithTrainer = $Trainer
@onready var role: LevelsmithRole = trainer.roles[0]


func _ready() -> void:
	Look.title_bar(self, "Drones")
	var column := VBoxContainer.new()
	column.position = Vector2(962, 72)
	column.custom_minimum_size.x = 302
	add_child(column)
	Look.label(column, "Who flies", 15, Look.FAINT_INK)
	Look.switch(column, ["Human", "Train", "Infer", "Shipped"], role.mode, choose_pilot)
	Look.label(column, "Time", 15, Look.FAINT_INK)
	Look.switch(column, ["1x", "5x", "20x"], 0, _on_speed_chosen)
	Look.label(column, "Mean return in training", 15, Look.FAINT_INK)
	_plot.custom_minimum_size.y = 220
	column.add_child(_plot)
	_figures = Look.label(column, "")
	_note = Look.label(column, "", 15, Look.FAINT_INK)
	_note.autowrap_mode = TextServer.AUTOWRAP_WORD
	choose_pilot(role.mode)


func _process(_delta: float) -> void:
	var statistics: Dictionary = trainer.get_statistics(role.role_name)
	_figures.text = "%d decisions\n%d episodes" % [statistics.decisions, statistics.episodes]
	if statistics.episodes > 0:
		_figures.text += "\nMean return %.1f" % statistics.mean_return
	if "updates" in statistics:
		_plot.add(statistics.decisions, statistics.mean_return)


func _draw() -> void:
	var sky: Rect2 = Drone.SKY
	var corners: Array = [
		sky.position,
		Vector2(sky.end.x, sky.position.y),
		sky.end,
		Vector2(sky.position.x, sky.end.y)
	]
	draw_polygon(corners, [Color("1b2547"), Color("1b2547"), Color("4b4a7d"), Color("4b4a7d")])
	var random := RandomNumberGenerator.new()
	random.seed = 1
	for _star: int in 70:
		var at: Vector2 = sky.position + sky.size * Vector2(random.randf(), 0.7 * random.randf())
		Pen.disc(self, at, 0.6, Color(1, 1, 1, 0.6 * random.randf()))
	for house: int in 30:
		var height: float = random.randf_range(25.0, 110.0)
		draw_rect(
			Rect2(sky.position.x + 31 * house, sky.end.y - height, 31, height), Color("2c3158")
		)


## A mode of the role, or one past them for the policy that comes with the project.
func choose_pilot(choice: int) -> void:
	role.policy = load(TRAINED_PATH) if choice > LevelsmithRole.MODE_INFER else null
	role.mode = mini(choice, LevelsmithRole.MODE_INFER)
	_note.text = NOTES[choice]
	var count: int = 1 if choice == LevelsmithRole.MODE_HUMAN else COUNT
	while drones.size() > count:
		drones.pop_back().queue_free()
	while drones.size() < count:
		var drone: Drone = DRONE.instantiate()
		drone.random.seed = hash([trainer.seed, drones.size()])
		drone.color = Color.from_hsv(0.12 + drones.size() / float(COUNT), 0.55, 1.0)
		drones.append(drone)
		add_child(drone)


func _on_speed_chosen(index: int) -> void:
	trainer.time_scale = SPEEDS[index]
