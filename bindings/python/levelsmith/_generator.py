"""Generators of tile levels."""

import json
from collections.abc import Iterable, Iterator
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from itertools import starmap
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _native as native
from ._native import Error, Handle, PathLike, check, ffi, lib
from ._problem import Level, LevelLike, Problem, Tiles, level_arguments
from ._spread import map_all

# A batch for an executor is cut into at most so many parts, none of which need be smaller than this.
_MOST_PARTS, _LEAST_PART = 256, 64
_REPORT = np.dtype(
    {
        "names": (_names := ["seed", "missed_goals", "missed_controls"]),
        "formats": [np.uint64] * len(_names),
        "offsets": [ffi.offsetof("LsmGenerated", name) for name in _names],
        "itemsize": ffi.sizeof("LsmGenerated"),
    }
)

# The end of the name of one of the `lsm_generator_with_*` functions, and what it is given.
_Change: TypeAlias = tuple[str, tuple[Any, ...]]


@dataclass(frozen=True, eq=False)
class Levels:
    """A batch, as arrays whose first axis is the level."""

    problem: Problem
    tiles: Tiles
    seeds: NDArray[np.uint64]
    valid: NDArray[np.bool_]

    def __len__(self) -> int:
        return len(self.seeds)

    def __getitem__(self, index: int) -> Level:
        return Level(self.problem, self.tiles[index], int(self.seeds[index]), bool(self.valid[index]))

    def __iter__(self) -> Iterator[Level]:
        return map(self.__getitem__, range(len(self)))


def _open(source: str | bytes | Problem) -> Handle:
    if isinstance(source, Problem):
        return Handle("generator", lib.lsm_generator_search, source._handle.value)
    if isinstance(source, str):
        return Handle("generator", lib.lsm_generator_builtin, native.text(source))
    return Handle("generator", lib.lsm_generator_load, source, len(source))


def _changed(source: str | bytes | Problem, changes: tuple[_Change, ...]) -> "Generator":
    generator = Generator(source)
    generator._apply(changes)
    return generator


def _control(name: str, value: float | str) -> _Change:
    if isinstance(value, str):
        return "choice", (native.text(name), native.text(value))
    return "control", (native.text(name), float(value))


