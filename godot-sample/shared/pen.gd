class_name Pen
extends RefCounted
## Shapes with smooth edges, which Godot's filled polygons lack.


static func polygon(canvas: CanvasItem, corners: PackedVector2Array, color: Color) -> void:
	canvas.draw_colored_polygon(corners, color)
	if color.a == 1.0:
		canvas.draw_polyline(corners + corners.slice(0, 1), color, 0.6, true)


static func disc(canvas: CanvasItem, centre: Vector2, radius: float, color: Color) -> void:
	canvas.draw_circle(centre, radius, color, true, -1.0, true)


static func ring(canvas: CanvasItem, centre: Vector2, radius: float, color: Color) -> void:
	canvas.draw_arc(centre, radius, 0.0, TAU, 48, color, 2.0, true)


static func oval(canvas: CanvasItem, centre: Vector2, radii: Vector2, color: Color) -> void:
	var corners := PackedVector2Array()
	for index: int in 20:
		corners.append(centre + radii * Vector2.from_angle(TAU * index / 20.0))
	polygon(canvas, corners, color)


## `numbers` holds each corner's x and y in turn, from `centre`.
static func shape(canvas: CanvasItem, centre: Vector2, numbers: Array, color: Color) -> void:
	var corners := PackedVector2Array()
	for index: int in range(0, numbers.size(), 2):
		corners.append(centre + Vector2(numbers[index], numbers[index + 1]))
	polygon(canvas, corners, color)
