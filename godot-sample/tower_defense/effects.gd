class_name DefenseEffects
extends Node2D
## Shots, bursts and bounties, each of which fades away.


class Effect:
	var paint: Callable
	var seconds: float
	var age: float = 0.0


var _effects: Array[Effect] = []


func watch(game: DefenseRound) -> void:
	_effects.clear()
	game.shot.connect(_on_shot)
	game.destroyed.connect(_on_destroyed)
	game.landed.connect(_on_landed)


func _process(delta: float) -> void:
	for effect: Effect in _effects:
		effect.age += delta
	_effects = _effects.filter(func(effect: Effect) -> bool: return effect.age < effect.seconds)
	queue_redraw()


func _draw() -> void:
	for effect: Effect in _effects:
		effect.paint.call(effect.age / effect.seconds)


## `paint` gets how much of its time has gone, from 0 to 1.
func _add(seconds: float, paint: Callable) -> void:
	var effect := Effect.new()
	effect.seconds = seconds
	effect.paint = paint
	_effects.append(effect)


func _on_shot(tower: Tower) -> void:
	var from: Vector2 = DefenseArt.cell_centre(tower.cell)
	var to: Vector2 = DefenseArt.to_pixels(tower.aim) + Vector2(0, -9)
	var color: Color = DefenseArt.TOWER_COLORS[tower.kind]
	if tower.kind == Tower.Kind.FROST:
		_add(0.45, _wave.bind(from, DefenseArt.reach(tower.kind), color.lightened(0.4)))
		return
	_add(0.15, _tracer.bind(from.move_toward(to, 20.0), to, color.lightened(0.5)))
	if tower.kind == Tower.Kind.CANNON:
		_add(0.35, _wave.bind(to, DefenseArt.CELL * Tower.BLAST / DefenseMap.CELL, color))


func _on_destroyed(ufo: Ufo) -> void:
	var at: Vector2 = DefenseArt.to_pixels(ufo.place) + Vector2(0, -9)
	_add(0.45, _sparks.bind(at, DefenseArt.UFO_COLORS[ufo.kind]))
	_add(0.9, _words.bind(at, "+%d" % Ufo.BOUNTY[ufo.kind], Look.GOLD))


func _on_landed(ufo: Ufo) -> void:
	_add(0.6, _wave.bind(DefenseArt.to_pixels(ufo.place), 60.0, Look.BAD))


func _tracer(gone: float, from: Vector2, to: Vector2, color: Color) -> void:
	draw_line(from.lerp(to, gone * 0.7), to, Color(color, 1.0 - gone * gone), 2.5, true)


func _wave(gone: float, at: Vector2, radius: float, color: Color) -> void:
	Pen.disc(self, at, radius * sqrt(gone), Color(color, 0.3 * (1.0 - gone)))
	Pen.ring(self, at, radius * sqrt(gone), Color(color, 1.0 - gone))


func _sparks(gone: float, at: Vector2, color: Color) -> void:
	for spark: int in 9:
		var away: Vector2 = Vector2.from_angle(spark * 2.4) * (18.0 + spark * 2.0) * sqrt(gone)
		Pen.disc(self, at + away, 4.5 * (1.0 - gone), color if spark % 2 else Color.WHITE)


func _words(gone: float, at: Vector2, text: String, color: Color) -> void:
	var font: Font = ThemeDB.fallback_font
	var pen: Vector2 = at + Vector2(-10, -12.0 - 22.0 * gone)
	var alpha: float = 1.0 - gone * gone
	draw_string_outline(
		font, pen, text, HORIZONTAL_ALIGNMENT_LEFT, -1, 16, 4, Color(0, 0, 0, alpha)
	)
	draw_string(font, pen, text, HORIZONTAL_ALIGNMENT_LEFT, -1, 16, Color(color, alpha))
