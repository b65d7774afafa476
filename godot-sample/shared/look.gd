class_name Look
extends RefCounted
## The colours and widgets that the samples share.

const PANEL := Color("222838")
const INK := Color("eceff4")
const FAINT_INK := Color("98a2b6")
const ACCENT := Color("4c8dff")
const GOLD := Color("ffd166")
const GOOD := Color("7fd962")
const BAD := Color("ff7b72")


static func box(color: Color, margin: float = 10.0) -> StyleBoxFlat:
	var style := StyleBoxFlat.new()
	style.bg_color = color
	style.set_corner_radius_all(8)
	style.set_content_margin_all(margin)
	return style


static func make_theme() -> Theme:
	var theme := Theme.new()
	theme.default_font_size = 17
	theme.set_stylebox("normal", "Button", box(PANEL.lightened(0.07), 8))
	theme.set_stylebox("hover", "Button", box(PANEL.lightened(0.16), 8))
	theme.set_stylebox("pressed", "Button", box(ACCENT.darkened(0.25), 8))
	theme.set_stylebox("disabled", "Button", box(PANEL.darkened(0.1), 8))
	theme.set_stylebox("panel", "PanelContainer", box(PANEL, 14))
	theme.set_color("font_outline_color", "Label", PANEL)
	theme.set_constant("outline_size", "Label", 6)
	theme.set_constant("separation", "HBoxContainer", 10)
	theme.set_constant("separation", "VBoxContainer", 8)
	return theme


static func label(parent: Node, text: String, size: int = 17, color: Color = INK) -> Label:
	var made := Label.new()
	made.text = text
	made.add_theme_font_size_override("font_size", size)
	made.add_theme_color_override("font_color", color)
	parent.add_child(made)
	return made


static func button(parent: Node, text: String, action: Callable, key: Key = KEY_NONE) -> Button:
	var made := Button.new()
	made.text = text
	made.focus_mode = Control.FOCUS_NONE
	made.pressed.connect(action)
	if key != KEY_NONE:
		var press := InputEventKey.new()
		press.keycode = key
		made.shortcut = Shortcut.new()
		made.shortcut.events = [press]
	parent.add_child(made)
	return made


## A row of buttons of which one is pressed. `action` gets the place of the one that is chosen.
static func switch(parent: Node, texts: Array[String], chosen: int, action: Callable) -> void:
	var row := HBoxContainer.new()
	var group := ButtonGroup.new()
	row.add_theme_constant_override("separation", 2)
	for index: int in texts.size():
		var option: Button = button(row, texts[index], action.bind(index))
		option.toggle_mode = true
		option.button_group = group
		option.button_pressed = index == chosen
		option.size_flags_horizontal = Control.SIZE_EXPAND_FILL
	parent.add_child(row)


static func toggle(parent: Node, text: String, action: Callable = Callable()) -> CheckButton:
	var made := CheckButton.new()
	made.text = text
	made.focus_mode = Control.FOCUS_NONE
	if action.is_valid():
		made.toggled.connect(action)
	parent.add_child(made)
	return made


## From 0 to 1, after its name.
static func slider(parent: Node, text: String, action: Callable) -> HSlider:
	label(parent, text)
	var made := HSlider.new()
	made.max_value = 1.0
	made.step = 0.01
	made.focus_mode = Control.FOCUS_NONE
	made.custom_minimum_size.x = 220
	made.size_flags_vertical = Control.SIZE_SHRINK_CENTER
	made.value_changed.connect(action)
	parent.add_child(made)
	return made


static func bottom_bar(scene: Control) -> HBoxContainer:
	var panel := PanelContainer.new()
	var bar := HBoxContainer.new()
	panel.position = Vector2(16, 638)
	panel.custom_minimum_size.x = 1248
	panel.add_child(bar)
	scene.add_child(panel)
	return bar


## Themes a sample, and gives it a title and a way back. Returns the rest of that bar.
static func title_bar(scene: Control, title: String) -> HBoxContainer:
	scene.theme = make_theme()
	var bar := HBoxContainer.new()
	bar.position = Vector2(16, 14)
	bar.custom_minimum_size = Vector2(1248, 42)
	scene.add_child(bar)
	button(bar, "Menu", scene.get_tree().change_scene_to_file.bind("res://menu.tscn"), KEY_ESCAPE)
	label(bar, title, 24).size_flags_horizontal = Control.SIZE_EXPAND_FILL
	return bar
