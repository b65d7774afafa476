@tool
extends ScrollContainer
## The Levelsmith dock: pick a problem, train it, and look at its levels.

const Plot := preload("curve.gd")
const Preview := preload("preview.gd")
const SUFFIX: String = ".problem.json"
const REPORT_PATH: String = "user://levelsmith-report.html"
## Beside the presets. A script can give LevelTraining any other.
const RECIPES: Dictionary = {
	"Default recipe": "",
	"Turtle editor": '{"version": 1, "editor": "turtle"}',
	"Wide editor": '{"version": 1, "editor": "wide", "network": "convolutional"}',
	"Deep network": '{"version": 1, "network": "deep"}',
	"Convolutional network": '{"version": 1, "network": "convolutional"}',
	"Genetic algorithm": '{"version": 1, "algorithm": "genetic", "network": "shallow"}',
	"Mu/lambda evolution": '{"version": 1, "algorithm": "mu_lambda", "network": "shallow"}',
}

var problems := OptionButton.new()
var recipes := OptionButton.new()
var seconds := SpinBox.new()
var train_button := Button.new()
var status := Label.new()
var curve := Plot.new()
var preview := Preview.new()
var training := LevelTraining.new()
var report := LevelReport.new()
var judge_button := Button.new()
var replace_dialog := ConfirmationDialog.new()

var _edit_button := Button.new()
var _model_path := LineEdit.new()
var _resume := CheckBox.new()
var _progress := ProgressBar.new()
var _copy_dialog := EditorFileDialog.new()
var _previewed_yield: float = 0.0


func _init() -> void:
	name = "Levelsmith"
	horizontal_scroll_mode = SCROLL_MODE_DISABLED
	var column := VBoxContainer.new()
	column.size_flags_horizontal = SIZE_EXPAND_FILL
	for control: Control in [
		_row(problems, [_edit_button]),
		_row(_model_path, [judge_button]),
		_row(recipes, []),
		_row(seconds, [_resume, train_button]),
		_progress,
		curve,
		status,
		preview,
	]:
		column.add_child(control)
	for node: Node in [column, training, report, replace_dialog, _copy_dialog]:
		add_child(node)
	_set_up_controls()


func _ready() -> void:
	EditorInterface.get_resource_filesystem().filesystem_changed.connect(list_problems)
	visibility_changed.connect(list_problems)
	list_problems()


## Lists the project's problems and the built-in ones.
func list_problems() -> void:
	if training.running or not is_visible_in_tree():
		return
	var chosen: String = _chosen()
	var names: PackedStringArray = _find(EditorInterface.get_resource_filesystem().get_filesystem())
	names.append_array(Levelsmith.get_builtin_names())
	problems.clear()
	for item: String in names:
		problems.add_item(item)
	problems.select(maxi(names.find(chosen), 0))
	if _chosen() != chosen:
		_on_problem_chosen()


func choose(problem: String) -> void:
	for index: int in problems.item_count:
		if problems.get_item_text(index) == problem:
			problems.select(index)
			_on_problem_chosen()


func _row(wide: Control, others: Array[Control]) -> Control:
	var row := HBoxContainer.new()
	wide.size_flags_horizontal = SIZE_EXPAND_FILL
	row.add_child(wide)
	for control: Control in others:
		row.add_child(control)
	return row


func _set_up_controls() -> void:
	problems.fit_to_longest_item = false
	problems.clip_text = true
	problems.tooltip_text = "The project's *%s files, and the built-in problems." % SUFFIX
	problems.item_selected.connect(_on_problem_chosen.unbind(1))
	_edit_button.pressed.connect(_on_edit_pressed)
	_model_path.tooltip_text = "Where the trained generator is saved."
	for recipe: String in RECIPES.keys() + Array(Levelsmith.get_recipe_names()):
		recipes.add_item(recipe)
	recipes.fit_to_longest_item = false
	judge_button.text = "Judge"
	judge_button.tooltip_text = "Open a report on this generator, beside search and chance."
	judge_button.pressed.connect(_on_judge_pressed)
	report.finished.connect(_on_judged)
	seconds.min_value = 1
	seconds.max_value = 86400
	seconds.value = 60
	seconds.suffix = "s"
	seconds.tooltip_text = "How long to train, counting the time before a resume."
	_resume.text = "Resume"
	_resume.tooltip_text = "Go on from the checkpoint beside the model."
	train_button.text = "Train"
	train_button.pressed.connect(_on_train_pressed)
	curve.custom_minimum_size.y = 130 * EditorInterface.get_editor_scale()
	status.autowrap_mode = TextServer.AUTOWRAP_WORD_SMART
	training.progressed.connect(_on_progressed)
	training.finished.connect(_on_finished)
	replace_dialog.ok_button_text = "Replace"
	replace_dialog.confirmed.connect(_replace)
	_copy_dialog.add_filter("*" + SUFFIX, "Levelsmith problem")
	_copy_dialog.file_selected.connect(copy_problem)


func _find(folder: EditorFileSystemDirectory) -> PackedStringArray:
	var paths := PackedStringArray()
	for index: int in folder.get_file_count():
		if folder.get_file_type(index) == &"LevelProblem":
			paths.append(folder.get_file_path(index))
	for index: int in folder.get_subdir_count():
		paths.append_array(_find(folder.get_subdir(index)))
	return paths


func _chosen() -> String:
	return problems.get_item_text(problems.selected) if problems.selected >= 0 else ""


