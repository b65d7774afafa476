class_name Ufo
extends RefCounted
## One attacker.

enum Kind { SCOUT, DART, HAULER }

const HEALTH: Array[int] = [20, 12, 70]
const SPEED: Array[int] = [44, 76, 30]
const BOUNTY: Array[int] = [4, 4, 10]

var kind: Kind
var full_health: int
var health: int
var progress: int = 0
var place: Vector2i
var slowed_ticks: int = 0


## The UFO with this number, from 0, of a wave, from 1.
func _init(wave: int, number: int) -> void:
	if wave >= 3 and number % 5 == 4:
		kind = Kind.HAULER
	elif wave >= 2 and number % 3 == 2:
		kind = Kind.DART
	else:
		kind = Kind.SCOUT
	var earlier: int = wave - 1
	@warning_ignore("integer_division")
	full_health = HEALTH[kind] * (100 + 40 * earlier + 4 * earlier * earlier) / 100
	health = full_health


func speed() -> int:
	return SPEED[kind] >> 1 if slowed_ticks > 0 else SPEED[kind]


func fly() -> void:
	progress += speed()
	slowed_ticks = maxi(slowed_ticks - 1, 0)
