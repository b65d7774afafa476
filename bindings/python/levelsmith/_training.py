"""Training, sweeps and studies."""

import itertools
import json
import warnings
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeAlias, TypeVar

from . import _native as native
from ._games import DungeonSolver, TrackGenerator
from ._generator import Generator
from ._native import Error, Handle, PathLike, check, ffi, lib
from ._problem import Problem
from ._spread import dispatching, map_all

Result = TypeVar("Result")
Recipe: TypeAlias = Mapping[str, Any] | str | None
Watcher: TypeAlias = Callable[[dict[str, float]], object] | None


def _recipe(recipe: Recipe) -> Any:
    return native.text(native.as_json(recipe) if isinstance(recipe, Mapping) else recipe)


def _follow(kind: str, job: Any, progress: Any, pause: Callable[[], None], on_progress: Watcher) -> None:
    """Returns once the job has stopped. On any exception its owner frees it, which saves first."""
    steps = None
    while True:
        check(getattr(lib, f"lsm_{kind}_poll")(job, progress, ffi.sizeof(progress[0])))
        if on_progress and (progress.steps != steps or progress.is_finished):
            steps = progress.steps
            if on_progress({name: getattr(progress, name) for name in dir(progress)}) is False:
                check(getattr(lib, f"lsm_{kind}_cancel")(job))
        if progress.is_finished:
            return
        pause()


def _budget(**limits: float | None) -> dict[str, float | None]:
    """The library reads 0 as no limit given, which is not what a caller here would mean."""
    if 0 in limits.values():
        raise Error("the training budget is 0. Give some seconds or steps.")
    return limits


def train(
    problem: Problem | PathLike,
    *,
    out: PathLike | None = None,
    seconds: float | None = None,
    steps: int | None = None,
    generations: int | None = None,
    seed: int = 0,
    threads: int = 0,
    resume: bool = False,
    recipe: Recipe = None,
    on_progress: Watcher = None,
    executor: Executor | None = None,
) -> Generator:
    """Trains a generator of tile levels, for 60 seconds unless told otherwise.

    `out` keeps the best model, with a checkpoint beside it. `recipe` is a preset's name, or a recipe's keys.
    `on_progress` gets the fields of `LsmProgress`, and may return False to stop. With `executor`, evolution's
    population is judged there.
    """
    problem, progress = (
        problem if isinstance(problem, Problem) else Problem(problem),
        ffi.new("LsmProgress *"),
    )
    budget = _budget(seconds=seconds, steps=steps, generations=generations)
    with dispatching(executor) as (dispatch, pause):
        options = native.options(
            "train", seed=seed, threads=threads, resume=resume, dispatch=dispatch, **budget
        )
        start = partial(lib.lsm_training_start, problem._handle.value)
        if recipe is not None:
            start = partial(lib.lsm_training_start_recipe, problem._handle.value, _recipe(recipe))
        with Handle("training", start, options, native.text(out)) as job:
            _follow("training", job, progress, pause, on_progress)
            if progress.is_collapsing:
                warnings.warn("the generator is collapsing: its valid levels are much alike.", stacklevel=2)
            with Handle("generator", lib.lsm_training_get_generator, job) as generator:
                return Generator(native.read_bytes(lib.lsm_generator_save, generator))


def _train_game(
    game: str, out: PathLike | None, recipe: Recipe, on_progress: Watcher, **fields: Any
) -> list[bytes]:
    """The generator's model, and the solver's."""
    given = native.text(game), _recipe(recipe), native.options("train", **fields), native.text(out)
    with dispatching(None) as (_, pause), Handle("game_training", lib.lsm_game_training_start, *given) as job:
        _follow("game_training", job, ffi.new("LsmGameProgress *"), pause, on_progress)
        return [native.read_bytes(lib.lsm_game_training_get_model, job, of_solver) for of_solver in (0, 1)]


def train_solver(
    *,
    out: PathLike | None = None,
    seconds: float | None = None,
    steps: int | None = None,
    seed: int = 0,
    threads: int = 0,
    resume: bool = False,
    recipe: Recipe = None,
    on_progress: Watcher = None,
) -> DungeonSolver:
    """Trains a player of the dungeon, as `train` does a generator, by default for the recipe's steps."""
    fields = {"seed": seed, "threads": threads, "resume": resume} | _budget(seconds=seconds, steps=steps)
    return DungeonSolver(_train_game("dungeon", out, recipe, on_progress, **fields)[1])


def train_tracks(
    game: str,
    *,
    out: PathLike | None = None,
    seconds: float | None = None,
    steps: int | None = None,
    seed: int = 0,
    threads: int = 0,
    resume: bool = False,
    recipe: Recipe = None,
    on_progress: Watcher = None,
) -> TrackGenerator | None:
    """Trains a track's generator against its solver. None if the recipe trains a solver alone, into `out`."""
    if game == "dungeon":
        raise Error("the dungeon has no tracks. Use `train_solver`.")
    fields = {"seed": seed, "threads": threads, "resume": resume} | _budget(seconds=seconds, steps=steps)
    generator, solver = _train_game(game, out, recipe, on_progress, **fields)
    return TrackGenerator(generator, solver) if generator else None


def _call(function: Callable[..., Result], arguments: dict[str, Any]) -> Result:
    return function(**arguments)


def sweep(
    function: Callable[..., Result], grid: Mapping[str, Sequence[Any]], *, executor: Executor | None = None
) -> list[tuple[dict[str, Any], Result]]:
    """Calls `function` with each combination of the grid's values, and returns each with its result."""
    if lone := [name for name, values in grid.items() if isinstance(values, str | Mapping)]:
        raise Error(f"the grid's `{lone[0]}` is one value. Put it in a list.")
    points = [dict(zip(grid, values, strict=True)) for values in itertools.product(*grid.values())]
    calls = [(function, point) for point in points]
    results = itertools.starmap(_call, calls) if executor is None else map_all(executor, _call, calls)
    return list(zip(points, results, strict=True))


@dataclass(frozen=True)
class Report:
    data: dict[str, Any]
    """Every table, curve and level."""
    html: str
    """One page that needs no other file."""

    def save(self, path: PathLike) -> None:
        """Writes the page."""
        native.write_atomically(path, self.html.encode())


def study(
    name: str,
    *,
    seconds: float | None = None,
    count: int | None = None,
    threads: int = 0,
    on_progress: Callable[[float], object] | None = None,
    executor: Executor | None = None,
) -> Report:
    """Runs a study as `levelsmith study` does. `on_progress` gets the share that is done.

    With `executor`, its training runs are done there.
    """
    done, is_finished, told = ffi.new("float *"), ffi.new("uint32_t *"), None
    with dispatching(executor) as (dispatch, pause):
        options = native.options("report", seconds=seconds, count=count, threads=threads, dispatch=dispatch)
        with Handle("report", lib.lsm_report_study, native.text(name), options) as job:
            while not is_finished[0]:
                pause()
                check(lib.lsm_report_poll(job, done, is_finished))
                if on_progress and done[0] != told:
                    on_progress(told := done[0])
            data, html = (
                native.read_text(read, job) for read in (lib.lsm_report_get_json, lib.lsm_report_get_html)
            )
            return Report(json.loads(data), html)
