class_name Outdoors
extends Node3D
## A sky, a sun, and a camera that follows something.

## The larger, the sooner the camera catches up.
const EAGERNESS: float = 6.0

## Where the camera is and where it looks, from something that faces along `x`.
var eye := Vector3(-9, 7, 0)
var gaze := Vector3(5, 0, 0)

var _camera := Camera3D.new()
var _focus := Vector3.ZERO
var _heading: float = 0.0


func _init() -> void:
	var colors := ProceduralSkyMaterial.new()
	colors.sky_top_color = Color("3566b8")
	colors.sky_horizon_color = Color("f0c9ae")
	colors.ground_horizon_color = colors.sky_horizon_color
	colors.ground_bottom_color = Color("3d5185")
	colors.ground_curve = 0.2
	var air := Environment.new()
	air.background_mode = Environment.BG_SKY
	air.sky = Sky.new()
	air.sky.sky_material = colors
	air.ambient_light_source = Environment.AMBIENT_SOURCE_COLOR
	air.ambient_light_color = Color("8f98b3")
	_camera.environment = air
	_camera.fov = 55.0
	add_child(_camera)
	# Nearly overhead, so that a shadow shows where a jump will end.
	var sun := DirectionalLight3D.new()
	sun.rotation_degrees = Vector3(-76, -35, 0)
	sun.light_energy = 0.45
	sun.shadow_enabled = true
	add_child(sun)


func follow(place: Vector3, heading: float, delta: float) -> void:
	var share: float = 1.0 - exp(-EAGERNESS * delta)
	_focus = _focus.lerp(place, share)
	_heading = lerp_angle(_heading, heading, 0.6 * share)
	var facing := Basis(Vector3.UP, -_heading)
	_camera.look_at_from_position(_focus + facing * eye, _focus + facing * gaze)
