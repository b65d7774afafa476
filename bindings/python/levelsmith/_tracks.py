"""Generators of tracks."""

import json
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any

from . import _native as native
from ._live_track import LiveTrack, Piece, read_piece
from ._native import Error, Handle, PathLike, lib
from ._playtest import playtest


class Track(dict[str, Any]):
    """A track's JSON, with `segments`, `points`, `metrics`, and `valid` if the solver has finished it."""

    _handle: Handle

    @cached_property
    def pieces(self) -> list[Piece]:
        """Its geometry, with the pieces that open every track of its game."""
        count = native.read_value("uint32_t", lib.lsm_track_count_pieces, self._handle.value)
        return [read_piece(lib.lsm_track_get_piece, self._handle.value, index) for index in range(count)]

    def __getstate__(self) -> dict[str, Any]:
        return {"pieces": self.pieces}


class TrackGenerator:
    """Lays tracks. `source` is "motorbike", "platformer" or "racing", or a model's file or bytes.

    `solver` is the model that checks a loaded generator's tracks; by default, the game's built-in one.
    """

    def __init__(
        self, source: PathLike | bytes, /, solver: PathLike | bytes = b"", **controls: float
    ) -> None:
        solver = native.contents(solver)
        if not (isinstance(source, str) and native.is_name(source)):
            model = native.contents(source)
            opening: tuple[Any, ...] = "load", model, len(model), solver, len(solver)
        elif solver:
            raise Error("a built-in generator keeps its own solver. Give the generator's file too.")
        else:
            opening = "builtin", native.text(source)
        self.__setstate__((opening, *_controls(controls)))

    @staticmethod
    def by_rule(game: str) -> "TrackGenerator":
        """The baseline that trained generators are judged against: it lays tracks by fixed rules."""
        generator = object.__new__(TrackGenerator)
        generator.__setstate__((("by_rule", native.text(game)),))
        return generator

    def __getstate__(self) -> tuple[tuple[Any, ...], ...]:
        """The `lsm_track_generator_*` calls that made it: the end of each one's name, and its arguments."""
        return self._calls

    def __setstate__(self, calls: tuple[tuple[Any, ...], ...]) -> None:
        (name, *given), *changes = calls
        self._handle = Handle("track_generator", getattr(lib, f"lsm_track_generator_{name}"), *given)
        self._calls = calls[:1]
        self._apply(changes)

    def _apply(self, calls: Iterable[tuple[Any, ...]]) -> None:
        """Only for a generator that nobody has been given yet."""
        for name, *given in calls:
            make = getattr(lib, f"lsm_track_generator_{name}")
            self._handle = Handle("track_generator", make, self._handle.value, *given)
            self._calls += ((name, *given),)

    def _with(self, *calls: tuple[Any, ...]) -> "TrackGenerator":
        changed = object.__new__(TrackGenerator)
        vars(changed).update(vars(self))
        changed._apply(calls)
        return changed

    def with_controls(self, /, **controls: float) -> "TrackGenerator":
        return self._with(*_controls(controls))

    def with_site(self, site: Mapping[str, Any] | PathLike | bytes) -> "TrackGenerator":
        """One that is bound for a site's `goals`, round its `obstacles`. Give those keys, or their file."""
        return self._with(("with_site", *native.document(site)))

    def describe(self) -> dict[str, Any]:
        """Its `game`, and the `min` and `max` of each of its `controls`."""
        return dict(native.read_json(lib.lsm_track_generator_get_json, self._handle.value))

    def to_bytes(self, *, of_solver: bool = False) -> bytes:
        """Its ONNX file, or its solver's."""
        return native.read_bytes(lib.lsm_track_generator_save, self._handle.value, of_solver)

    def save(self, path: PathLike, *, of_solver: bool = False) -> None:
        native.write_atomically(path, self.to_bytes(of_solver=of_solver))

    def generate(self, seed: int = 0, *, raw: bool = False, effort: int | None = None) -> Track:
        """The track of a seed. `raw` is the first one that is laid, and `effort` bounds the work."""
        given = (
            self._handle.value,
            native.options("generate", raw=raw, effort=effort),
            native.whole("seed", seed),
        )
        handle = Handle("track", lib.lsm_track_generator_generate_with, *given)
        track = Track(native.read_json(lib.lsm_track_get_json, handle.value))
        track._handle = handle
        return track

    def start(self, seed: int = 0) -> LiveTrack:
        """Starts an endless track, with this generator's controls."""
        return LiveTrack(
            Handle("session", lib.lsm_session_start, self._handle.value, native.whole("seed", seed))
        )

    def playtest(self, tracks: Iterable[dict[str, Any]], runs: int = 1, seed: int = 0) -> dict[str, Any]:
        """Has its solver ride each track `runs` times. The report has `success_rate` and `failures`."""
        lines = [json.dumps(track) for track in tracks]
        file = "\n".join(lines).encode()
        return playtest(
            lib.lsm_track_generator_playtest, (self._handle.value, file, len(file)), len(lines), runs, seed
        )


def _controls(controls: dict[str, float]) -> list[tuple[Any, ...]]:
    return [("with_control", native.text(name), float(value)) for name, value in controls.items()]
