//! `LevelGrid`. It is not called `Level`, because so many games have a class of that name.

use godot::classes::{GridMap, Image, TileMapLayer};
use godot::global::Error;
use godot::prelude::*;
use levelsmith::{Evaluation, Generated, Level, Origin, Problem};

use super::evaluation::LevelEvaluation;
use super::problem::LevelProblem;
use super::rules::Rules;
use crate::errors::{Failure, Result, reported, required, status};
use crate::maps;

/// A level: a rectangle of tiles, with (0, 0) at the top left.
///
/// It comes from a [LevelGenerator], or from [method LevelProblem.level_from_rows] and the like.
#[derive(GodotClass)]
#[class(no_init, tool)]
pub struct LevelGrid {
    /// One string of symbols for each row.
    #[var(no_set, get)]
    rows: PhantomVar<PackedStringArray>,
    /// Each cell's place in [member LevelProblem.tile_names], row by row.
    #[var(no_set, get)]
    tiles: PhantomVar<PackedByteArray>,
    /// Its columns and rows.
    #[var(no_set, get)]
    size: PhantomVar<Vector2i>,
    /// Whether it meets every goal and, until it is changed, the controls that it was made for.
    #[var(no_set, get = is_valid)]
    valid: PhantomVar<bool>,
    /// The problem that it belongs to.
    #[var(no_set, get)]
    problem: PhantomVar<Option<Gd<LevelProblem>>>,
    /// The seed that gave it, or 0 if it was not generated.
    #[var(no_set)]
    seed: i64,
    /// What made it: `policy` (the network alone), `repair` (the network, then search), `search`, `random`
    /// or `maze`. Empty if it was not generated.
    #[var(no_set)]
    origin: GString,
    /// The attempts that the network made.
    #[var(no_set)]
    attempts: i64,
    level: Level,
    rules: Rules,
    /// Known from generation, until the level is changed.
    verdict: Option<bool>,
    /// A metric callback has it, so that evaluating it must not call that again.
    is_being_measured: bool,
}

#[godot_api]
impl LevelGrid {
    /// The name of a cell's tile, or an empty string outside the level.
    #[func]
    pub(super) fn get_tile(&self, cell: Vector2i) -> GString {
        let tile = self.index(cell).map(|index| usize::from(self.level.tiles()[index]));
        tile.map_or("", |tile| &self.rules.core.tiles()[tile].name).into()
    }

    /// Changes a cell to the tile of that name.
    #[func]
    fn set_tile(&mut self, cell: Vector2i, tile: String) -> Error {
        status(|| {
            let outside = || format!("{cell} is outside this level of size {}.", self.get_size());
            let index = self.index(cell).ok_or_else(|| Failure::argument(outside()))?;
            let mut tiles = self.level.tiles().to_vec();
            tiles[index] = self.rules.tile(&tile)?;
            self.replace(Level::new(self.level.width(), self.level.height(), tiles)?);
            Ok(())
        })
    }

    /// The cells that hold the tile of that name, in reading order.
    #[func]
    fn find(&self, tile: String) -> Array<Vector2i> {
        let wanted = reported(|| self.rules.tile(&tile));
        maps::cells(&self.level).filter(|it| Some(it.1) == wanted).map(|it| it.0).collect()
    }

    /// Measures the level and judges it by the problem's goals.
    #[func]
    fn evaluate(&self) -> Option<Gd<LevelEvaluation>> {
        reported(|| Ok(LevelEvaluation::of(self.evaluation()?)))
    }

    /// Draws the level on a layer, with its top left at `origin`. Cells outside it are left alone.
    ///
    /// A tile is drawn as the terrain of that name; or as a scene tile whose file has that name; or
    /// as an atlas tile that has the name in a custom data layer called `levelsmith`, of type String.
    /// A tile there may list several names, as in `floor, player`, and is read back as the first.
    /// Where several tiles fit, one is chosen by its probability and the level's seed.
    ///
    /// Cells of `empty_tiles` are erased. Any other tile that the set lacks is an error, and nothing
    /// changes. A layer with no tile set gets [method LevelProblem.make_tile_set].
    #[func]
    fn fill_tile_map(
        &self,
        layer: Option<Gd<TileMapLayer>>,
        #[opt(default = Vector2i::ZERO)] origin: Vector2i,
        #[opt(default = &PackedStringArray::new())] empty_tiles: PackedStringArray,
    ) -> Error {
        status(|| self.fill(&mut required(layer, "layer")?, origin, &empty_tiles))
    }

    /// As [method fill_tile_map], on one floor of a grid map: columns run along x, and rows along z.
    /// A tile is drawn as an item of the mesh library that has its name. A map with no library gets
    /// [method LevelProblem.make_mesh_library].
    #[func]
    fn fill_grid_map(
        &self,
        grid_map: Option<Gd<GridMap>>,
        #[opt(default = Vector3i::ZERO)] origin: Vector3i,
        #[opt(default = &PackedStringArray::new())] empty_tiles: PackedStringArray,
    ) -> Error {
        status(|| {
            let mut floor = maps::Floor { map: required(grid_map, "grid map")?, height: origin.y };
            self.fill(&mut floor, Vector2i::new(origin.x, origin.z), &empty_tiles)
        })
    }