class Generator:
    """Makes levels. It never changes, so threads may share it, and it can be pickled.

    `source` is a built-in name, or a model's file or bytes. A `Problem`, or a file that ends in .json, gives
    a generator that needs no training: it searches. `controls` are as for `with_controls`.
    """

    def __init__(self, source: PathLike | bytes | Problem, /, **controls: float | str) -> None:
        self._source: str | bytes | Problem
        if isinstance(source, bytes | Problem) or isinstance(source, str) and native.is_name(source):
            self._source = source
        else:
            self._source = (
                Problem(source) if str(source).lower().endswith(".json") else native.contents(source)
            )
        self._handle = _open(self._source)
        self._changes: tuple[_Change, ...] = ()
        self.problem = Problem._of_generator(self._handle)
        self._apply(starmap(_control, controls.items()))

    def __reduce__(self) -> tuple[Any, ...]:
        return _changed, (self._source, self._changes)

    def __repr__(self) -> str:
        return f"<Generator for {self.problem.name}>"

    def _apply(self, changes: Iterable[_Change]) -> None:
        """Only for a generator that nobody has been given yet."""
        for kind, (first, *others) in changes:
            given = level_arguments(first) if isinstance(first, np.ndarray) else (first,)
            make = getattr(lib, f"lsm_generator_with_{kind}")
            self._handle = Handle("generator", make, self._handle.value, *given, *others)
            self._changes += ((kind, (first, *others)),)

    def _with(self, *changes: _Change) -> "Generator":
        changed = object.__new__(Generator)
        vars(changed).update(vars(self))
        changed._apply(changes)
        return changed

    def with_controls(self, /, **controls: float | str) -> "Generator":
        """One that aims each metric within 10% of a value, or has a dungeon's controls set."""
        return self._with(*starmap(_control, controls.items()))

    def with_pins(self, pins: LevelLike) -> "Generator":
        """One whose levels keep every cell of `pins` that is not "?" or `FREE`."""
        return self._with(("pins", (self.problem.parse(pins, pins=True).copy(),)))

    def with_region(self, level: LevelLike, x: int, y: int, width: int, height: int) -> "Generator":
        """One that makes a rectangle of `level` anew, and keeps the rest."""
        region = (native.whole("region", number, 32) for number in (x, y, width, height))
        return self._with(("region", (self.problem.parse(level).copy(), *region)))

    def with_repair(self, level: LevelLike) -> "Generator":
        """One that mends `level` with few edits. Each seed is another try."""
        return self._with(("repair", (self.problem.parse(level).copy(),)))

    def describe(self) -> dict[str, Any]:
        """Its problem, controls, network and training."""
        return dict(json.loads(native.read_text(lib.lsm_generator_get_json, self._handle.value)))

    def to_bytes(self) -> bytes:
        """Its ONNX file."""
        return native.read_bytes(lib.lsm_generator_save, self._handle.value)

    def save(self, path: PathLike) -> None:
        native.write_atomically(path, self.to_bytes())

    def generate(
        self,
        seed: int = 0,
        *,
        raw: bool = False,
        size: tuple[int, int] | None = None,
        effort: int | None = None,
    ) -> Level:
        """The level of a seed. If none meets the goals, the nearest, with `valid` false.

        `raw` is one attempt by the policy. `size` is a width and a height. `effort` bounds the work.
        """
        return self.generate_batch(seed, 1, raw=raw, size=size, effort=effort)[0]

    def generate_batch(
        self,
        seed: int,
        count: int,
        *,
        raw: bool = False,
        size: tuple[int, int] | None = None,
        effort: int | None = None,
        distinct: bool = False,
        threads: int = 0,
        executor: Executor | None = None,
    ) -> Levels:
        """The levels of `count` seeds from `seed` on. They do not depend on `threads` or `executor`.

        `distinct` passes over each seed whose level has come already.
        """
        seed, count = native.whole("seed", seed), native.whole("count", count, 32)
        asked: dict[str, Any] = {"raw": raw, "size": size, "effort": effort}
        if executor is not None and count > 0:
            step = max(_LEAST_PART, -(-count // _MOST_PARTS))
            spans = [((seed + done) % 2**64, min(step, count - done)) for done in range(0, count, step)]
            parts = map_all(executor, partial(self._batch, threads=threads or 1, **asked), spans)
            tiles, seeds, valid = (np.concatenate(column) for column in zip(*parts, strict=True))
            # Which seeds are passed over depends on all before them, so repeats are left to one machine.
            if not distinct or len({level.tobytes() for level in tiles}) == count:
                return Levels(self.problem, tiles, seeds, valid)
        return Levels(self.problem, *self._batch(seed, count, distinct=distinct, threads=threads, **asked))

    def _batch(self, seed: int, count: int, size: Any, **fields: Any) -> tuple[Any, Any, Any]:
        if size is None:
            size = ffi.new("uint32_t[2]")
            check(lib.lsm_generator_get_size(self._handle.value, size, size + 1))
        width, height = size
        if width == 0 or height == 0:
            raise Error(f"a level cannot be {width}x{height}. Use sides from 1 to 256.")
        options = native.options("generate", width=width, height=height, **fields)
        generate = partial(lib.lsm_generator_generate_batch, self._handle.value, options, seed)
        # An empty batch checks the size before any memory is set aside for it.
        check(generate(0, ffi.NULL, 0, ffi.NULL, 0))
        tiles, reports = np.empty((count, height, width), np.uint8), np.empty(count, _REPORT)
        check(
            generate(
                count,
                *native.array("uint8_t", tiles),
                ffi.from_buffer("LsmGenerated[]", reports),
                _REPORT.itemsize,
            )
        )
        return tiles, reports["seed"].copy(), (reports["missed_goals"] | reports["missed_controls"]) == 0
