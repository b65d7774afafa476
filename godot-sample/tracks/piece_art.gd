class_name PieceArt
extends RefCounted
## Makes a mesh from the outline of a piece.

const GRASS := Color("72c36b")
const SOIL := Color("96694a")
const ASPHALT := Color("4a4f5e")
const KERBS: Array[Color] = [Color("e0503c"), Color("f2f2f2")]
const PLATFORMS: Dictionary = {
	&"rectangle": Color("d9a35f"),
	&"circle": Color("6fb7e8"),
	&"square": Color("a486dd"),
	&"ramp": Color("72c36b"),
}

var _tool := SurfaceTool.new()


static func make(piece: TrackPiece) -> MeshInstance3D:
	var art := PieceArt.new()
	art._tool.begin(Mesh.PRIMITIVE_TRIANGLES)
	art._tool.set_smooth_group(-1)
	match piece.shape:
		&"block":
			art._block(piece.outline)
		&"road":
			art._road(piece.outline)
		_:
			art._platform(piece.outline, PLATFORMS[piece.shape])
	art._tool.generate_normals()
	var material := StandardMaterial3D.new()
	material.vertex_color_use_as_albedo = true
	material.vertex_color_is_srgb = true
	var made := MeshInstance3D.new()
	made.mesh = art._tool.commit()
	made.material_override = material
	return made


## The corners go clockwise, as seen from outside.
func _face(corners: PackedVector3Array, color: Color) -> void:
	_tool.set_color(color)
	_tool.add_triangle_fan(corners)


## The faces that join a polygon to a copy of it that lies `depth` behind.
func _walls(rim: PackedVector3Array, depth: Vector3, color: Color) -> void:
	for index: int in rim.size():
		var from: Vector3 = rim[index - 1]
		_face([rim[index], from, from + depth, rim[index] + depth], color)


func _block(corners: PackedVector3Array) -> void:
	_face(corners, GRASS)
	_walls(corners, 0.9 * Vector3.DOWN, SOIL)


func _road(edges: PackedVector3Array) -> void:
	for index: int in range(0, edges.size() - 2, 2):
		var part: PackedVector3Array = edges.slice(index, index + 4)
		var parity: int = (index >> 1) & 1
		_stripe(part, 0.0, 0.06, KERBS[parity])
		_stripe(part, 0.06, 0.49, ASPHALT)
		_stripe(part, 0.49, 0.51, [ASPHALT, KERBS[1]][parity])
		_stripe(part, 0.51, 0.94, ASPHALT)
		_stripe(part, 0.94, 1.0, KERBS[parity])
		_walls([part[0], part[2], part[3], part[1]], 0.8 * Vector3.DOWN, SOIL)


## `part` is the near left, near right, far left and far right corner.
func _stripe(part: PackedVector3Array, left: float, right: float, color: Color) -> void:
	var corners: PackedVector3Array = [
		part[0].lerp(part[1], left),
		part[2].lerp(part[3], left),
		part[2].lerp(part[3], right),
		part[0].lerp(part[1], right),
	]
	_face(corners, color)


## Its second half runs back under its first, so pairs of points cut it into convex parts.
func _platform(polygon: PackedVector3Array, color: Color) -> void:
	var front: PackedVector3Array = Transform3D(Basis(), Vector3.BACK) * polygon
	for index: int in (front.size() >> 1) - 1:
		var corners: PackedVector3Array = [
			front[index], front[index + 1], front[-index - 2], front[-index - 1]
		]
		_face(corners, color)
	_walls(front, 2.0 * Vector3.FORWARD, color)
