class_name DefenseHud
extends VBoxContainer
## The panel beside the map: figures, the towers on offer, and the buttons.

signal tower_chosen(kind: Tower.Kind)
signal speed_chosen(speed: int)
signal wave_called
signal help_called

const TOWER_NAMES: Array[String] = ["Gun", "Cannon", "Frost"]
const TOWER_NOTES: Array[String] = ["Fires fast", "Hits a group", "Slows them"]
const SPEEDS: Array[int] = [1, 2, 4]

var _gold: Label
var _wave: Label
var _landed: Label
var _start: Button
var _towers: Array[Button] = []


func _init() -> void:
	_gold = Look.label(self, "", 28, Look.GOLD)
	_wave = Look.label(self, "")
	_landed = Look.label(self, "")
	var group := ButtonGroup.new()
	for kind: Tower.Kind in Tower.Kind.values():
		_towers.append(_tower_button(kind, group))
	_towers[0].button_pressed = true
	var hint := "Click grass to build.\nRight-click to sell."
	Look.label(self, hint, 14, Look.FAINT_INK).size_flags_vertical = SIZE_EXPAND_FILL
	Look.button(self, "Build for me", help_called.emit, KEY_B)
	Look.switch(self, ["1x", "2x", "4x"], 0, func(at: int) -> void: speed_chosen.emit(SPEEDS[at]))
	_start = Look.button(self, "", wave_called.emit, KEY_SPACE)
	_start.custom_minimum_size.y = 56
	_start.add_theme_stylebox_override("normal", Look.box(Color("2e8b57")))
	_start.add_theme_stylebox_override("hover", Look.box(Color("39a368")))


func display(game: DefenseRound) -> void:
	_gold.text = "%d gold" % game.gold
	_wave.text = "Wave %d of %d" % [game.wave, DefenseRound.WAVES]
	_landed.text = "Landed %d (limit %d)" % [game.landed_count, DefenseRound.MOST_LANDED]
	_landed.modulate = Color.WHITE.lerp(Look.BAD, minf(game.landed_count / 8.0, 1.0))
	_start.disabled = game.state != DefenseRound.State.BUILDING
	_start.text = (
		"Start wave %d" % (game.wave + 1) if not _start.disabled else "Wave %d" % game.wave
	)
	for kind: Tower.Kind in Tower.Kind.values():
		_towers[kind].modulate.a = 1.0 if game.gold >= Tower.COST[kind] else 0.6


func _tower_button(kind: Tower.Kind, group: ButtonGroup) -> Button:
	var button: Button = Look.button(self, "", tower_chosen.emit.bind(kind), (KEY_1 + kind) as Key)
	button.toggle_mode = true
	button.button_group = group
	button.custom_minimum_size.y = 64
	Look.label(button, "%s  %d" % [TOWER_NAMES[kind], Tower.COST[kind]]).position = Vector2(62, 9)
	Look.label(button, TOWER_NOTES[kind], 14, Color("c4cbda")).position = Vector2(62, 33)
	var facing := Vector2.from_angle(-0.8)
	button.draw.connect(DefenseArt.tower.bind(button, Vector2(31, 32), kind, facing))
	return button
