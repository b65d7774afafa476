extends "res://tests/suite.gd"

const GALLERY = "res://gallery/gallery.tscn"


func test_each_exhibit_ends_by_showing_a_valid_level():
	var gallery = adopt(load(GALLERY).instantiate())
	same(gallery.exhibits.size(), Levelsmith.get_builtin_names().size() + 2)
	await get_tree().create_timer(Exhibit.SECONDS_TO_MAKE + 0.5).timeout
	for exhibit in gallery.exhibits:
		var wanted = exhibit.animation.result
		var problem = wanted.problem
		var shown = (
			problem.read_tile_map(exhibit.layer)
			if exhibit.layer
			else problem.read_grid_map(exhibit.grid_map)
		)
		same(shown.rows, wanted.rows)
		check(shown.valid)


func test_the_menu_names_scenes_that_exist():
	for sample in adopt(load("res://menu.tscn").instantiate()).SAMPLES:
		check(ResourceLoader.exists(sample[2]), sample)


func test_the_snakes_evolve_to_reach_the_base():
	seed(1)
	var gallery = adopt(load(GALLERY).instantiate())
	gallery.choose_page(1)
	while gallery.evolution.trainer.get_statistics("agent").get("updates", 0) < 60:
		await get_tree().process_frame
	check(gallery.evolution.best_score > 10460, gallery.evolution.best_score)
	same(
		gallery.evolution.trainer.get_statistics("agent").best_return, gallery.evolution.best_score
	)
