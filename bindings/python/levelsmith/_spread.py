"""Handing work to an executor."""

import itertools
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, FIRST_EXCEPTION, Executor, Future, wait
from contextlib import contextmanager
from time import sleep
from typing import Any, TypeVar

from . import _native as native
from ._native import Error, Handle, check, lib

Result = TypeVar("Result")

_POLL_SECONDS = 0.02
# With nothing out, a job is about to hand over its next tasks.
_IDLE_SECONDS = 0.001


def map_all(
    executor: Executor, function: Callable[..., Result], calls: Iterable[tuple[Any, ...]]
) -> list[Result]:
    """The results in order. After a failure or an interrupt, the other calls are cancelled."""
    futures = [executor.submit(function, *arguments) for arguments in calls]
    try:
        for future in wait(futures, return_when=FIRST_EXCEPTION).done:
            future.result()
        return [future.result() for future in futures]
    finally:
        for future in futures:
            future.cancel()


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


def run_task(task: bytes) -> bytes:
    with Handle("outcome", lib.lsm_task_run, task, len(task)) as outcome:
        return native.read_bytes(lib.lsm_outcome_get_bytes, outcome)


@contextmanager
def dispatching(
    executor: Executor | None, is_hosted: bool = False
) -> Iterator[tuple[int, Callable[[], None]]]:
    """Gives the `dispatch` for a job's options, and a function that passes the time between two polls."""
    if executor is None:
        # Host metrics are answered only within a poll, and the job waits for them.
        yield 0, lambda: None if is_hosted else sleep(_POLL_SECONDS)
        return
    out: set[Future[bytes]] = set()

    def serve() -> None:
        while task := native.read_bytes(lib.lsm_dispatch_take, dispatch):
            out.add(executor.submit(run_task, task))
        if not out:
            sleep(_IDLE_SECONDS)
        for future in wait(out, _POLL_SECONDS, FIRST_COMPLETED).done:
            out.remove(future)
            outcome = future.result()
            check(lib.lsm_dispatch_give(dispatch, outcome, len(outcome)))

    with Handle("dispatch", lib.lsm_dispatch_open) as dispatch:
        try:
            yield dispatch.id, serve
        finally:
            for future in out:
                future.cancel()
