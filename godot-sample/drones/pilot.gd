extends LevelsmithAgent
## Flies its parent drone: all that learning needs is in this file.

const RING_REWARD: float = 1.0
const CRASH_REWARD: float = -2.0
## For each pixel nearer to the ring, so that there is something to learn before the first one.
const APPROACH_REWARD: float = 0.004

var _distance: float = 0.0

@onready var _drone: Drone = get_parent()


func _ready() -> void:
	_drone.ring_reached.connect(_on_ring_reached)
	_drone.body_entered.connect(_on_crashed.unbind(1))


func _physics_process(_delta: float) -> void:
	var before: float = _distance
	_measure()
	add_reward(APPROACH_REWARD * (before - _distance))


func _begin_episode() -> void:
	_drone.restart()
	_measure()


func _observe() -> PackedFloat32Array:
	var way: Vector2 = (_drone.ring - _drone.position).limit_length(250.0)
	var up: Vector2 = -_drone.transform.y
	var place: Vector2 = _drone.position
	var speed: Vector2 = _drone.linear_velocity
	return [way.x, way.y, speed.x, speed.y, up.x, up.y, _drone.angular_velocity, place.x, place.y]


## The first value lifts and the second turns.
func _act(action: LevelsmithAction) -> void:
	var lift: float = 0.5 + 0.5 * action.continuous[0]
	var turn: float = 0.25 * action.continuous[1]
	_drone.power = Vector2(lift + turn, lift - turn).clampf(0.0, 1.0)


## The arrow keys say how far to lean, and the drone rights itself.
func _heuristic(action: LevelsmithAction) -> void:
	var lean: float = 0.5 * Input.get_axis("ui_left", "ui_right")
	var turn: float = 3.0 * (lean - _drone.rotation) - 0.25 * _drone.angular_velocity
	action.continuous = [0.7 * Input.get_axis("ui_down", "ui_up"), clampf(turn, -1.0, 1.0)]


func _measure() -> void:
	_distance = _drone.position.distance_to(_drone.ring)


func _on_ring_reached() -> void:
	add_reward(RING_REWARD)
	_measure()


func _on_crashed() -> void:
	add_reward(CRASH_REWARD)
	end_episode()
