"""What the library has built in, and the backends that can run a model."""

import os
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from . import _native as native
from ._native import PathLike, lib


@dataclass(frozen=True)
class Game:
    name: str
    kind: str
    content: str
    """What its levels are: "tiles" or "tracks"."""
    trains: tuple[str, ...]
    """What `train` makes of its name: a "generator", a "solver", or both."""


def games() -> dict[str, Game]:
    """Every built-in game, by its name."""
    listed = native.read_json(lib.lsm_library_get_games)
    return {it["name"]: Game(it["name"], it["kind"], it["content"], tuple(it["trains"])) for it in listed}


def recipes() -> list[str]:
    """The presets for training a generator of tile levels."""
    return native.read_text(lib.lsm_library_get_recipes).splitlines()


def backends(library: PathLike | None = None) -> list[str]:
    """Loads ONNX Runtime, and names the built-in backend and each that it was built with."""
    bits = native.read_value("uint32_t", lib.lsm_runtime_get_backends, _onnx_runtime(library))
    return [name for bit, name in native.words("backend").items() if bits >> bit & 1]


def runtime(backend: str, fallback: bool, threads: int, library: PathLike | None) -> tuple[Any, Any]:
    """The options and the `library` of a call that chooses a backend."""
    number = native.constant("backend", backend)
    options = native.options("runtime", backend=number, fallback=fallback, threads=threads)
    return options, _onnx_runtime(library)


def _onnx_runtime(library: PathLike | None) -> Any:
    """Unless one is named, that of the `onnxruntime` package, which is found without importing it."""
    if library is None and not os.environ.get("ORT_DYLIB_PATH"):
        package = find_spec("onnxruntime")
        library = Path(package.origin).parent / "capi" if package and package.origin else None
    return native.text(library)
