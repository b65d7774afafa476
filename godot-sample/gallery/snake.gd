class_name EvolvingSnake
extends LevelsmithAgent
## Wang's shallow snake: it lays a road from the spawn, and is paid for its length and for arriving.

const SIZE := Vector2i(25, 15)
const SPAWN := Vector2i(0, 7)
const BASE := Vector2i(24, 7)
const MOVES: Array[Vector2i] = [Vector2i.RIGHT, Vector2i.DOWN, Vector2i.LEFT, Vector2i.UP]
const MOST_TILES: int = 94
const MOST_STEPS: int = 141

var road: Array[Vector2i] = [SPAWN]
var is_done: bool = false


func _begin_episode() -> void:
	road = [SPAWN]
	is_done = false
	decision_period = 1


func _observe() -> PackedFloat32Array:
	var head := Vector2(road[-1]) / 10.0
	var way := Vector2(BASE - road[-1]) / 10.0
	return [head.x, head.y, way.x, way.y, SIZE.x / 10.0, SIZE.y / 10.0]


func _act(action: LevelsmithAction) -> void:
	var next: Vector2i = (road[-1] + MOVES[action.discrete[0]]).clamp(
		Vector2i.ZERO, SIZE - Vector2i.ONE
	)
	if next in road:
		# It has no memory, so it would go round the same way until its steps ran out.
		add_reward(-100.0 * (MOST_STEPS + 1 - road.size()))
		is_done = true
	else:
		road.append(next)
		add_reward(10_000.0 if next == BASE else 20.0)
		is_done = next == BASE or road.size() > MOST_TILES + 1
	if is_done:
		decision_period = 0
