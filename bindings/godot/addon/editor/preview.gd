@tool
extends VBoxContainer
## Some levels of a generator, each with its metrics. They are made in the background.

const Controls := preload("controls.gd")
const COUNT: int = 4
## A problem that cannot be met must not keep the editor's user waiting.
const EFFORT: int = 30
const PICTURE_SIDE: float = 640.0

var generator: LevelGenerator:
	set(value):
		generator = value
		controls.show_for(null if value == null else value.problem)
		refresh()
var controls := Controls.new()
var levels: Array[LevelGrid] = []

var _seed := SpinBox.new()
var _raw := CheckBox.new()
var _note := Label.new()
var _cards := GridContainer.new()
var _request: LevelRequest


func _init() -> void:
	var bar := HBoxContainer.new()
	var more := Button.new()
	_seed.prefix = "Seed"
	_seed.max_value = 1e9
	_seed.size_flags_horizontal = SIZE_EXPAND_FILL
	_seed.value_changed.connect(refresh.unbind(1))
	_raw.text = "Raw"
	_raw.tooltip_text = "Show single attempts by the network, with no retry and no repair."
	_raw.toggled.connect(refresh.unbind(1))
	more.text = "More"
	more.pressed.connect(func() -> void: _seed.value += COUNT)
	_note.autowrap_mode = TextServer.AUTOWRAP_WORD_SMART
	_cards.columns = 2
	controls.changed.connect(refresh)
	for control: Control in [_seed, _raw, more]:
		bar.add_child(control)
	for control: Control in [bar, controls, _note, _cards]:
		add_child(control)


func refresh() -> void:
	if _request != null:
		_request.cancel()
		_request = null
	if generator == null or not is_inside_tree():
		_show([], "")
		return
	var is_trained: bool = generator.describe().model != null
	_raw.disabled = not is_trained
	var source: LevelGenerator = controls.apply_to(generator.with_effort(EFFORT))
	if is_trained and _raw.button_pressed:
		source = source.with_raw_output()
	_request = source.generate_in_background(int(_seed.value), COUNT)
	_request.completed.connect(_on_completed.bind(_request.get_instance_id(), is_trained))


func _on_completed(made: Array[LevelGrid], request_id: int, is_trained: bool) -> void:
	if _request == null or _request.get_instance_id() != request_id:
		return
	if made.is_empty():
		_show(made, Levelsmith.get_last_error())
	else:
		_show(made, "" if is_trained else "These are made without a network, until you train.")


func _show(made: Array[LevelGrid], note: String) -> void:
	levels = made
	_note.text = note
	_note.visible = not note.is_empty()
	for card: Node in _cards.get_children():
		card.free()
	for level: LevelGrid in made:
		_cards.add_child(_card(level))


func _card(level: LevelGrid) -> Control:
	var evaluation: LevelEvaluation = level.evaluate()
	var image: Image = level.to_image(
		mini(32, int(PICTURE_SIDE / maxi(level.size.x, level.size.y)))
	)
	image.generate_mipmaps()
	var picture := TextureRect.new()
	picture.texture = ImageTexture.create_from_image(image)
	picture.texture_filter = TEXTURE_FILTER_LINEAR_WITH_MIPMAPS
	picture.expand_mode = TextureRect.EXPAND_FIT_HEIGHT_PROPORTIONAL
	picture.stretch_mode = TextureRect.STRETCH_KEEP_ASPECT_CENTERED
	var caption := Label.new()
	caption.text = "Seed %d" % level.seed
	caption.clip_text = true
	if not evaluation.valid:
		caption.text += " misses " + ", ".join(evaluation.missed_goals)
	elif not level.valid:
		caption.text += " misses its control"
	caption.modulate = Color.WHITE if level.valid else Color("ff8a80")
	var card := VBoxContainer.new()
	card.size_flags_horizontal = SIZE_EXPAND_FILL
	card.tooltip_text = _describe(evaluation)
	card.add_child(picture)
	card.add_child(caption)
	return card


func _describe(evaluation: LevelEvaluation) -> String:
	var lines := PackedStringArray()
	for metric: String in evaluation.metrics:
		var value: Variant = evaluation.metrics[metric]
		var line: String = metric + ": "
		line += evaluation.get_reason(metric) if value == null else String.num(value, 3)
		line = line.trim_suffix(".0")
		if metric in evaluation.goals:
			line += " (wanted %s)" % evaluation.goals[metric].wanted
		lines.append(line)
	return "\n".join(lines)
