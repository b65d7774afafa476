"""Handing work to an executor."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, FIRST_EXCEPTION, Executor, Future, wait
from contextlib import contextmanager
from time import sleep
from typing import Any, TypeVar

from . import _native as native
from ._native import Handle, check, lib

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


def run_task(task: bytes) -> bytes:
    with Handle("outcome", lib.lsm_task_run, task, len(task)) as outcome:
        return native.read_bytes(lib.lsm_outcome_get_bytes, outcome)


@contextmanager
def dispatching(executor: Executor | None) -> Iterator[tuple[int, Callable[[], None]]]:
    """Gives the `dispatch` for a job's options, and a function that passes the time between two polls."""
    if executor is None:
        yield 0, lambda: sleep(_POLL_SECONDS)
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