    /// A picture from each tile's colour and icon, with `cell_size` pixels along each side of a cell.
    #[func]
    fn to_image(&self, #[opt(default = 32)] cell_size: i64) -> Option<Gd<Image>> {
        reported(|| maps::image(&self.rules.core, &self.level, cell_size))
    }

    #[func]
    fn get_rows(&self) -> PackedStringArray {
        self.rules.core.rows(&self.level).iter().flatten().map(GString::from).collect()
    }

    #[func]
    fn get_tiles(&self) -> PackedByteArray {
        self.level.tiles().into()
    }

    #[func]
    fn get_size(&self) -> Vector2i {
        maps::cell((self.level.width(), self.level.height()))
    }

    #[func]
    fn is_valid(&self) -> bool {
        self.verdict.or_else(|| reported(|| Ok(self.evaluation()?.valid))).unwrap_or(false)
    }

    #[func]
    fn get_problem(&self) -> Option<Gd<LevelProblem>> {
        Some(self.rules.problem())
    }
}

#[godot_api]
impl IRefCounted for LevelGrid {
    fn to_string(&self) -> GString {
        GString::from("\n").join(&self.get_rows())
    }
}

impl LevelGrid {
    fn new(rules: Rules, level: Level) -> Self {
        Self {
            rows: PhantomVar::default(),
            tiles: PhantomVar::default(),
            size: PhantomVar::default(),
            valid: PhantomVar::default(),
            problem: PhantomVar::default(),
            seed: 0,
            origin: GString::new(),
            attempts: 0,
            level,
            rules,
            verdict: None,
            is_being_measured: false,
        }
    }

    pub(super) fn of(rules: Rules, level: Level) -> Gd<Self> {
        Gd::from_object(Self::new(rules, level))
    }

    pub(super) fn being_measured(rules: Rules, level: &Level) -> Gd<Self> {
        Gd::from_object(Self { is_being_measured: true, ..Self::new(rules, level.clone()) })
    }

    pub(super) fn generated(rules: &Rules, made: Generated) -> Gd<Self> {
        let origin = match made.origin {
            Origin::Policy => "policy",
            Origin::Repair => "repair",
            Origin::Random => "random",
            Origin::Maze => "maze",
            _ => "search",
        };
        Gd::from_object(Self {
            seed: made.seed as i64,
            origin: origin.into(),
            attempts: made.attempts.into(),
            verdict: Some(made.is_valid()),
            ..Self::new(rules.clone(), made.level)
        })
    }

    /// The same cells as a level of `problem`, which must have their symbols.
    pub(super) fn level_for(&self, problem: &Problem) -> Result<Level> {
        Ok(problem.level_from_rows(&self.rules.core.rows(&self.level)?)?)
    }

    /// The same for each level in a script's array, which may be typed or not.
    pub(super) fn levels_for(grids: &AnyArray, problem: &Problem) -> Result<Vec<Level>> {
        let level = |item: Variant| match item.try_to::<Gd<Self>>() {
            Ok(grid) => grid.bind().level_for(problem),
            Err(_) => Err(Failure::argument(format!("{item} is no LevelGrid. Give only levels."))),
        };
        grids.iter_shared().map(level).collect()
    }

    /// Another level of its problem, with the symbols that `level` has in `problem`.
    pub(super) fn with_cells(&self, problem: &Problem, level: &Level) -> Result<Gd<Self>> {
        let level = self.rules.core.level_from_rows(&problem.rows(level)?)?;
        Ok(Gd::from_object(Self { seed: self.seed, ..Self::new(self.rules.clone(), level) }))
    }

    pub(super) fn replace(&mut self, level: Level) {
        (self.level, self.verdict) = (level, None);
    }

    fn index(&self, cell: Vector2i) -> Option<usize> {
        let size = self.get_size();
        let is_inside = (0..size.x).contains(&cell.x) && (0..size.y).contains(&cell.y);
        is_inside.then(|| (cell.y * size.x + cell.x) as usize)
    }

    fn evaluation(&self) -> Result<Evaluation> {
        if self.is_being_measured {
            return Ok(self.rules.core.evaluate(&self.level)?);
        }
        self.rules.evaluate(&self.level)
    }

    fn fill(
        &self,
        map: &mut impl maps::Map,
        origin: Vector2i,
        empty: &PackedStringArray,
    ) -> Result {
        let empty = empty.as_slice().iter().map(|name| self.rules.tile(&name.to_string()));
        let empty = empty.collect::<Result<Vec<_>>>()?;
        maps::fill(&self.rules.core, &self.level, self.seed, map, origin, &empty)
    }
}
