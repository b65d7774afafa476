"""An executor for Ray. It needs the `ray` extra."""

import contextlib
from collections.abc import Callable
from concurrent import futures
from concurrent.futures import Executor, Future, InvalidStateError
from functools import partial
from typing import Any, TypeVar

import ray

from ._native import Error

Result = TypeVar("Result")


def _call(function: Callable[[], Result]) -> Result:
    return function()


class RayExecutor(Executor):
    """Does each call as a task of the Ray cluster that `ray.init` has joined. It starts no cluster itself.

    `options` are those of `ray.remote`. By default a task has one CPU, and is done again up to three times
    if its worker dies. Every worker needs this version of the package.
    """

    def __init__(self, **options: Any) -> None:
        options = {"num_cpus": 1, "max_retries": 3, **options}
        self._remote: Any = ray.remote(**options)(_call)
        self._out: set[Future[Any]] = set()

    def submit(self, function: Callable[..., Result], /, *args: Any, **kwargs: Any) -> Future[Result]:
        if not ray.is_initialized():
            raise Error("Ray is not running here. Call `ray.init` first.")
        task: Any = self._remote.remote(partial(function, *args, **kwargs))
        # Ray's own future cannot stop its task, so this one stays pending, and open to cancelling.
        future: Future[Result] = Future()

        def settle(theirs: Future[Result]) -> None:
            with contextlib.suppress(InvalidStateError):
                if (error := theirs.exception()) is None:
                    future.set_result(theirs.result())
                else:
                    future.set_exception(getattr(error, "cause", None) or error)

        def forget(ours: Future[Result]) -> None:
            self._out.discard(ours)
            if ours.cancelled():
                ours.set_running_or_notify_cancel()
                ray.cancel(task, force=True)

        self._out.add(future)
        future.add_done_callback(forget)
        task.future().add_done_callback(settle)
        return future

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        for future in list(self._out) if cancel_futures else []:
            future.cancel()
        if wait:
            futures.wait(list(self._out))
