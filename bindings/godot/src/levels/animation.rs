//! `LevelAnimation`.

use godot::prelude::*;
use levelsmith::Animation;

use super::generator::Setup;
use super::grid::LevelGrid;
use crate::maps;

/// A level's making, edit by edit, from [method LevelGenerator.animate].
///
/// ```gdscript
/// func _process(_delta: float) -> void:
///     animation.advance(2)
///     animation.level.fill_tile_map($TileMapLayer)
/// ```
#[derive(GodotClass)]
#[class(no_init, tool)]
pub struct LevelAnimation {
    /// The level with the edits so far. At first it is the random start.
    #[var(no_set)]
    level: Option<Gd<LevelGrid>>,
    /// Where the edits lead: what [method LevelGenerator.generate] gives for this seed.
    #[var(no_set)]
    result: Option<Gd<LevelGrid>>,
    /// The edits that are still to come.
    #[var(no_set)]
    remaining: i64,
    edits: Animation,
    is_over: bool,
    base: Base<RefCounted>,
}

#[godot_api]
impl LevelAnimation {
    /// A cell of [member level] has taken the tile of that name.
    #[signal]
    fn edited(cell: Vector2i, tile: GString);

    /// [method advance] has found no more edits to come. It is emitted once.
    #[signal]
    fn finished();

    /// Makes up to `count` more edits, and returns their cells.
    #[func(gd_self)]
    fn advance(mut this: Gd<Self>, #[opt(default = 1)] count: i64) -> Array<Vector2i> {
        let mut cells = Array::new();
        for _ in 0..count {
            let Some((cell, tile)) = this.bind_mut().next_edit() else { break };
            cells.push(cell);
            this.signals().edited().emit(cell, &tile);
        }
        if this.bind().remaining == 0 && !std::mem::replace(&mut this.bind_mut().is_over, true) {
            this.signals().finished().emit();
        }
        cells
    }
}

impl LevelAnimation {
    pub(super) fn of(setup: &Setup, edits: Animation) -> Gd<Self> {
        let mut level = LevelGrid::generated(&setup.rules, edits.result().clone());
        level.bind_mut().replace(edits.level().clone());
        let result = setup.grids(vec![edits.result().clone()]).get(0);
        let (level, remaining) = (Some(level), edits.len() as i64);
        Gd::from_init_fn(|base| Self { level, result, remaining, edits, is_over: false, base })
    }

    fn next_edit(&mut self) -> Option<(Vector2i, GString)> {
        let (edit, mut level) = (self.edits.next()?, self.level.as_mut()?.bind_mut());
        self.remaining -= 1;
        level.replace(self.edits.level().clone());
        let cell = maps::cell((edit.x, edit.y));
        Some((cell, level.get_tile(cell)))
    }
}
