"""The games as Gymnasium environments, which importing this registers. It needs the `gym` extra."""

import math
from collections.abc import Sequence
from typing import Any

import gymnasium
import numpy as np
from gymnasium import spaces
from gymnasium.vector import AutoresetMode, VectorEnv
from gymnasium.vector.utils import batch_space
from numpy.typing import NDArray

from . import _native as native
from ._library import games
from ._native import Error, Handle, PathLike, check, ffi, lib
from ._problem import Problem, picture

GAMES = sorted(games())
_METADATA: dict[str, Any] = {"render_modes": ["ansi", "rgb_array"], "render_fps": 10}
_LARGEST_PICTURE = 4 * 1024 * 1024

Floats = NDArray[np.float32]
Flags = NDArray[np.bool_]


class _Discrete(spaces.Discrete):
    """Its `sample` also takes the booleans of `action_masks`, where Gymnasium's takes only int8."""

    def sample(self, mask: Any = None, probability: Any = None) -> np.int64:
        return super().sample(mask.view(np.int8) if _are_flags(mask) else mask, probability)

    def __reduce__(self) -> tuple[Any, ...]:
        """As Gymnasium's own, so that a saved learner loads without this package."""
        return spaces.Discrete, (self.n,), vars(self)


class _MultiDiscrete(spaces.MultiDiscrete):
    """The same for several branches or games, whose masks Gymnasium takes only as a tuple."""

    def sample(self, mask: Any = None, probability: Any = None) -> NDArray[np.int64]:
        if isinstance(mask, np.ndarray):
            flags = mask.view(np.int8) if _are_flags(mask) else mask
            mask = tuple(np.split(flags.ravel(), np.cumsum(self.nvec)[:-1]))
        return super().sample(mask, probability)

    def __reduce__(self) -> tuple[Any, ...]:
        return spaces.MultiDiscrete, (self.nvec,), vars(self)


def _are_flags(mask: object) -> bool:
    return isinstance(mask, np.ndarray) and mask.dtype == np.bool_


class _Games:
    """Copies of one game in the library, and one copy's spaces."""

    def __init__(
        self, game: Problem | PathLike, count: int, render_mode: str | None, options: dict[str, Any]
    ) -> None:
        if render_mode not in [None, *_METADATA["render_modes"]]:
            raise Error(f"there is no render mode {render_mode!r}. Use ansi or rgb_array.")
        if not (isinstance(game, str) and native.is_name(game)):
            game = (game if isinstance(game, Problem) else Problem(game)).source
        given = native.text(game), native.text(native.as_json(options)), native.whole("num_envs", count, 32)
        self.handle = Handle("environments", lib.lsm_environments_open, *given)
        about = native.read_json(lib.lsm_environments_get_json, self.handle.value)
        self.count, self.render_mode = count, render_mode
        self.dice: np.random.Generator | None = None
        self.seeds: list[int] = []
        self.parts: dict[str, tuple[int, ...]] = {
            name: tuple(it) for name, it in about["observations"].items()
        }
        self.branches: list[int] = about["branches"]
        self.continuous: int = about["continuous"]
        self.width = sum(map(math.prod, self.parts.values()))
        self.observation_space = spaces.Box(-about["bound"], about["bound"], (self.width,), np.float32)
        self.action_space: spaces.Space[Any]
        if self.continuous:
            # One box, since few learners take a mixed space. A branch is then cut evenly from -1 to 1.
            self.action_space = spaces.Box(-1, 1, (self.continuous + len(self.branches),), np.float32)
        elif len(self.branches) == 1:
            self.action_space = _Discrete(self.branches[0])
        else:
            self.action_space = _MultiDiscrete(self.branches)
        self.observe()

    def reset(self, seeds: Sequence[int | None] | None, dice: np.random.Generator) -> Floats:
        """With no seed, a game draws one from `dice` if they are new, or else follows from its last."""
        last = dict(enumerate(self.seeds)) if dice is self.dice else {}
        if seeds is None:
            seeds = [] if last else [None] * self.count

        def draw(index: int) -> int:
            return int((np.random.default_rng(last[index]) if index in last else dice).integers(2**63))

        given = [draw(at) if seed is None else native.whole("seed", seed) for at, seed in enumerate(seeds)]
        check(
            lib.lsm_environments_reset(
                self.handle.value, *native.array("uint64_t", np.array(given, np.uint64))
            )
        )
        self.dice, self.seeds = dice, given or self.seeds
        return self.observe()[0]

    def step(self, actions: Any) -> tuple[Floats, Floats, NDArray[np.uint8]]:
        actions, width = np.asarray(actions), self.continuous + len(self.branches)
        if actions.size != self.count * width:
            raise Error(f"the actions have {actions.size} values. Give {self.count * width}.")
        actions = actions.reshape(self.count, width)
        numbers, choices = actions[:, : self.continuous], actions[:, self.continuous :]
        if self.continuous:
            if np.isnan(choices).any():
                raise Error("an action is NaN. Use numbers from -1 to 1.")
            sizes = np.array(self.branches)
            choices = np.clip((choices + 1) / 2 * sizes, 0, sizes - 1)
        elif choices.dtype.kind not in "biu" or (choices >> 31).any():
            raise Error(f"an action is not in {self.action_space}. Give whole numbers from 0.")
        discrete = native.array("uint32_t", np.ascontiguousarray(choices, np.uint32))
        continuous = native.array("float", np.ascontiguousarray(numbers, np.float32))
        check(lib.lsm_environments_step(self.handle.value, *discrete, *continuous))
        return self.observe()

    def observe(self) -> tuple[Floats, Floats, NDArray[np.uint8]]:
        """New arrays each time, since learners keep them."""
        seen, rewards = np.empty((self.count, self.width), np.float32), np.empty(self.count, np.float32)
        self.masks, states = (
            np.empty((self.count, sum(self.branches)), np.bool_),
            np.empty(self.count, np.uint8),
        )
        outputs = [("float", seen), ("uint8_t", self.masks), ("float", rewards), ("uint8_t", states)]
        check(
            lib.lsm_environments_observe(
                self.handle.value, *(it for output in outputs for it in native.array(*output))
            )
        )
        return seen, rewards, states

    def render(self, index: int) -> Any:
        if self.render_mode == "ansi":
            return native.read_text(lib.lsm_environments_get_text, self.handle.value, index)
        if self.render_mode == "rgb_array":
            width = ffi.new("uint32_t *")
            pixels = native.read_bytes(
                lib.lsm_environments_draw, self.handle.value, index, width, guess=_LARGEST_PICTURE
            )
            return picture(pixels, width[0])
        return None


