extends Node
## What tests check with. A failed check is an error in the log, as is any other that is unforeseen.

var checks: int = 0


func check(is_true: bool, what: Variant = "") -> void:
	checks += 1
	if not is_true:
		push_error("Check %d failed: %s" % [checks, what])


func same(found: Variant, wanted: Variant) -> void:
	check(found == wanted, "%s is not %s" % [found, wanted])


## The last call gave `found`, and pushed one error that holds `words`.
func refused(found: Variant, wanted: Variant, words: String) -> void:
	print("FORESEEN")
	same(found, wanted)
	check(words in Levelsmith.get_last_error(), Levelsmith.get_last_error())


func physics_steps(count: int) -> void:
	for _step: int in count:
		await get_tree().physics_frame


func write(path: String, text: String) -> String:
	FileAccess.open(path, FileAccess.WRITE).store_string(text)
	return path


func adopt(node: Node) -> Node:
	add_child(node)
	return node
