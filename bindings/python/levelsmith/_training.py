"""Training generators and solvers."""

import os
import warnings
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import Executor
from contextlib import contextmanager
from typing import Any, TypeAlias, TypedDict, Unpack, overload

from . import _native as native
from ._dungeon import DungeonSolver
from ._generator import Generator
from ._library import games
from ._native import Error, Handle, PathLike, check, lib
from ._problem import Problem
from ._reports import Report as Report  # Pickles of release 0.1 look for it here.
from ._spread import dispatching
from ._tracks import TrackGenerator

# A warning names the line that called `train`, three frames above `_finished`.
_CALLER = 4

Recipe: TypeAlias = Mapping[str, Any] | str | None
Watcher: TypeAlias = Callable[[dict[str, float]], object] | None


class Options(TypedDict, total=False):
    out: PathLike | None
    seconds: float | None
    steps: int | None
    generations: int | None
    seed: int
    threads: int
    resume: bool
    recipe: Recipe
    on_progress: Watcher
    executor: Executor | None


@contextmanager
def _finished(subject: Problem | str, options: Options) -> Iterator[Any]:
    """Trains for a problem or a game's name, and gives the job once it has stopped.

    On any exception the job is freed, which saves first.
    """
    if unknown := options.keys() - Options.__annotations__:
        raise TypeError(
            f"training has no option {min(unknown)!r}. Use: {', '.join(Options.__annotations__)}."
        )
    fields: dict[str, Any] = dict(options)
    out, recipe, on_progress, executor = (
        fields.pop(it, None) for it in ("out", "recipe", "on_progress", "executor")
    )
    # The library reads 0 as no limit given, which is not what a caller here would mean.
    if 0 in map(fields.get, ("seconds", "steps", "generations")):
        raise Error("the training budget is 0. Give some seconds or steps.")
    text = native.text(native.as_json(recipe) if isinstance(recipe, Mapping) else recipe)
    start: tuple[Any, ...]
    if isinstance(subject, str):
        kind, struct = "game_training", "LsmGameProgress"
        start = lib.lsm_game_training_start, native.text(subject), text
    else:
        kind, struct = "training", "LsmProgress"
        start = lib.lsm_training_start_recipe, subject._handle.value, text
        if recipe is None:
            start = lib.lsm_training_start, subject._handle.value
    poll, cancel, take_warning = (
        getattr(lib, f"lsm_{kind}_{it}") for it in ("poll", "cancel", "take_warning")
    )
    with (
        dispatching(executor, isinstance(subject, Problem) and bool(subject._functions)) as (dispatch, pause),
        Handle(
            kind, start[0], *start[1:], native.options("train", dispatch=dispatch, **fields), native.text(out)
        ) as job,
    ):
        steps = None
        while True:
            progress = native.read_struct(struct, poll, job)
            while warning := native.read_text(take_warning, job):
                warnings.warn(warning, stacklevel=_CALLER)
            if on_progress and (progress.steps != steps or progress.is_finished):
                steps = progress.steps
                if on_progress(native.fields(progress)) is False:
                    check(cancel(job))
            if progress.is_finished:
                break
            pause()
        if getattr(progress, "is_collapsing", False):
            warnings.warn("the generator is collapsing: its valid levels are much alike.", stacklevel=_CALLER)
        yield job


def _models(job: Any) -> list[bytes]:
    """A game's generator, which is empty if only a solver was trained, and its solver."""
    return [native.read_bytes(lib.lsm_game_training_get_model, job, of_solver) for of_solver in (0, 1)]


@overload
def train(problem: Problem | os.PathLike[str], **options: Unpack[Options]) -> Generator: ...
@overload
def train(problem: str, **options: Unpack[Options]) -> Any: ...
def train(problem: Problem | PathLike, **options: Unpack[Options]) -> Any:
    """Trains what `levelsmith train` does. A `Problem` or its file gives a `Generator` of tile levels.

    A built-in name gives what `games()` says that it trains: a `Generator`, a `DungeonSolver`, or as
    `train_tracks` does. The budget is `seconds`, `steps` or `generations`; by default, 60 seconds for tiles
    and otherwise the recipe's steps. `out` keeps the best model, with a checkpoint beside it to `resume`
    from. `recipe` is a preset's name, or a recipe's keys. `on_progress` gets the fields of `LsmProgress` or
    `LsmGameProgress`, and may return False to stop. With `executor`, evolution's population is judged there.
    """
    if isinstance(problem, str) and native.is_name(problem):
        # An unknown name is left to the library, whose error suggests one.
        game = games().get(problem)
        if game is None or "solver" in game.trains:
            with _finished(problem, options) as job:
                generator, solver = _models(job)
            if game and game.content == "tracks":
                return TrackGenerator(generator, solver) if generator else None
            return DungeonSolver(solver)
    problem = problem if isinstance(problem, Problem) else Problem(problem)
    with _finished(problem, options) as job, Handle("generator", lib.lsm_training_get_generator, job) as best:
        return Generator(native.read_bytes(lib.lsm_generator_save, best)).with_host(**problem._functions)


def train_solver(**options: Unpack[Options]) -> DungeonSolver:
    """Trains a player of the dungeon, with the options of `train`."""
    with _finished("dungeon", options) as job:
        return DungeonSolver(_models(job)[1])


def train_tracks(game: str, **options: Unpack[Options]) -> TrackGenerator | None:
    """Trains a track's generator against its solver. None if the recipe trains a solver alone, into `out`."""
    if (known := games().get(game)) and known.content != "tracks":
        raise Error(f'"{game}" has no tracks. Use `train`.')
    with _finished(game, options) as job:
        generator, solver = _models(job)
    return TrackGenerator(generator, solver) if generator else None