class GameEnv(gymnasium.Env[Floats, Any]):
    """One game: a built-in name, or a problem whose levels are to be made. `options` are the game's."""

    metadata = _METADATA

    def __init__(self, game: Problem | PathLike, render_mode: str | None = None, **options: Any) -> None:
        self._games, self.render_mode = _Games(game, 1, render_mode, options), render_mode
        self.observation_space, self.action_space = self._games.observation_space, self._games.action_space
        self.parts = self._games.parts
        """The name and the shape of each part of an observation, in order."""

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Floats, dict[str, Any]]:
        super().reset(seed=seed)
        return self._games.reset(None if seed is None else [seed], self.np_random)[0], self._info()

    def _info(self) -> dict[str, Any]:
        return {} if self._games.continuous else {"action_mask": self._games.masks[0].view(np.int8)}

    def step(self, action: Any) -> tuple[Floats, float, bool, bool, dict[str, Any]]:
        seen, rewards, states = self._games.step(action)
        info, state = self._info(), states.item()
        if state:
            info["is_success"] = bool(state & lib.LSM_STEP_SUCCEEDED)
        return (
            seen[0],
            float(rewards[0]),
            bool(state & lib.LSM_STEP_ENDED),
            bool(state & lib.LSM_STEP_INTERRUPTED),
            info,
        )

    def action_masks(self) -> Flags:
        """Whether each discrete choice is worth taking now. Any may be taken.

        These are booleans, to index with and to negate. `info["action_mask"]` has the same as int8.
        """
        masks: Flags = self._games.masks[0]
        return masks

    def render(self) -> Any:
        return self._games.render(0)

    def close(self) -> None:
        self._games.handle.free()


class GameVectorEnv(VectorEnv[Floats, Any, NDArray[Any]]):
    """`num_envs` games that step in one call. A game that is over starts anew at its next step."""

    metadata = _METADATA | {"autoreset_mode": AutoresetMode.NEXT_STEP}

    def __init__(
        self, game: Problem | PathLike, num_envs: int = 1, render_mode: str | None = None, **options: Any
    ) -> None:
        if "max_episode_steps" in options:
            raise Error('the native form has no `max_episode_steps`. Add vectorization_mode="sync".')
        self._games = copies = _Games(game, num_envs, render_mode, options)
        self.num_envs, self.render_mode, self.parts = num_envs, render_mode, copies.parts
        self._everyone = np.ones(num_envs, bool)
        self.single_observation_space, self.single_action_space = (
            copies.observation_space,
            copies.action_space,
        )
        self.observation_space = batch_space(copies.observation_space, num_envs)
        self.action_space = batch_space(copies.action_space, num_envs)
        if isinstance(self.action_space, spaces.MultiDiscrete):
            self.action_space = _MultiDiscrete(self.action_space.nvec)

    def reset(
        self, *, seed: int | Sequence[int | None] | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Floats, dict[str, Any]]:
        """Game `i` gets `seed + i`, or its own from a list."""
        if options:
            raise Error("these games start anew by themselves, and a reset takes no options.")
        if isinstance(seed, int | np.integer):
            super().reset(seed=int(seed))
            seed = range(seed, seed + self.num_envs)
        return self._games.reset(seed, self.np_random), self._info()

    def _info(self) -> dict[str, Any]:
        if self._games.continuous:
            return {}
        return {
            "action_mask": self._games.masks.view(np.int8),
            "_action_mask": self._everyone.copy(),
        }

    def step(self, actions: Any) -> tuple[Floats, Floats, Flags, Flags, dict[str, Any]]:
        seen, rewards, states = self._games.step(actions)
        info = self._info()
        if states.any():
            info |= {"is_success": states & lib.LSM_STEP_SUCCEEDED != 0, "_is_success": states != 0}
        return seen, rewards, states & lib.LSM_STEP_ENDED != 0, states & lib.LSM_STEP_INTERRUPTED != 0, info

    def action_masks(self) -> Flags:
        return self._games.masks

    def render(self) -> tuple[Any, ...] | None:
        return tuple(map(self._games.render, range(self.num_envs))) if self.render_mode else None

    def close_extras(self, **_: Any) -> None:
        # Gymnasium 1.1 also closes one whose constructor raised.
        if hasattr(self, "_games"):
            self._games.handle.free()


for _game in [*GAMES, None]:
    gymnasium.register(
        f"levelsmith/{(_game or 'problem').title().replace('-', '')}-v0",
        entry_point=f"{__name__}:GameEnv",
        vector_entry_point=f"{__name__}:GameVectorEnv",
        kwargs={"game": _game} if _game else {},
    )
