class_name SolverAgent
extends LevelsmithAgent
## Takes the runner of its lane from block to block.

const LANDING_REWARD: float = 1.0
const FALL_REWARD: float = -1.0
const METRE_REWARD: float = 0.1
## How far ahead it looks for the ground.
const RAYS: Array[float] = [0.4, 1.0, 1.7]

var _x: float = 0.0

@onready var _lane: Lane = get_parent()


func _init() -> void:
	role = &"solver"
	decision_period = 6


func _begin_episode() -> void:
	_x = 0.0


func _observe() -> PackedFloat32Array:
	var runner: Runner = _lane.runner
	var block: Vector4 = _lane.target()
	var way: Vector3 = Vector3(block.x, block.y, block.z) - runner.position
	var speed: Vector3 = runner.velocity
	var seen: PackedFloat32Array = [way.x, way.y, way.z, way.x - block.w / 2.0, block.w]
	seen.append_array([speed.x, speed.y, speed.z, float(runner.is_on_floor())])
	for ahead: float in RAYS:
		seen.append(runner.sound_ground(ahead, 3.0))
	return seen


func _act(action: LevelsmithAction) -> void:
	var runner: Runner = _lane.runner
	runner.run = Vector2(0.5 + 0.5 * action.continuous[0], 0.7 * action.continuous[1])
	runner.jumps = action.discrete[0] == 1


func _physics_process(_delta: float) -> void:
	add_reward(METRE_REWARD * (_lane.runner.position.x - _x))
	_x = _lane.runner.position.x


## Up runs, left and right step aside, and Space jumps.
func _heuristic(action: LevelsmithAction) -> void:
	var throttle: float = 1.0 if Input.is_action_pressed("ui_up") else -1.0
	action.continuous = [throttle, Input.get_axis("ui_left", "ui_right")]
	action.discrete = [int(Input.is_action_pressed("ui_accept"))]
