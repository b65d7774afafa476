class_name ScriptedBuilder
extends RefCounted
## A plain player: it buys towers in a fixed order, each where it reaches the most road.

const ORDER: Array[Tower.Kind] = [
	Tower.Kind.GUN,
	Tower.Kind.GUN,
	Tower.Kind.CANNON,
	Tower.Kind.FROST,
	Tower.Kind.GUN,
	Tower.Kind.CANNON,
]


## Builds until it cannot afford the next tower, or there are `most_towers`.
static func spend(game: DefenseRound, most_towers: int = 1000) -> void:
	while game.towers.size() < most_towers:
		var kind: Tower.Kind = ORDER[game.towers.size() % ORDER.size()]
		if game.gold < Tower.COST[kind] or not game.build(kind, best_cell(game, kind)):
			return


## The first such cell in reading order, or (-1, -1) if no free cell reaches the road.
static func best_cell(game: DefenseRound, kind: Tower.Kind) -> Vector2i:
	var best := Vector2i(-1, -1)
	var most: int = 0
	for cell: Vector2i in game.map.grass:
		var reached: int = 0
		for road: Vector2i in game.map.road:
			var gap: Vector2i = (road - cell) * DefenseMap.CELL
			reached += int(DefenseMap.is_within(gap, Vector2i.ZERO, Tower.REACH[kind]))
		if reached > most and game.tower_at(cell) == null:
			most = reached
			best = cell
	return best
