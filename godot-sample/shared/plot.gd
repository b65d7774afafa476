class_name Plot
extends Control
## A curve that grows as points are added.

const MOST_POINTS: int = 400

var _points := PackedVector2Array()
var _least_bounds: Rect2
var _rule_every: int
var _spacing: float


## `spacing` is the least gap between two points.
func _init(least_bounds: Rect2, rule_every: int, spacing: float) -> void:
	_least_bounds = least_bounds
	_rule_every = rule_every
	_spacing = spacing


func add(x: int, y: float) -> void:
	if is_nan(y) or (not _points.is_empty() and x < _points[-1].x + _spacing):
		return
	_points.append(Vector2(x, y))
	if _points.size() > MOST_POINTS:
		_spacing *= 2.0
		for index: int in range(MOST_POINTS - 1, 0, -2):
			_points.remove_at(index)
	queue_redraw()


func _draw() -> void:
	draw_style_box(Look.box(Look.PANEL), Rect2(Vector2.ZERO, size))
	var bounds: Rect2 = _least_bounds
	for point: Vector2 in _points:
		bounds = bounds.expand(point)
	var plot: Rect2 = Rect2(Vector2.ZERO, size).grow_individual(-50, -14, -12, -14)
	var place := func(point: Vector2) -> Vector2:
		var share: Vector2 = (point - bounds.position) / bounds.size
		return plot.position + plot.size * Vector2(share.x, 1.0 - share.y)
	var lowest: int = ceili(bounds.position.y / _rule_every) * _rule_every
	for value: int in range(lowest, int(bounds.end.y) + 1, _rule_every):
		var left: Vector2 = place.call(Vector2(0, value))
		var pen := Vector2(8, left.y + 5)
		draw_line(left, Vector2(plot.end.x, left.y), Color(Look.INK, 0.12))
		draw_string(get_theme_default_font(), pen, str(value), HORIZONTAL_ALIGNMENT_LEFT, -1, 13)
	if _points.size() >= 2:
		draw_polyline(PackedVector2Array(Array(_points).map(place)), Look.GOOD, 2.0, true)
