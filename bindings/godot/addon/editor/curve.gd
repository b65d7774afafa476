@tool
extends Control
## A training run's success, diversity and best yield against time.

const SERIES: Dictionary = {
	"success": Color("5fb2ff"),
	"diversity": Color("ffb454"),
	"best_yield": Color("7fd962"),
}

var _trials: Array[Dictionary] = []


func clear() -> void:
	_trials.clear()
	queue_redraw()


## The figures change only at a trial, so progress in between adds no point.
func add(progress: Dictionary) -> void:
	var is_same := func(key: String) -> bool: return _trials.back()[key] == progress[key]
	if _trials.is_empty() or not SERIES.keys().all(is_same) or progress.done >= 1.0:
		_trials.append(progress)
		queue_redraw()


func point_count() -> int:
	return _trials.size()


func _draw() -> void:
	var font: Font = get_theme_default_font()
	var font_size: int = roundi(get_theme_default_font_size() * 0.9)
	var faint := Color(get_theme_color("font_color", "Label"), 0.15)
	var plot := Rect2(Vector2.ZERO, size).grow_individual(-4, -6, -4, -1.8 * font_size)
	draw_rect(Rect2(Vector2.ZERO, size), Color(0, 0, 0, 0.2))
	for quarter: int in 5:
		var y: float = plot.position.y + plot.size.y * quarter / 4.0
		draw_line(Vector2(plot.position.x, y), Vector2(plot.end.x, y), faint)
	var pen := Vector2(plot.position.x, size.y - 0.45 * font_size)
	for key: String in SERIES:
		var label: String = key.trim_prefix("best_")
		if not _trials.is_empty():
			label += " %d%%" % roundi(100.0 * _trials.back()[key])
		draw_string(font, pen, label, HORIZONTAL_ALIGNMENT_LEFT, -1, font_size, SERIES[key])
		pen.x += font.get_string_size(label + "  ", HORIZONTAL_ALIGNMENT_LEFT, -1, font_size).x
		var points := PackedVector2Array()
		for trial: Dictionary in _trials:
			points.append(plot.position + plot.size * Vector2(trial.done, 1.0 - trial[key]))
		if points.size() >= 2:
			draw_polyline(points, SERIES[key], 1.5, true)
