class_name RewardPlot
extends Control
## The mean return against the decisions made.

const MOST_POINTS: int = 400

var _points := PackedVector2Array()
var _spacing: float = 500.0


func add(decisions: int, mean_return: float) -> void:
	if is_nan(mean_return) or (not _points.is_empty() and decisions < _points[-1].x + _spacing):
		return
	_points.append(Vector2(decisions, mean_return))
	if _points.size() > MOST_POINTS:
		_spacing *= 2.0
		for index: int in range(MOST_POINTS - 1, 0, -2):
			_points.remove_at(index)
	queue_redraw()


func _draw() -> void:
	draw_style_box(Look.box(Look.PANEL), Rect2(Vector2.ZERO, size))
	var bounds := Rect2(0.0, -1.0, 10_000.0, 6.0)
	for point: Vector2 in _points:
		bounds = bounds.expand(point)
	var plot: Rect2 = Rect2(Vector2.ZERO, size).grow_individual(-34, -14, -12, -14)
	var place := func(point: Vector2) -> Vector2:
		var share: Vector2 = (point - bounds.position) / bounds.size
		return plot.position + plot.size * Vector2(share.x, 1.0 - share.y)
	for value: int in range(0, int(bounds.end.y) + 1, 5):
		var left: Vector2 = place.call(Vector2(0, value))
		var pen := Vector2(8, left.y + 5)
		draw_line(left, Vector2(plot.end.x, left.y), Color(Look.INK, 0.12))
		draw_string(get_theme_default_font(), pen, str(value), HORIZONTAL_ALIGNMENT_LEFT, -1, 13)
	if _points.size() >= 2:
		draw_polyline(PackedVector2Array(Array(_points).map(place)), Look.GOOD, 2.0, true)
