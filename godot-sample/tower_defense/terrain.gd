class_name DefenseTerrain
extends Node2D
## Whatever does not move: grass, the road, trees and rocks.

const GRASS := Color("86c06a")
const ROAD := Color("e6cd9a")

var map: DefenseMap:
	set(value):
		map = value
		queue_redraw()


func _draw() -> void:
	var random := RandomNumberGenerator.new()
	random.seed = map.level.seed
	for y: int in map.level.size.y:
		for x: int in map.level.size.x:
			var square := Rect2(Vector2(x, y) * DefenseArt.CELL, Vector2.ONE * DefenseArt.CELL)
			draw_rect(square, GRASS.darkened(0.035 * ((x + y) % 2) + 0.015 * random.randf()))
	for cell: Vector2i in map.grass:
		_draw_plant(_somewhere_in(cell, random), random.randf())
	_draw_road(19.0, GRASS.darkened(0.18))
	_draw_road(17.0, ROAD.darkened(0.14))
	_draw_road(14.5, ROAD)
	for cell: Vector2i in map.road:
		Pen.oval(self, _somewhere_in(cell, random), Vector2(2.2, 1.4), ROAD.darkened(0.12))
	for cell: Vector2i in map.level.find("rock"):
		DefenseArt.rock(self, DefenseArt.cell_centre(cell))
	for cell: Vector2i in map.level.find("tree"):
		DefenseArt.tree(self, DefenseArt.cell_centre(cell), random.randf())


func _somewhere_in(cell: Vector2i, random: RandomNumberGenerator) -> Vector2:
	var offset := Vector2(random.randf_range(-9, 9), random.randf_range(-9, 9))
	return DefenseArt.cell_centre(cell) + offset


func _draw_plant(at: Vector2, chance: float) -> void:
	if chance < 0.2:
		for blade: int in [-1, 0, 1]:
			var root: Vector2 = at + Vector2(2 * blade, 0)
			draw_line(root, root + Vector2(2 * blade, -5), GRASS.darkened(0.2), 1.0, true)
	elif chance < 0.27:
		Pen.disc(self, at, 2.4, Color("fff7e8") if chance < 0.24 else Color("ffb3c7"))
		Pen.disc(self, at, 0.8, Look.GOLD)


func _draw_road(radius: float, color: Color) -> void:
	for index: int in map.road.size():
		var at: Vector2 = DefenseArt.cell_centre(map.road[index])
		Pen.disc(self, at, radius, color)
		if index > 0:
			draw_line(DefenseArt.cell_centre(map.road[index - 1]), at, color, 2.0 * radius, true)
