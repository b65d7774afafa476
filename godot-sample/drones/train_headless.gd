extends SceneTree
## Trains the drones as fast as the CPU allows, and saves the policy that comes with the project:
##   godot --headless --fixed-fps 60 --path godot-sample --script drones/train_headless.gd

const DECISIONS: int = 600_000
const REPORT_EVERY: int = 40_000


func _initialize() -> void:
	var scene: Control = load("res://drones/drones.tscn").instantiate()
	var trainer: LevelsmithTrainer = scene.get_node("Trainer")
	trainer.in_step = true
	trainer.time_scale = 100.0
	trainer.roles[0].learning["steps"] = DECISIONS
	trainer.failed.connect(quit.bind(1).unbind(1))
	root.add_child(scene)
	for due: int in range(REPORT_EVERY, DECISIONS + 1, REPORT_EVERY):
		while trainer.get_statistics("pilot").decisions < due:
			await physics_frame
		print("%d decisions: mean return %.1f" % [due, trainer.get_statistics("pilot").mean_return])
	quit(ResourceSaver.save(trainer.get_policy("pilot"), scene.TRAINED_PATH))
