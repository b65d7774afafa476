class_name Tower
extends RefCounted
## One defender. Its shots hit at once.

enum Kind { GUN, CANNON, FROST }

const COST: Array[int] = [40, 80, 60]
const REACH: Array[int] = [1500, 1800, 1200]
const DAMAGE: Array[int] = [4, 16, 2]
const RELOAD: Array[int] = [12, 45, 20]
const BLAST: int = 750
const FROST_TICKS: int = 45

var kind: Kind
var cell: Vector2i
var reload_ticks: int = 0
## Where it last shot.
var aim: Vector2i


func _init(tower_kind: Kind, tower_cell: Vector2i) -> void:
	kind = tower_kind
	cell = tower_cell
	aim = (cell + Vector2i.UP) * DefenseMap.CELL


## Takes one tick, and says whether it shot.
func defend(ufos: Array[Ufo]) -> bool:
	reload_ticks = maxi(reload_ticks - 1, 0)
	if reload_ticks > 0:
		return false
	var target: Ufo = null
	for ufo: Ufo in ufos:
		if ufo.health > 0 and _reaches(ufo) and (target == null or ufo.progress > target.progress):
			target = ufo
	if target == null:
		return false
	reload_ticks = RELOAD[kind]
	aim = target.place
	for ufo: Ufo in ufos:
		if _hits(ufo, target):
			ufo.health -= DAMAGE[kind]
			if kind == Kind.FROST:
				ufo.slowed_ticks = FROST_TICKS
	return true


func _reaches(ufo: Ufo) -> bool:
	return DefenseMap.is_within(ufo.place, cell * DefenseMap.CELL, REACH[kind])


func _hits(ufo: Ufo, target: Ufo) -> bool:
	match kind:
		Kind.CANNON:
			return DefenseMap.is_within(ufo.place, target.place, BLAST)
		Kind.FROST:
			return _reaches(ufo)
	return ufo == target
