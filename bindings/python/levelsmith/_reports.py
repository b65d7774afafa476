"""Judging a generator, and the papers' studies."""

from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import Any, TypeAlias

from . import _native as native
from ._generator import Generator
from ._native import Handle, PathLike, check, ffi, lib
from ._spread import dispatching

Watcher: TypeAlias = Callable[[float], object] | None


@dataclass(frozen=True)
class Report:
    data: dict[str, Any]
    """Every table, curve and level."""
    html: str
    """One page that needs no other file."""

    def save(self, path: PathLike) -> None:
        """Writes the page."""
        native.write_atomically(path, self.html.encode())


def _follow(handle: Handle, pause: Callable[[], None], on_progress: Watcher) -> Report:
    done, is_finished, told = ffi.new("float *"), ffi.new("uint32_t *"), None
    with handle as job:
        while not is_finished[0]:
            pause()
            check(lib.lsm_report_poll(job, done, is_finished))
            if on_progress and done[0] != told:
                on_progress(told := done[0])
        return Report(
            native.read_json(lib.lsm_report_get_json, job), native.read_text(lib.lsm_report_get_html, job)
        )


def judge(generator: Generator, *, count: int | None = None, on_progress: Watcher = None) -> Report:
    """Compares a generator with search and chance on `count` levels, as `levelsmith judge` does.

    `on_progress` gets the share that is done.
    """
    options = native.options("report", count=count)
    with dispatching(None, bool(generator.problem._functions)) as (_, pause):
        return _follow(
            Handle("report", lib.lsm_report_judge, generator._handle.value, options), pause, on_progress
        )


def study(
    name: str,
    *,
    seconds: float | None = None,
    count: int | None = None,
    threads: int = 0,
    on_progress: Watcher = None,
    executor: Executor | None = None,
) -> Report:
    """Runs a study as `levelsmith study` does. `on_progress` gets the share that is done.

    With `executor`, its training runs are done there.
    """
    with dispatching(executor) as (dispatch, pause):
        options = native.options("report", seconds=seconds, count=count, threads=threads, dispatch=dispatch)
        return _follow(Handle("report", lib.lsm_report_study, native.text(name), options), pause, on_progress)
