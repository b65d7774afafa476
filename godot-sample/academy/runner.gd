class_name Runner
extends CharacterBody3D
## A character who runs and jumps. The builder's longest and highest jump can only just be made.

const SPEED: float = 7.0
const JUMP: float = 8.0
const GRAVITY: float = 20.0
const GRIP: float = 40.0

## Along `x` and along `z`, each from -1 to 1.
var run := Vector2.ZERO
var jumps: bool = false

var _figure := Figure.new("platformer")


func _init() -> void:
	var collider := CollisionShape3D.new()
	collider.shape = SphereShape3D.new()
	collider.position.y = collider.shape.radius
	collision_layer = 0
	add_child(collider)
	add_child(_figure)


func _physics_process(delta: float) -> void:
	var flat: Vector2 = Vector2(velocity.x, velocity.z).move_toward(SPEED * run, GRIP * delta)
	var lift: float = JUMP if jumps and is_on_floor() else velocity.y - GRAVITY * delta
	velocity = Vector3(flat.x, lift, flat.y)
	move_and_slide()


func _process(delta: float) -> void:
	_figure.stride(velocity if is_on_floor() else Vector3.ZERO, delta)


func put(at: Vector3) -> void:
	position = at
	velocity = Vector3.ZERO
	run = Vector2.ZERO
	jumps = false


## How far the ground is under a point `ahead` of its feet, up to `most`.
func sound_ground(ahead: float, most: float) -> float:
	var from: Vector3 = global_position + Vector3(ahead, 0.1, 0)
	var ray := PhysicsRayQueryParameters3D.create(from, from + most * Vector3.DOWN)
	var hit: Dictionary = get_world_3d().direct_space_state.intersect_ray(ray)
	return from.y - hit.position.y if hit else most
