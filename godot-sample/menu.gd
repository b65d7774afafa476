extends Control
## Lists the samples.

const SAMPLES: Array[Array] = [
	["Tower defence", "A new map every round", "res://tower_defense/game.tscn"],
	["Gallery", "Each generator at work, edit by edit", "res://gallery/gallery.tscn"],
	["Drones", "Agents that learn to fly in Godot's physics", "res://drones/drones.tscn"],
	["Dungeon", "A maze with a key, a door and enemies", "res://dungeon/dungeon.tscn"],
	["Platformer", "Endless, with blocks laid just ahead of you", "res://tracks/platformer.tscn"],
	["Racing", "An endless road of bends and hills", "res://tracks/racing.tscn"],
	["Motorbike", "Endless planks, balls, boxes and ramps", "res://tracks/motorbike.tscn"],
	["Academy", "A generator and a solver train in Godot's physics", "res://academy/academy.tscn"],
]


func _ready() -> void:
	theme = Look.make_theme()
	var centre := CenterContainer.new()
	var column := VBoxContainer.new()
	centre.set_anchors_preset(PRESET_FULL_RECT)
	centre.add_child(column)
	add_child(centre)
	Look.label(column, "Levelsmith", 56)
	for sample: Array in SAMPLES:
		var row := HBoxContainer.new()
		column.add_child(row)
		var open: Callable = get_tree().change_scene_to_file.bind(sample[2])
		Look.button(row, sample[0], open).custom_minimum_size = Vector2(200, 52)
		Look.label(row, sample[1], 17, Look.FAINT_INK)
