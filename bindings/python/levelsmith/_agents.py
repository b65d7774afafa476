"""The agent loop, which keeps a scene's decision periods, limits and modes for you."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native as native
from ._native import Error, Handle, PathLike, check, ffi, lib
from ._policy import Actions, Policy
from ._scene import Closing, Learning, Resume, poll


class AgentLoop(Closing):
    """Says which agents are to reset, observe and act, and decides for them. Roles start in human mode.

    `description` is a scene's keys, and `rules` are names such as "act_once". The rest is as for `Scene`.
    """

    def __init__(
        self,
        description: Mapping[str, Any],
        folder: PathLike | None = None,
        *,
        rules: Iterable[str] = (),
        in_step: bool = False,
        seed: int = 0,
        threads: int = 0,
        resume: Resume = "no",
    ) -> None:
        if not isinstance(description, Mapping):
            raise Error("an agent loop's description is a dict of a scene's keys. Read its file into one.")
        bits, way = sum({native.constant("rule", rule) for rule in rules}), native.constant("resume", resume)
        options = native.options("scene", in_step=in_step, seed=seed, threads=threads, resume=way)
        given = *native.document(description), bits, options, native.text(folder)
        super().__init__(Handle("agents", lib.lsm_agents_open, *given))
        self._widths = {
            name: (
                len(role.get("branches", ())),
                int(role.get("continuous", 0)),
                len(role.get("auxiliary", ())),
            )
            for name, role in description["roles"].items()
        }
        self._roles: dict[int, str] = {}

    def _role(self, name: str) -> tuple[Any, int]:
        if name not in self._widths:
            raise Error(f'there is no role "{name}". Use one of: {", ".join(self._widths)}.')
        return self._id, list(self._widths).index(name)

    def set_mode(self, role: str, mode: Literal["human", "train", "infer"]) -> None:
        """It holds from the next step on."""
        check(lib.lsm_agents_set_mode(*self._role(role), native.constant("mode", mode)))

    def set_learning(self, role: str, learning: Learning) -> None:
        check(lib.lsm_agents_set_learning(*self._role(role), native.constant("learning", learning)))

    def set_policy(self, role: str, policy: Policy | None) -> None:
        """What a role infers with. With None, it uses the latest that it has learnt."""
        check(lib.lsm_agents_set_policy(*self._role(role), policy._handle.value if policy else [0]))

    def add(self, role: str) -> "Agent":
        """A new agent, whose first episode begins in the next step."""
        number = native.read_value("uint64_t", lib.lsm_agents_add, *self._role(role))
        self._roles[number] = role
        return Agent(self, role, number)

    def step(self) -> Iterator[tuple[str, "Agent"]]:
        """Runs one step as you iterate. It gives each task with its agent.

        A task is "begin", "observe", "mask", "choose", "act", "repeat" or "ended".
        """
        task, number = ffi.new("uint32_t *"), ffi.new("uint64_t *")
        check(lib.lsm_agents_start_step(self._id))
        while True:
            check(lib.lsm_agents_next_task(self._id, task, number))
            if task[0] == lib.LSM_TASK_NONE:
                return
            yield native.words("task")[task[0]], Agent(self, self._roles[number[0]], number[0])

    def statistics(self, role: str) -> dict[str, float]:
        """As `Role.statistics`."""
        return poll(lib.lsm_agents_poll, *self._role(role))

    def to_bytes(self, role: str, *, best: bool = False) -> bytes:
        """As `Role.to_bytes`."""
        return native.read_bytes(lib.lsm_agents_export, *self._role(role), best)

    def save(self) -> None:
        """As `Scene.save`."""
        check(lib.lsm_agents_save(self._id))


@dataclass(frozen=True)
class Agent:
    """One agent of a loop, which can be a key to your own state. A ticket of 0 means its latest decision."""

    loop: AgentLoop
    role: str
    number: int

    def _call(self, function: Any, *arguments: object) -> None:
        check(function(self.loop._id, self.number, *arguments))

    def set_timing(self, *, period: int = 1, limit: int = 0, is_paused: bool = False) -> None:
        """`period` is the steps between decisions, 0 for only on request. `limit` interrupts episodes."""
        steps = native.whole("period", period, 32), native.whole("limit", limit, 32)
        self._call(lib.lsm_agents_set_timing, *steps, bool(is_paused))

    def request_decision(self) -> None:
        self._call(lib.lsm_agents_request_decision)

    def observe(self, values: ArrayLike) -> None:
        """Answers "observe", or gives the last observation before an interruption."""
        self._call(lib.lsm_agents_observe, *native.each("values", values, 1))

    def mask(self, allowed: ArrayLike) -> None:
        """Answers "mask", with a flag for every choice of every branch."""
        self._call(lib.lsm_agents_mask, *native.each("flags", allowed, 1, bool))

    def _decision(self) -> tuple[NDArray[np.uint32], NDArray[np.float32], NDArray[np.float32]]:
        branches, values, inputs = self.loop._widths[self.role]
        parts = np.zeros(branches, np.uint32), np.zeros(values, np.float32), np.zeros(inputs, np.float32)
        floats = *native.array("float", parts[1]), *native.array("float", parts[2])
        self._call(lib.lsm_agents_get_action, *native.array("uint32_t", parts[0]), *floats)
        return parts

    @property
    def action(self) -> Actions:
        """Its row of the latest actions. In human mode the action is yours, and this is zeros."""
        memory = native.read_floats(lib.lsm_agents_get_memory, self.loop._id, self.number)
        return Actions(*self._decision()[:2], memory)

    @property
    def auxiliary(self) -> NDArray[np.float32]:
        """The auxiliary inputs that its latest action was decided with."""
        return self._decision()[2]

    def set_auxiliary(self, values: ArrayLike | None) -> None:
        """With None, training draws them and other modes use zeros."""
        self._call(lib.lsm_agents_set_auxiliary, *native.each("values", values, 1))

    def info(self) -> dict[str, Any]:
        """The fields of `LsmAgentInfo`, such as `steps`, `episode_return`, `ticket` and `wants_ghost`."""
        return native.fields(
            native.read_struct("LsmAgentInfo", lib.lsm_agents_get_info, self.loop._id, self.number)
        )

    def reward(self, reward: float, ticket: int = 0) -> None:
        self._call(lib.lsm_agents_reward, float(reward), native.whole("ticket", ticket))

    def signal(self, name: str, amount: float = 1, ticket: int = 0) -> None:
        """As `Role.signal`. Outside training it does nothing, like the next two."""
        self._call(lib.lsm_agents_signal, native.text(name), float(amount), native.whole("ticket", ticket))

    def reward_variety(self, transition: ArrayLike, ticket: int = 0) -> None:
        self._call(
            lib.lsm_agents_reward_variety,
            *native.each("values", transition, 1),
            native.whole("ticket", ticket),
        )

    def report_ghost(self, has_passed: bool, ticket: int = 0) -> None:
        self._call(lib.lsm_agents_report_ghost, bool(has_passed), native.whole("ticket", ticket))

    def end_episode(self) -> None:
        """Ends an episode in which nothing more can be earned. The next step begins another."""
        self._call(lib.lsm_agents_end_episode)

    def interrupt_episode(self) -> None:
        """Stops an episode that could have gone on, from what `observe` was just given if it was."""
        self._call(lib.lsm_agents_interrupt_episode)

    def remove(self) -> None:
        """Takes it out of the loop. Its decisions are still learnt from."""
        self._call(lib.lsm_agents_remove)
        self.loop._roles.pop(self.number, None)
