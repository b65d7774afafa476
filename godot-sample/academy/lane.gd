class_name Lane
extends Node3D
## One course in Godot's physics: a builder lays its blocks just ahead of a runner.

## A runner has finished the course or has failed, at a difficulty from -1 to 1.
signal ended(difficulty: float, is_finished: bool)

const BLOCKS: int = 8
const BLOCKS_AHEAD: int = 2
const PATIENCE_SECONDS: float = 3.0
const THICKNESS: float = 0.8

var runner := Runner.new()
var builder := BuilderAgent.new()
var solver := SolverAgent.new()
## For each block: the middle of its top, and then its side.
var blocks: Array[Vector4] = []
## The block that the runner must reach.
var next: int = 1
var is_patient: bool = false

var _bodies: Array[StaticBody3D] = []
var _waited: float = 0.0


func _init() -> void:
	for _block: int in BLOCKS + 1:
		var body := StaticBody3D.new()
		var collider := CollisionShape3D.new()
		collider.shape = BoxShape3D.new()
		body.add_child(collider)
		Solids.box(body, Vector3.ONE, Vector3.ZERO, PieceArt.GRASS)
		_bodies.append(body)
		add_child(body)
	for child: Node in [runner, builder, solver]:
		add_child(child)
	restart()


func _physics_process(delta: float) -> void:
	_waited += delta
	var feet: Vector3 = runner.position
	var goal: Vector4 = target()
	if runner.is_on_floor() and next < blocks.size() and feet.x > goal.x - goal.w / 2.0 - 0.5:
		_on_landed()
	elif feet.y < minf(goal.y, blocks[next - 1].y) - 1.0:
		_end(false)
	elif _waited > PATIENCE_SECONDS and not is_patient:
		_end(false)


func restart() -> void:
	blocks.clear()
	for body: StaticBody3D in _bodies:
		body.collision_layer = 0
		body.hide()
	_place(Vector4(0, 0, 0, 4))
	next = 1
	_waited = 0.0
	runner.put(Vector3(0, 0.05, 0))


## The next block, or the last while there is none.
func target() -> Vector4:
	return blocks[mini(next, blocks.size() - 1)]


func wants_block() -> bool:
	return blocks.size() < mini(next + BLOCKS_AHEAD, BLOCKS + 1)


func lay(gap: float, rise: float, side: float, size: float) -> void:
	var last: Vector4 = blocks[-1]
	_place(Vector4(last.x + (last.w + size) / 2.0 + gap, last.y + rise, side, size))


func _place(block: Vector4) -> void:
	var body: StaticBody3D = _bodies[blocks.size()]
	var size := Vector3(block.w, THICKNESS, block.w)
	body.position = Vector3(block.x, block.y - THICKNESS / 2.0, block.z)
	body.get_child(0).shape.size = size
	body.get_child(1).scale = size
	body.collision_layer = 1
	body.show()
	blocks.append(block)


func _on_landed() -> void:
	builder.hear_passed(next)
	solver.add_reward(SolverAgent.LANDING_REWARD)
	next += 1
	_waited = 0.0
	if next > BLOCKS:
		_end(true)
	elif wants_block():
		builder.request_decision()


func _end(is_finished: bool) -> void:
	if is_finished:
		solver.interrupt_episode()
	else:
		builder.hear_failed(next)
		solver.add_reward(SolverAgent.FALL_REWARD)
		solver.end_episode()
	builder.end_episode()
	ended.emit(builder.difficulty, is_finished)
