"""Roles that learn from a simulation which your program runs."""

import warnings
import weakref
from collections.abc import Iterable, Mapping
from typing import Any, Literal, NamedTuple, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native as native
from ._native import Error, Handle, PathLike, check, ffi, lib

Numbers: TypeAlias = Iterable[int] | NDArray[np.integer[Any]]
Resume: TypeAlias = Literal["no", "new_episodes", "mid_episode"]
Learning: TypeAlias = Literal["scheduled", "on", "frozen"]


class Decisions(NamedTuple):
    """Each array has a row for each agent."""

    discrete: NDArray[np.uint32]
    """The choice in each branch."""
    continuous: NDArray[np.float32]
    """Values from -1 to 1."""
    tickets: NDArray[np.uint64]
    """Numbers by which these decisions can be rewarded later."""


class Closing:
    """Owns a handle that saves as it is freed, so that even one that is only dropped says if that fails."""

    def __init__(self, handle: Handle) -> None:
        self._id = handle.value
        self._close = weakref.finalize(self, lambda: check(handle.free() or 0))

    def close(self) -> None:
        self._close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def poll(function: Any, *role: object) -> dict[str, float]:
    while True:
        try:
            return native.fields(native.read_struct("LsmRoleStatistics", function, *role))
        except Error as error:
            # Each failed write is reported once, and learning goes on.
            if error.status != lib.LSM_ERROR_IO:
                raise
            warnings.warn(str(error), stacklevel=3)


class Scene(Closing):
    """Roles that learn while you call them. `description` is a scene's keys, or its file, text or bytes.

    `folder` keeps the checkpoint, each role's best model and the statistics. `in_step` learns within `decide`
    and not on a worker, so that a run repeats. Close a scene, or use it in a `with`, to save and end it.
    """

    def __init__(
        self,
        description: Mapping[str, Any] | PathLike | bytes,
        folder: PathLike | None = None,
        *,
        in_step: bool = False,
        seed: int = 0,
        threads: int = 0,
        resume: Resume = "no",
    ) -> None:
        way = native.constant("resume", resume)
        options = native.options("scene", in_step=in_step, seed=seed, threads=threads, resume=way)
        handle = Handle(
            "scene", lib.lsm_scene_open, *native.document(description), options, native.text(folder)
        )
        super().__init__(handle)

    def role(self, name: str) -> "Role":
        return Role(self, name)

    def save(self) -> None:
        """Waits for updates under way, then writes the checkpoint and each role's best model."""
        check(lib.lsm_scene_save(self._id))


def _numbers(name: str, values: Numbers) -> tuple[list[int], int]:
    numbers = [native.whole(name, value) for value in values]
    return numbers, len(numbers)


