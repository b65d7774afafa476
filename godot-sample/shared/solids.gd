class_name Solids
extends RefCounted
## Plain coloured shapes in 3D.

static var _paints: Dictionary = {}


static func paint(color: Color) -> StandardMaterial3D:
	if color not in _paints:
		var material := StandardMaterial3D.new()
		material.albedo_color = color
		_paints[color] = material
	return _paints[color]


static func add(parent: Node, mesh: Mesh, at: Vector3, color: Color) -> MeshInstance3D:
	var made := MeshInstance3D.new()
	made.mesh = mesh
	made.position = at
	made.material_override = paint(color)
	parent.add_child(made)
	return made


static func box(parent: Node, size: Vector3, at: Vector3, color: Color) -> MeshInstance3D:
	var mesh := BoxMesh.new()
	mesh.size = size
	return add(parent, mesh, at, color)


static func ball(parent: Node, radius: float, at: Vector3, color: Color) -> MeshInstance3D:
	var mesh := SphereMesh.new()
	mesh.radius = radius
	mesh.height = 2.0 * radius
	mesh.radial_segments = 16
	mesh.rings = 8
	return add(parent, mesh, at, color)


## It turns about its `z`.
static func wheel(parent: Node, radius: float, width: float, at: Vector3) -> Node3D:
	var hub := Node3D.new()
	var tyre := CylinderMesh.new()
	tyre.top_radius = radius
	tyre.bottom_radius = radius
	tyre.height = width
	tyre.radial_segments = 20
	add(hub, tyre, Vector3.ZERO, Color("1d2029")).rotation.x = PI / 2.0
	box(hub, Vector3(1.3 * radius, 0.25 * radius, width + 0.02), Vector3.ZERO, Look.FAINT_INK)
	hub.position = at
	parent.add_child(hub)
	return hub
