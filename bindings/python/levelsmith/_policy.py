"""Policies that act for agents: a scene's roles, and other tools' models."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native as native
from ._library import runtime
from ._native import Error, Handle, PathLike, check, lib


class Actions(NamedTuple):
    """Each array has a row for each agent."""

    discrete: NDArray[np.uint32]
    """The choice in each branch."""
    continuous: NDArray[np.float32]
    memory: NDArray[np.float32]
    """What to pass to the next `act`. Zero an agent's row when its episode starts."""


class Policy:
    """A role's model, or one from ML-Agents, godot_rl or Stable-Baselines3, from its file or bytes.

    Another tool's needs a `backend` of ONNX Runtime, which is chosen as for `Generator.with_backend`.
    `branches` are the choices in each discrete action, which a godot_rl file does not record.
    `deterministic` takes the likeliest action, and `seed` is for sampling otherwise.
    """

    def __init__(
        self,
        model: PathLike | bytes,
        *,
        branches: Sequence[int] = (),
        deterministic: bool = False,
        seed: int = 0,
        backend: str = "builtin",
        fallback: bool = False,
        threads: int = 0,
        library: PathLike | None = None,
    ) -> None:
        data, sizes = native.contents(model), [native.whole("branches", size, 32) for size in branches]
        options = native.options("policy", deterministic=deterministic, seed=seed)
        given = data, len(data), sizes, len(sizes), options, *runtime(backend, fallback, threads, library)
        self._handle = Handle("policy", lib.lsm_policy_load, *given)
        self._info = native.read_struct("LsmPolicyInfo", lib.lsm_policy_get_info, self._handle.value)
        self.backend = native.words("backend")[self._info.backend]
        """The backend in use."""
        self.observation_length: int = self._info.observation_length
        """The values in all of one agent's inputs."""

    def describe(self) -> dict[str, Any]:
        """Its `tool`, `observations`, `branches`, `continuous`, `memory` and `takes_masks`."""
        return dict(native.read_json(lib.lsm_policy_get_json, self._handle.value))

    def act(
        self, observations: ArrayLike, masks: ArrayLike | None = None, memory: ArrayLike | None = None
    ) -> Actions:
        """Decides for each row of `observations`, which has an agent's inputs joined in `describe`'s order.

        `masks` is true where a choice is allowed. With no `memory`, every agent starts an episode.
        """
        info, rows = self._info, np.atleast_2d(np.asarray(observations, np.float32))
        count, width = len(rows), self.observation_length
        if rows.size != count * width:
            raise Error(
                f"the observations have the shape {rows.shape}. Give a row of {width} for each agent."
            )
        # A copy, since the library writes over it.
        kept = np.array(
            np.zeros((count, info.memory_length)) if memory is None else memory, np.float32, order="C"
        )
        discrete = np.empty((count, info.discrete_length), np.uint32)
        continuous = np.empty((count, info.continuous_length), np.float32)
        given = *native.each("observations", rows, count), *native.each("masks", masks, count, bool)
        outputs = *native.array("uint32_t", discrete), *native.array("float", continuous)
        check(lib.lsm_policy_act(self._handle.value, *given, *native.each("memories", kept, count), *outputs))
        return Actions(discrete, continuous, kept.reshape(count, info.memory_length))
