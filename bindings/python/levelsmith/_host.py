"""Metrics that Python functions compute."""

import math
from collections.abc import Callable
from typing import Any, SupportsFloat, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _native as native
from ._native import Error, Handle, ffi, lib

Metric: TypeAlias = Callable[[NDArray[np.uint8]], SupportsFloat | None]


def _answer(user: Any, name: Any, cells: Any, width: int, height: int) -> float:
    # A copy, because the function may keep it.
    tiles = np.frombuffer(ffi.buffer(cells, width * height), np.uint8).reshape(height, width).copy()
    return float(ffi.from_handle(user)(ffi.string(name).decode(), tiles))


_CALLBACK = ffi.callback("LsmMetricCallback", _answer, onerror=native.interrupt)


def host_metrics(problem: Handle) -> list[str]:
    """The names that the library asks a host for when it evaluates a level."""
    names: list[str] = []

    def note(name: str, _: object) -> float:
        names.append(name)
        return math.nan

    user = ffi.new_handle(note)
    with Handle("problem", lib.lsm_problem_with_host, problem.value, _CALLBACK, user) as hosted:
        Handle("evaluation", lib.lsm_level_evaluate, hosted, [0], 1, 1, 1).free()
    return names


def callback(functions: dict[str, Metric]) -> tuple[Any, Any]:
    """A callback and its `user`, which must be kept for as long as anything that was given them."""

    def measure(name: str, tiles: NDArray[np.uint8]) -> SupportsFloat:
        if name not in functions:
            raise Error(f'the host metric "{name}" has no function. Give one to `with_host`.')
        value = functions[name](tiles)
        if value is not None and not hasattr(value, "__float__"):
            raise Error(f'the host metric "{name}" came to {value!r:.60}. Return a number, or None.')
        return math.nan if value is None else value

    return _CALLBACK, ffi.new_handle(measure)
