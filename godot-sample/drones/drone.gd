class_name Drone
extends RigidBody2D
## A body with two rotors, and the ring that it is to fly through. It knows nothing of learning.

signal ring_reached

## Where drones fly, in the scene's coordinates.
const SKY := Rect2(16, 72, 930, 630)
const RING_RADIUS: float = 30.0
const ARM: float = 20.0
## Of one rotor. Both at half power hold the drone up.
const MOST_THRUST: float = 490.0

## The power of the left and right rotors, from 0 to 1.
var power := Vector2(0.5, 0.5)
var ring := Vector2.ZERO
var color := Color.WHITE
var random := RandomNumberGenerator.new()


func _physics_process(_delta: float) -> void:
	apply_central_force(-transform.y * MOST_THRUST * (power.x + power.y))
	apply_torque(MOST_THRUST * ARM * (power.x - power.y))
	if position.distance_to(ring) < RING_RADIUS:
		ring = _somewhere()
		ring_reached.emit()


func _process(_delta: float) -> void:
	queue_redraw()


func restart() -> void:
	var start := Transform2D(random.randf_range(-0.3, 0.3), _somewhere())
	transform = start
	PhysicsServer2D.body_set_state(get_rid(), PhysicsServer2D.BODY_STATE_TRANSFORM, start)
	linear_velocity = Vector2.ZERO
	angular_velocity = 0.0
	power = Vector2(0.5, 0.5)
	ring = _somewhere()


func _somewhere() -> Vector2:
	var room: Rect2 = SKY.grow(-90.0)
	return room.position + room.size * Vector2(random.randf(), random.randf())


func _draw() -> void:
	draw_line(Vector2.ZERO, to_local(ring), Color(color, 0.12), 1.0, true)
	Pen.ring(self, to_local(ring), RING_RADIUS * 0.6, Color(color, 0.6))
	draw_line(Vector2(-ARM, 0), Vector2(ARM, 0), Color("c9d2e3"), 2.5, true)
	for side: int in 2:
		var rotor := Vector2(ARM * (2 * side - 1), 0)
		var wash: float = 5.0 + 22.0 * power[side]
		Pen.shape(self, rotor, [-5, 3, 5, 3, 0, wash], Color(0.7, 0.9, 1.0, 0.3))
		draw_line(rotor, rotor + Vector2(0, -5), Color("c9d2e3"), 2.0, true)
		Pen.oval(self, rotor + Vector2(0, -6), Vector2(10, 1.4), Look.INK)
	Pen.oval(self, Vector2.ZERO, Vector2(11, 7), color)
	Pen.disc(self, Vector2(0, 1), 2.8, Look.PANEL)
