class_name DefenseMap
extends RefCounted
## A level as the rules see it: the road in walking order, and where towers may stand.

## Lengths are whole numbers, this many to a cell, so that a round is the same on every machine.
const CELL: int = 600

var level: LevelGrid
var road: Array[Vector2i]
var grass: Array[Vector2i]


func _init(source: LevelGrid) -> void:
	level = source
	road = source.evaluate().get_cells("path")
	grass = source.find("grass")


## How far a UFO flies from the spawn to the base.
func length() -> int:
	return (road.size() - 1) * CELL


## Where a UFO is that has flown so far. The centre of cell (0, 0) is the origin.
func place(progress: int) -> Vector2i:
	@warning_ignore("integer_division")
	var index: int = progress / CELL
	return road[index] * CELL + (road[index + 1] - road[index]) * (progress % CELL)


static func is_within(a: Vector2i, b: Vector2i, reach: int) -> bool:
	return (a - b).length_squared() <= reach * reach