class Role:
    """One policy of a scene. Its agents are named by numbers of your choice, and an array has a row for each.

    Wherever a ticket is left out, the agent's latest decision is meant.
    """

    def __init__(self, scene: Scene, name: str) -> None:
        self.scene, self.name = scene, name
        self._info = native.read_struct("LsmRoleInfo", lib.lsm_scene_find_role, scene._id, native.text(name))
        self._role = scene._id, self._info.role
        self.observation_length: int = self._info.observation_length
        """The values in all of one agent's observations."""

    def decide(self, agents: Numbers, observations: ArrayLike, masks: ArrayLike | None = None) -> Decisions:
        """What the agents do. One that is new, or whose episode is over, starts an episode.

        `masks` is true where a choice is allowed.
        """
        names, count = _numbers("agents", agents)
        discrete = np.empty((count, self._info.discrete_length), np.uint32)
        continuous = np.empty((count, self._info.continuous_length), np.float32)
        tickets = np.empty(count, np.uint64)
        given = *native.each("observations", observations, count), *native.each("masks", masks, count, bool)
        outputs = *native.array("uint32_t", discrete), *native.array("float", continuous)
        check(
            lib.lsm_scene_decide(
                *self._role, names, count, *given, *outputs, native.array("uint64_t", tickets)[0]
            )
        )
        return Decisions(discrete, continuous, tickets)

    def reward(self, agents: Numbers, rewards: ArrayLike, tickets: Numbers | None = None) -> None:
        """Adds a reward for each agent, or the same one for all."""
        names, count = _numbers("agents", agents)
        values = np.asarray(rewards, np.float32)
        amounts, length = native.each("rewards", values if values.ndim else np.full(count, values), count)
        decisions, ticket_count = (ffi.NULL, count) if tickets is None else _numbers("tickets", tickets)
        # The library takes one count for all three arrays.
        for name, given in [("rewards", length), ("tickets", ticket_count)]:
            if given != count:
                raise Error(f"there are {given} {name}. Give one for each of the {count} agents.")
        check(lib.lsm_scene_reward(*self._role, names, count, amounts, decisions))

    def end_episodes(self, agents: Numbers) -> None:
        """Ends episodes in which nothing more can be earned."""
        check(lib.lsm_scene_end_episodes(*self._role, *_numbers("agents", agents)))

    def interrupt_episodes(self, agents: Numbers, observations: ArrayLike | None = None) -> None:
        """Stops episodes that could have gone on from `observations`, or else from each agent's last."""
        names, count = _numbers("agents", agents)
        seen = native.each("observations", observations, count)
        check(lib.lsm_scene_interrupt_episodes(*self._role, names, count, *seen))

    def remove_agents(self, agents: Numbers) -> None:
        """Forgets agents that have left for good. Their decisions are still learnt from."""
        check(lib.lsm_scene_remove_agents(*self._role, *_numbers("agents", agents)))

    def set_learning(self, learning: Learning) -> None:
        check(lib.lsm_scene_set_learning(*self._role, native.constant("learning", learning)))

    def statistics(self) -> dict[str, float]:
        """The fields of `LsmRoleStatistics`. A file that could not be written is a warning here."""
        return poll(lib.lsm_scene_poll, *self._role)

    def to_bytes(self, *, best: bool = False) -> bytes:
        """Its ONNX file, for `Policy`: the latest, or the one with the highest mean return so far."""
        return native.read_bytes(lib.lsm_scene_export, *self._role, best)

    def save(self, path: PathLike, *, best: bool = False) -> None:
        native.write_atomically(path, self.to_bytes(best=best))

    def _agent(self, agent: int) -> tuple[Any, ...]:
        return *self._role, native.whole("agent", agent)

    def auxiliary(self, agent: int) -> NDArray[np.float32]:
        """The auxiliary inputs of an agent's episode, which are drawn at its first decision."""
        return native.read_floats(lib.lsm_scene_get_auxiliary, *self._agent(agent))

    def set_auxiliary(self, agent: int, values: ArrayLike | None) -> None:
        """Gives an agent's later episodes these auxiliary inputs. With None, they are drawn again."""
        check(lib.lsm_scene_set_auxiliary(*self._agent(agent), *native.each("values", values, 1)))

    def signal(self, agent: int, name: str, amount: float = 1, ticket: int = 0) -> float:
        """Reports an amount of a signal, such as a solver's failure, and returns the reward that it earns."""
        return self._credit(lib.lsm_scene_signal, agent, ticket, native.text(name), amount)

    def reward_variety(self, agent: int, transition: ArrayLike, ticket: int = 0) -> float:
        """Rewards a decision for how unlike the role's recent transitions this one is, and returns that."""
        return self._credit(
            lib.lsm_scene_reward_variety, agent, ticket, *native.each("values", transition, 1)
        )

    def wants_ghost(self) -> bool:
        """Whether to send the solver again, from rest, over the piece that it has just passed."""
        return bool(native.read_value("uint32_t", lib.lsm_scene_wants_ghost, *self._role))

    def report_ghost(self, agent: int, has_passed: bool, ticket: int = 0) -> float:
        """Says how that ghost fared, and returns the reward that it earns."""
        return self._credit(lib.lsm_scene_report_ghost, agent, ticket, bool(has_passed))

    def _credit(self, function: Any, agent: int, ticket: int, *values: object) -> float:
        given = *self._agent(agent), *values, native.whole("ticket", ticket)
        return float(native.read_value("float", function, *given))
