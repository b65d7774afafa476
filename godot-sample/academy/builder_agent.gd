class_name BuilderAgent
extends LevelsmithAgent
## Lays the blocks of its lane. Whether a fall costs it or pays it is up to the role's `signals`.

const PASSING_REWARD: float = 0.1

## This episode's auxiliary input, from -1 to 1.
var difficulty: float = 0.0

## One for each block after the first. A block is judged only once the runner gets to it.
var _actions: Array[LevelsmithAction] = []

@onready var _lane: Lane = get_parent()


func _init() -> void:
	role = &"builder"
	decision_period = 0


func _begin_episode() -> void:
	_actions.clear()
	_lane.restart()
	request_decision()


func _observe() -> PackedFloat32Array:
	var last: Vector4 = _lane.blocks[-1]
	return [last.y, last.z, last.w]


func _act(action: LevelsmithAction) -> void:
	var values: PackedFloat32Array = action.continuous
	difficulty = action.auxiliary.difficulty
	_actions.append(action)
	_lane.lay(2.7 + 1.7 * values[0], values[1], 2.0 * values[2], 3.5 + 1.5 * values[3])
	if _lane.wants_block():
		request_decision()


func hear_passed(block: int) -> void:
	var action: LevelsmithAction = _actions[block - 1]
	credit(action.ticket, PASSING_REWARD)
	reward_variety(action.continuous, action.ticket)


func hear_failed(block: int) -> void:
	if block <= _actions.size():
		send_signal("failure", 1.0, _actions[block - 1].ticket)
