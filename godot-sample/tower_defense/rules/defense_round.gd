class_name DefenseRound
extends RefCounted
## One round on one map. It draws nothing, and has no randomness.

signal shot(tower: Tower)
signal destroyed(ufo: Ufo)
signal landed(ufo: Ufo)

enum State { BUILDING, FIGHTING, WON, LOST }

const TICKS_PER_SECOND: int = 30
const WAVES: int = 8
const MOST_LANDED: int = 10
const STARTING_GOLD: int = 120
const WAVE_BONUS: int = 30
const SPAWN_TICKS: int = 24

var map: DefenseMap
var state: State = State.BUILDING
var gold: int = STARTING_GOLD
## The number of waves that have started.
var wave: int = 0
var ticks: int = 0
var landed_count: int = 0
var towers: Array[Tower] = []
var ufos: Array[Ufo] = []

var _spawned: int = 0
var _wave_ticks: int = 0


func _init(level: LevelGrid) -> void:
	map = DefenseMap.new(level)


func is_over() -> bool:
	return state == State.WON or state == State.LOST


func tower_at(cell: Vector2i) -> Tower:
	for tower: Tower in towers:
		if tower.cell == cell:
			return tower
	return null


func is_free(cell: Vector2i) -> bool:
	return cell in map.grass and tower_at(cell) == null


func can_build(kind: Tower.Kind, cell: Vector2i) -> bool:
	return not is_over() and gold >= Tower.COST[kind] and is_free(cell)


func build(kind: Tower.Kind, cell: Vector2i) -> bool:
	if not can_build(kind, cell):
		return false
	gold -= Tower.COST[kind]
	towers.append(Tower.new(kind, cell))
	return true


## Gives back half of what the tower cost.
func sell(cell: Vector2i) -> bool:
	var tower: Tower = tower_at(cell)
	if tower == null or is_over():
		return false
	gold += Tower.COST[tower.kind] >> 1
	towers.erase(tower)
	return true


func start_wave() -> void:
	if state == State.BUILDING:
		state = State.FIGHTING
		wave += 1
		_spawned = 0
		_wave_ticks = 0


## Time passes only during a wave.
func tick() -> void:
	if state != State.FIGHTING:
		return
	var wave_size: int = 6 + 2 * wave
	if _spawned < wave_size and _wave_ticks % SPAWN_TICKS == 0:
		ufos.append(Ufo.new(wave, _spawned))
		_spawned += 1
	ticks += 1
	_wave_ticks += 1
	_fly()
	_defend()
	if landed_count > MOST_LANDED:
		state = State.LOST
	elif _spawned == wave_size and ufos.is_empty():
		gold += WAVE_BONUS
		state = State.WON if wave == WAVES else State.BUILDING


func _fly() -> void:
	for ufo: Ufo in ufos.duplicate():
		ufo.fly()
		if ufo.progress < map.length():
			ufo.place = map.place(ufo.progress)
		else:
			ufos.erase(ufo)
			landed_count += 1
			landed.emit(ufo)


func _defend() -> void:
	for tower: Tower in towers:
		if tower.defend(ufos):
			shot.emit(tower)
	for ufo: Ufo in ufos.duplicate():
		if ufo.health <= 0:
			ufos.erase(ufo)
			gold += Ufo.BOUNTY[ufo.kind]
			destroyed.emit(ufo)
