@tool
extends GridContainer
## A switch and a slider for each of a problem's controls.

signal changed

## For each metric: its switch, and its slider.
var rows: Dictionary = {}

var _ranges: Dictionary = {}


func _init() -> void:
	columns = 2


func show_for(problem: LevelProblem) -> void:
	var ranges: Dictionary = {} if problem == null else problem.controls
	if ranges == _ranges:
		return
	_ranges = ranges
	rows.clear()
	for child: Node in get_children():
		child.free()
	for metric: String in ranges:
		_add(metric, ranges[metric])


func apply_to(generator: LevelGenerator) -> LevelGenerator:
	for metric: String in rows:
		var is_set: bool = rows[metric][0].button_pressed
		var value: float = rows[metric][1].value
		rows[metric][0].text = metric + (" " + str(value).trim_suffix(".0") if is_set else "")
		var aimed: LevelGenerator = generator.with_control(metric, value) if is_set else null
		generator = generator if aimed == null else aimed
	return generator


func _add(metric: String, span: Vector2) -> void:
	var switch := CheckBox.new()
	var slider := HSlider.new()
	switch.text = metric
	slider.step = 0.05 if span.y <= 1.0 else 1.0
	slider.max_value = span.y
	slider.min_value = span.x
	slider.value = (span.x + span.y) / 2.0
	slider.size_flags_horizontal = SIZE_EXPAND_FILL
	slider.size_flags_vertical = SIZE_SHRINK_CENTER
	switch.toggled.connect(changed.emit.unbind(1))
	slider.value_changed.connect(switch.set_pressed_no_signal.bind(true).unbind(1))
	slider.value_changed.connect(changed.emit.unbind(1))
	add_child(switch)
	add_child(slider)
	rows[metric] = [switch, slider]
