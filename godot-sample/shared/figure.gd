class_name Figure
extends Node3D
## The runner, the car or the bike. Each faces along `x`.

const PAINT := Color("e8563f")
const DARK := Color("2b3040")

var _body := Node3D.new()
var _legs: Array[Node3D] = []
var _wheels: Array[Node3D] = []
var _rider: Node3D
var _stride: float = 0.0


func _init(game: String) -> void:
	add_child(_body)
	match game:
		"platformer":
			_build_runner()
		"racing":
			_build_car()
		"motorbike":
			_build_bike()


## Shows the state that is `share` of the way from one step of the physics to the next.
func pose(before: TrackPlayer, after: TrackPlayer, share: float, delta: float) -> void:
	position = before.position.lerp(after.position, share)
	_body.basis = _facing(before).slerp(_facing(after), share)
	stride(after.velocity if after.is_grounded else Vector3.ZERO, delta)
	for index: int in _wheels.size():
		var from: Vector3 = before.wheels[index]
		var to: Vector3 = after.wheels[index]
		_wheels[index].position = from.lerp(to, share) * Vector3(1, 1, 0) - position
		_wheels[index].rotation.z = lerp_angle(from.z, to.z, share)
	if _rider:
		var lean: float = -0.6 if after.leans_forward else 0.15
		_rider.rotation.z = move_toward(_rider.rotation.z, lean, 8.0 * delta)


## Swings a runner's legs.
func stride(velocity: Vector3, delta: float) -> void:
	_stride += 2.2 * velocity.length() * delta
	for index: int in _legs.size():
		_legs[index].rotation.z = sin(_stride + PI * index) * minf(0.9, velocity.length() / 6.0)


static func _facing(player: TrackPlayer) -> Basis:
	return Basis.from_euler(Vector3(player.roll, -player.heading, player.pitch), EULER_ORDER_YZX)


func _joint(at: Vector3) -> Node3D:
	var joint := Node3D.new()
	joint.position = at
	_body.add_child(joint)
	return joint


func _build_runner() -> void:
	Solids.box(_body, Vector3(0.4, 0.65, 0.7), Vector3(0, 1.05, 0), PAINT)
	Solids.ball(_body, 0.27, Vector3(0, 1.62, 0), Look.INK)
	Solids.box(_body, Vector3(0.3, 0.14, 0.36), Vector3(0.17, 1.65, 0), Look.ACCENT)
	for side: float in [-0.17, 0.17]:
		_legs.append(_joint(Vector3(0, 0.75, side)))
		Solids.box(_legs[-1], Vector3(0.24, 0.75, 0.24), Vector3(0, -0.375, 0), DARK)


func _build_car() -> void:
	Solids.box(_body, Vector3(3.6, 0.5, 1.6), Vector3(0, 0.55, 0), PAINT)
	Solids.box(_body, Vector3(1.5, 0.42, 1.3), Vector3(-0.2, 1.0, 0), DARK)
	Solids.box(_body, Vector3(1.2, 0.06, 1.32), Vector3(-0.2, 1.24, 0), PAINT)
	Solids.box(_body, Vector3(0.4, 0.08, 1.8), Vector3(-1.7, 1.0, 0), Look.INK)
	for x: float in [-1.15, 1.15]:
		for z: float in [-0.85, 0.85]:
			Solids.wheel(_body, 0.38, 0.35, Vector3(x, 0.38, z))


func _build_bike() -> void:
	Solids.box(_body, Vector3(1.3, 0.32, 0.34), Vector3(0, 0.1, 0), PAINT)
	Solids.box(_body, Vector3(0.1, 1.1, 0.3), Vector3(0.65, 0.1, 0), Look.INK).rotation.z = 0.35
	Solids.box(_body, Vector3(0.8, 0.1, 0.3), Vector3(-0.5, -0.2, 0), Look.INK).rotation.z = 0.55
	Solids.box(_body, Vector3(0.2, 0.65, 0.5), Vector3(0.0, 0.1, 0), DARK).rotation.z = 0.5
	_rider = _joint(Vector3(-0.15, 0.35, 0))
	Solids.box(_rider, Vector3(0.32, 0.7, 0.45), Vector3(0, 0.35, 0), Look.ACCENT)
	Solids.box(_rider, Vector3(0.6, 0.12, 0.55), Vector3(0.3, 0.52, 0), DARK)
	Solids.ball(_rider, 0.25, Vector3(0.03, 0.92, 0), Look.INK)
	for _wheel: int in 2:
		_wheels.append(Solids.wheel(self, 0.45, 0.2, Vector3.ZERO))
