"""The built-in games' generators and solvers."""

import json
from collections.abc import Iterable
from typing import Any

from . import _native as native
from ._native import Handle, PathLike, lib
from ._problem import LevelLike, Problem

# Room for a report's words on each failure, so that the games are not played twice.
_BYTES_A_FAILURE = 100


def _playtest(
    function: Any, arguments: tuple[object, ...], count: int, runs: int, seed: int
) -> dict[str, Any]:
    runs, seed = native.whole("runs", runs, 32), native.whole("seed", seed)
    guess = _BYTES_A_FAILURE * (10 + count * min(runs, 40))
    return dict(json.loads(native.read_text(function, *arguments, runs, seed, guess=guess)))


class DungeonSolver:
    """A trained player of the dungeon, from a model's file or bytes. By default, the built-in one."""

    def __init__(self, model: PathLike | bytes = b"") -> None:
        self.model = native.contents(model)
        """Its ONNX file; empty for the built-in one."""

    def playtest(self, levels: Iterable[LevelLike], runs: int = 1, seed: int = 0) -> dict[str, Any]:
        """Plays each level `runs` times. The report has `success_rate`, `steps`, `score` and `failures`."""
        problem = Problem("dungeon")
        lines = [json.dumps({"rows": problem.rows(level)}) for level in levels]
        file = "\n".join(lines).encode()
        return _playtest(
            lib.lsm_dungeon_playtest, (file, len(file), self.model, len(self.model)), len(lines), runs, seed
        )


class TrackGenerator:
    """Lays tracks. `source` is "motorbike", "platformer" or "racing", or a model's file or bytes.

    `solver` is the model that checks a loaded generator's tracks; by default, the game's built-in one.
    """

    def __init__(
        self, source: PathLike | bytes, /, solver: PathLike | bytes = b"", **controls: float
    ) -> None:
        self._source = (
            source if isinstance(source, str) and native.is_name(source) else native.contents(source)
        )
        self._solver, self._controls = native.contents(solver), controls
        if isinstance(self._source, bytes):
            models = self._source, len(self._source), self._solver, len(self._solver)
            self._handle = Handle("track_generator", lib.lsm_track_generator_load, *models)
        elif self._solver:
            raise native.Error("a built-in generator keeps its own solver. Give the generator's file too.")
        else:
            self._handle = Handle(
                "track_generator", lib.lsm_track_generator_builtin, native.text(self._source)
            )
        for name, value in controls.items():
            control = self._handle.value, native.text(name), float(value)
            self._handle = Handle("track_generator", lib.lsm_track_generator_with_control, *control)

    def __reduce__(self) -> tuple[Any, ...]:
        return _reopened, (self._source, self._solver, self._controls)

    def with_controls(self, /, **controls: float) -> "TrackGenerator":
        return _reopened(self._source, self._solver, self._controls | controls)

    def generate(self, seed: int = 0) -> dict[str, Any]:
        """A track's JSON, with `segments`, `points`, `metrics`, and `valid` if the solver has finished it."""
        with Handle(
            "track", lib.lsm_track_generator_generate, self._handle.value, native.whole("seed", seed)
        ) as track:
            return dict(json.loads(native.read_text(lib.lsm_track_get_json, track)))

    def playtest(self, tracks: Iterable[dict[str, Any]], runs: int = 1, seed: int = 0) -> dict[str, Any]:
        """Has its solver ride each track `runs` times. The report has `success_rate` and `failures`."""
        lines = [json.dumps(track) for track in tracks]
        file = "\n".join(lines).encode()
        return _playtest(
            lib.lsm_track_generator_playtest, (self._handle.value, file, len(file)), len(lines), runs, seed
        )


def _reopened(source: str | bytes, solver: bytes, controls: dict[str, float]) -> TrackGenerator:
    return TrackGenerator(source, solver, **controls)
