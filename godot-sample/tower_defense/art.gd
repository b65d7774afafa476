class_name DefenseArt
extends RefCounted
## How each thing on the map is drawn. Sizes are in pixels, about the centre of a cell.

const CELL: float = 42.0
const SHADOW := Color(0.05, 0.15, 0.1, 0.25)
const STONE := Color("aab2bf")
const TOWER_COLORS: Array[Color] = [Color("f2b134"), Color("e4572e"), Color("6fd6f2")]
const UFO_COLORS: Array[Color] = [Color("b48cf2"), Color("ff6fae"), Color("56607a")]
const UFO_RADII: Array[float] = [15.0, 11.0, 20.0]


static func cell_centre(cell: Vector2i) -> Vector2:
	return (Vector2(cell) + Vector2(0.5, 0.5)) * CELL


## From the rules' units.
static func to_pixels(place: Vector2) -> Vector2:
	return (place / DefenseMap.CELL + Vector2(0.5, 0.5)) * CELL


static func reach(kind: Tower.Kind) -> float:
	return CELL * Tower.REACH[kind] / DefenseMap.CELL


static func tree(canvas: CanvasItem, at: Vector2, chance: float) -> void:
	var leaves: Color = Color("2b7346").lerp(Color("3f9150"), chance)
	Pen.oval(canvas, at + Vector2(3, 14), Vector2(16, 6), SHADOW)
	canvas.draw_rect(Rect2(at + Vector2(-3, 4), Vector2(6, 12)), Color("6b4a2f"))
	if chance < 0.6:
		Pen.shape(canvas, at, [0, -14, 16, 10, -16, 10], leaves.darkened(0.1))
		Pen.shape(canvas, at, [0, -23, 12, -1, -12, -1], leaves)
		Pen.shape(canvas, at, [0, -23, -2, -1, -12, -1], leaves.lightened(0.12))
	else:
		Pen.oval(canvas, at + Vector2(0, -2), Vector2(17, 11), leaves.darkened(0.1))
		Pen.disc(canvas, at + Vector2(0, -9), 12, leaves)
		Pen.disc(canvas, at + Vector2(-4, -12), 6, leaves.lightened(0.12))


static func rock(canvas: CanvasItem, at: Vector2) -> void:
	Pen.oval(canvas, at + Vector2(2, 11), Vector2(18, 6), SHADOW)
	Pen.shape(canvas, at, [-16, 12, -12, -4, -1, -12, 11, -6, 16, 12], Color("7d8590"))
	Pen.shape(canvas, at, [-12, -4, -1, -12, 11, -6, 0, 1], STONE)
	Pen.shape(canvas, at, [0, 1, 11, -6, 16, 12, 3, 12], Color("68707c"))


static func portal(canvas: CanvasItem, at: Vector2, time: float) -> void:
	Pen.disc(canvas, at, 20, Color("3b2463"))
	for arm: int in 3:
		var turn: float = time * (1.5 + arm) + arm * 2.0
		var color: Color = UFO_COLORS[0].lightened(0.2 * arm)
		canvas.draw_arc(at, 16.0 - 5.0 * arm, turn, turn + 4.0, 20, color, 2.5, true)


static func castle(canvas: CanvasItem, at: Vector2, time: float) -> void:
	Pen.oval(canvas, at + Vector2(2, 17), Vector2(24, 7), SHADOW)
	canvas.draw_rect(Rect2(at + Vector2(-14, -6), Vector2(28, 24)), Color("dfe5ee"))
	for side: int in [-1, 1]:
		var turret: Vector2 = at + Vector2(15 * side, 0)
		canvas.draw_rect(Rect2(turret + Vector2(-6, -10), Vector2(12, 28)), Color("c3cbd9"))
		Pen.shape(canvas, turret, [-8, -10, 0, -22, 8, -10], Color("2f6fd6"))
	Pen.shape(canvas, at, [-5, 18, -5, 8, 0, 4, 5, 8, 5, 18], Color("4a3627"))
	canvas.draw_line(at + Vector2(0, -6), at + Vector2(0, -26), Color("4a3627"), 1.5, true)
	Pen.shape(canvas, at, [0, -27, 11, -23 + 1.5 * sin(time * 5.0), 0, -19], Look.GOLD)


static func tower(canvas: CanvasItem, at: Vector2, kind: Tower.Kind, facing: Vector2) -> void:
	var color: Color = TOWER_COLORS[kind]
	Pen.oval(canvas, at + Vector2(2, 8), Vector2(19, 13), SHADOW)
	Pen.disc(canvas, at + Vector2(0, 3), 16, STONE.darkened(0.35))
	Pen.disc(canvas, at, 16, STONE)
	if kind == Tower.Kind.FROST:
		Pen.shape(canvas, at, [0, -21, 10, -4, 0, 9, -10, -4], color.darkened(0.2))
		Pen.shape(canvas, at, [0, -21, 0, 9, -10, -4], color.lightened(0.45))
		return
	var width: float = 4.0 if kind == Tower.Kind.GUN else 9.0
	canvas.draw_line(at, at + facing * 20.0, Color("343b4a"), width, true)
	Pen.disc(canvas, at, 7.5 + width * 0.4, color.darkened(0.25))
	Pen.disc(canvas, at + Vector2(-1, -1), 5.5 + width * 0.4, color)


static func ufo(canvas: CanvasItem, ground: Vector2, flyer: Ufo, time: float) -> void:
	var radius: float = UFO_RADII[flyer.kind]
	var color: Color = UFO_COLORS[flyer.kind]
	var at: Vector2 = ground + Vector2(0, -9.0 + 2.0 * sin(time * 4.0 + flyer.progress * 0.002))
	if flyer.slowed_ticks > 0:
		color = color.lerp(TOWER_COLORS[Tower.Kind.FROST], 0.7)
	Pen.oval(canvas, ground + Vector2(0, 8), Vector2(0.8, 0.3) * radius, SHADOW)
	Pen.oval(canvas, at + Vector2(0, 2), Vector2(1.0, 0.45) * radius, color.darkened(0.4))
	Pen.oval(canvas, at, Vector2(1.0, 0.42) * radius, color)
	Pen.oval(canvas, at + Vector2(0, -0.28 * radius), Vector2(0.48, 0.42) * radius, Color("d6fbff"))
	for lamp: int in [-1, 0, 1]:
		Pen.disc(
			canvas, at + Vector2(0.62 * lamp, 0.28 - 0.14 * absi(lamp)) * radius, 1.2, Look.GOLD
		)
	if flyer.health < flyer.full_health:
		var bar := Rect2(at + Vector2(-13, -radius * 0.7 - 8), Vector2(26, 4))
		canvas.draw_rect(bar.grow(1), Color(0, 0, 0, 0.55))
		bar.size.x *= float(flyer.health) / flyer.full_health
		canvas.draw_rect(bar, Look.BAD.lerp(Look.GOOD, bar.size.x / 26.0))
