"""The C ABI, declared from its own header, and the conventions for calling it."""

import json
import operator
import os
import re
import sys
import tempfile
import weakref
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, SupportsIndex

import cffi
from numpy.typing import NDArray

PathLike = str | os.PathLike[str]

_FOLDER = Path(__file__).parent
_LIBRARY = {"win32": "levelsmith.dll", "darwin": "liblevelsmith.dylib"}.get(sys.platform, "liblevelsmith.so")
_NOT_DECLARATIONS = r"//.*|#ifdef __cplusplus[\s\S]*?#endif.*|#(?:include|ifndef|endif|define LEVELSMITH_H).*"

ffi: Any = cffi.FFI()
ffi.cdef(re.sub(_NOT_DECLARATIONS, "", (_FOLDER / "levelsmith.h").read_text(encoding="utf-8")))
lib: Any = ffi.dlopen(str(_FOLDER / _LIBRARY))


class Error(Exception):
    """A failure, with the library's message. `status` is one of the header's `LSM_ERROR_*`."""

    def __init__(self, message: str, status: int = lib.LSM_ERROR_ARGUMENT) -> None:
        super().__init__(message)
        self.status = status


def last_message() -> str:
    message = ffi.new("char[]", lib.LSM_MESSAGE_CAPACITY)
    lib.lsm_last_error(message, len(message), ffi.NULL)
    return str(ffi.string(message), "utf-8")


def check(status: int) -> int:
    if status < 0:
        raise Error(last_message(), status)
    return status


class Handle:
    """Owns one of the library's objects. `make` is given `arguments`, and then the place for the handle."""

    def __init__(self, kind: str, make: Callable[..., int], *arguments: object) -> None:
        self._place = ffi.new(f"Lsm{kind.title().replace('_', '')} *")
        self.status = check(make(*arguments, self._place))
        self.value = self._place[0]
        self.free = weakref.finalize(self, getattr(lib, f"lsm_{kind}_free"), self.value)

    def __enter__(self) -> Any:
        return self.value

    def __exit__(self, *_: object) -> None:
        self.free()


def read_bytes(
    function: Callable[..., int], *arguments: object, kind: str = "uint8_t", guess: int = 0
) -> bytes:
    """Calls a function that ends in a buffer, its capacity and `needed`: twice, unless `guess` is enough."""
    needed = ffi.new("uint64_t *", guess)
    while True:
        buffer = ffi.new(f"{kind}[]", needed[0])
        status = function(*arguments, buffer, len(buffer), needed)
        if status != lib.LSM_ERROR_BUFFER:
            check(status)
            return bytes(ffi.buffer(buffer, needed[0]))


def read_text(function: Callable[..., int], *arguments: object, guess: int = 4096) -> str:
    return read_bytes(function, *arguments, kind="char", guess=guess)[:-1].decode()


def text(value: PathLike | None) -> Any:
    if value is None:
        return ffi.NULL
    if "\0" in os.fspath(value):
        raise Error(f"{value!r:.60} has a null character. Remove it.")
    return os.fspath(value).encode(errors="surrogateescape")


def as_json(keys: Mapping[str, Any]) -> str:
    """A recipe or options, which need no version here. NumPy's numbers and arrays are welcome."""

    def plain(value: Any) -> Any:
        if not hasattr(value, "tolist"):
            raise Error(f"{value!r:.60} cannot be a setting. Give numbers, text, lists or dicts.")
        return value.tolist()

    return json.dumps({"version": 1, **keys}, default=plain)


def array(kind: str, values: NDArray[Any]) -> tuple[Any, int]:
    """A pointer to a contiguous array, and its length."""
    return ffi.from_buffer(f"{kind}[]", values), values.size


def whole(name: str, value: SupportsIndex, bits: int = 64) -> int:
    if not 0 <= (number := operator.index(value)) < 1 << bits:
        raise Error(f"`{name}` is {number}. Give a whole number from 0 to {(1 << bits) - 1}.")
    return number


def options(kind: str, **fields: Any) -> Any:
    """The library's default options, with the fields that are not None."""
    struct = ffi.new(f"Lsm{kind.title()}Options *")
    check(getattr(lib, f"lsm_{kind}_options_init")(struct, ffi.sizeof(struct[0])))
    for name, value in fields.items():
        if value is not None:
            bits = 8 * ffi.sizeof(dict(ffi.typeof(struct[0]).fields)[name].type)
            setattr(struct, name, value if name == "seconds" else whole(name, value, bits))
    return struct


def is_name(source: object) -> bool:
    """A word such as "zelda" is a built-in name. A `Path`, or text with a dot or a slash, is a file."""
    return isinstance(source, str) and not re.search(r"[./\\{]", source)


def contents(source: PathLike | bytes) -> bytes:
    return source if isinstance(source, bytes) else Path(source).read_bytes()


def write_atomically(path: PathLike, data: bytes) -> None:
    target = Path(path).resolve()
    with tempfile.TemporaryDirectory(dir=target.parent, prefix=".levelsmith-") as folder:
        with (Path(folder) / "draft").open("wb") as draft:
            draft.write(data)
            draft.flush()
            os.fsync(draft.fileno())
        os.replace(draft.name, target)