func _is_builtin() -> bool:
	return not _chosen().begins_with("res://")


func _on_problem_chosen() -> void:
	var path: String = _chosen()
	var stem: String = path.trim_suffix(SUFFIX) if path.ends_with(SUFFIX) else path.get_basename()
	if training.problem != null and training.problem.changed.is_connected(_show_problem):
		training.problem.changed.disconnect(_show_problem)
	training.problem = LevelProblem.from_builtin(path) if _is_builtin() else load(path)
	if training.problem != null:
		training.problem.changed.connect(_show_problem, CONNECT_DEFERRED)
	_edit_button.text = "Copy..." if _is_builtin() else "Edit"
	var usual: String = ("res://" if _is_builtin() else "") + stem + ".onnx"
	_model_path.text = EditorInterface.get_editor_settings().get_project_metadata(name, path, usual)
	_progress.value = 0.0
	curve.clear()
	_show_problem()


func _show_problem() -> void:
	if training.running:
		return
	var problem: LevelProblem = training.problem
	status.text = Levelsmith.get_last_error() if problem == null else problem.get_error()
	train_button.disabled = not status.text.is_empty()
	if train_button.disabled:
		preview.generator = null
		return
	var generator: LevelGenerator = null
	if FileAccess.file_exists(_model_path.text):
		generator = LevelGenerator.from_file(_model_path.text)
		if generator == null:
			status.text = Levelsmith.get_last_error()
		elif not generator.problem.is_same_as(problem):
			status.text = "The problem has changed since %s was trained." % _model_path.text
			generator = null
	elif _is_builtin():
		generator = LevelGenerator.from_builtin(_chosen())
	preview.generator = generator if generator != null else LevelGenerator.from_problem(problem)


func _on_edit_pressed() -> void:
	if _is_builtin():
		_copy_dialog.current_file = _chosen() + SUFFIX
		_copy_dialog.popup_file_dialog()
	else:
		EditorInterface.edit_resource(training.problem)


## Saves the chosen problem as a file of the project, to be changed there.
func copy_problem(path: String) -> void:
	if ResourceSaver.save(training.problem, path) != OK:
		status.text = Levelsmith.get_last_error()
		return
	if ResourceLoader.has_cached(path):
		load(path).source = training.problem.source
	EditorInterface.get_resource_filesystem().update_file(path)
	list_problems()
	choose(path)


func _on_train_pressed() -> void:
	var path: String = _model_path.text
	if training.running:
		training.cancel()
	elif path.get_extension() != "onnx":
		status.text = "The model's path must end in .onnx."
	elif FileAccess.file_exists(path) and not _can_resume():
		replace_dialog.dialog_text = "This replaces %s, and keeps it as %s.old." % [path, path]
		replace_dialog.popup_centered()
	else:
		_start()


func _can_resume() -> bool:
	return _resume.button_pressed and FileAccess.file_exists(_model_path.text + ".checkpoint")


func _replace() -> void:
	if DirAccess.copy_absolute(_model_path.text, _model_path.text + ".old") == OK:
		_start()
	else:
		status.text = "Cannot keep a copy of %s." % _model_path.text


func _start() -> void:
	EditorInterface.get_editor_settings().set_project_metadata(name, _chosen(), _model_path.text)
	training.recipe = RECIPES.get(recipes.text, recipes.text)
	training.seconds = seconds.value
	training.model_path = _model_path.text
	training.resume = _can_resume()
	if training.start() != OK:
		status.text = Levelsmith.get_last_error()
		return
	_previewed_yield = 0.0
	curve.clear()
	_set_busy(true)


func _set_busy(is_busy: bool) -> void:
	train_button.text = "Stop" if is_busy else "Train"
	problems.disabled = is_busy
	_edit_button.disabled = is_busy


func _on_progressed(progress: Dictionary) -> void:
	_progress.value = 100.0 * progress.done
	curve.add(progress)
	status.text = "%.1f million steps in %d s" % [progress.steps / 1e6, progress.seconds]
	if progress.is_collapsing:
		status.text += ". It is collapsing: many of its levels are alike. The best model is kept."
	if progress.best_yield > _previewed_yield:
		_previewed_yield = progress.best_yield
		preview.generator = training.get_generator()


func _on_finished(generator: LevelGenerator) -> void:
	_set_busy(false)
	if generator == null:
		status.text = Levelsmith.get_last_error()
		return
	var path: String = training.model_path
	status.text = "Saved %s." % path
	if training.get_progress().best_yield == 0.0:
		status.text += " It has not yet met the goals, so search finishes its levels. Train for longer."
	preview.generator = generator
	if path.begins_with("res://"):
		EditorInterface.get_resource_filesystem().update_file(path)
		if ResourceLoader.has_cached(path):
			load(path).data = generator.data


func _on_judge_pressed() -> void:
	judge_button.disabled = report.judge(preview.generator) == OK
	status.text = "Judging..." if judge_button.disabled else Levelsmith.get_last_error()


func _on_judged(findings: Dictionary) -> void:
	judge_button.disabled = false
	if findings.is_empty() or report.save_page(REPORT_PATH) != OK:
		status.text = Levelsmith.get_last_error()
		return
	status.text = "Saved %s." % ProjectSettings.globalize_path(REPORT_PATH)
	if DisplayServer.get_name() != "headless":
		OS.shell_open(ProjectSettings.globalize_path(REPORT_PATH))
