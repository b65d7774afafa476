"""The pieces of tracks, and endless tracks that are laid ahead of a player."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _native as native
from ._native import Handle, check, ffi, lib

Point: TypeAlias = tuple[float, float, float]


@dataclass(frozen=True, eq=False)
class Piece:
    """One piece of a track. `y` is up, and `z` is to the right of `x`."""

    shape: str
    """One of "block", "road", "rectangle", "circle", "square" and "ramp"."""
    start: Point
    end: Point
    angle: float
    """In radians: its heading at the end or, for the motorbike, its slope at the start."""
    extent: float
    """Its side, length or diameter."""
    outline: NDArray[np.float32]
    """A row of x, y and z for each corner of a block's top or a platform, or a road's two edges in turn."""


def read_piece(function: Callable[..., int], owner: Any, index: int) -> Piece:
    it = ffi.new("LsmPiece *")
    given = owner, native.whole("index", index, 32), it, ffi.sizeof("LsmPiece")
    check(function(*given, ffi.NULL, 0))
    outline = np.empty((it.outline_length // 3, 3), np.float32)
    check(function(*given, *native.array("float", outline)))
    ends = (it.start_x, it.start_y, it.start_z), (it.end_x, it.end_y, it.end_z)
    return Piece(native.words("shape")[it.shape], *ends, it.angle, it.extent, outline)


@dataclass(frozen=True)
class Player:
    """A runner, a car or a motorbike. Give what your game has. Angles are in radians."""

    position: Point = (0, 0, 0)
    velocity: Point = (0, 0, 0)
    heading: float = 0
    pitch: float = 0
    roll: float = 0
    spin: float = 0
    """How fast the car's heading or the bike's pitch changes."""
    leans_forward: bool = False
    is_grounded: bool = False
    wheels: tuple[Point, Point] = ((0, 0, 0), (0, 0, 0))
    """The x, y and angle of the bike's rear and front wheel, in the built-in physics."""


class LiveTrack:
    """An endless track, from `TrackGenerator.start`.

    With physics of your own, call `next_piece` and `report`; with the game's built-in physics, only `step`.
    """

    def __init__(self, handle: Handle) -> None:
        self._handle = handle

    def _info(self) -> Any:
        return native.read_struct("LsmSessionInfo", lib.lsm_session_get_info, self._handle.value)

    @property
    def piece_count(self) -> int:
        """The pieces so far, with those that open every track."""
        return int(self._info().piece_count)

    @property
    def passed(self) -> int:
        """How many pieces the player in the built-in physics has got past."""
        return int(self._info().passed)

    def piece(self, index: int) -> Piece:
        return read_piece(lib.lsm_session_get_piece, self._handle.value, index)

    def next_piece(self, player: Player) -> Piece:
        """Lays one more piece. Keep about five ahead of the player."""
        it = ffi.new("LsmPlayer *", [ffi.sizeof("LsmPlayer")])
        it.x, it.y, it.z = player.position
        it.velocity_x, it.velocity_y, it.velocity_z = player.velocity
        it.heading, it.pitch, it.roll, it.spin = player.heading, player.pitch, player.roll, player.spin
        it.leans_forward, it.is_grounded = bool(player.leans_forward), bool(player.is_grounded)
        check(lib.lsm_session_next_piece(self._handle.value, it))
        return self.piece(self.piece_count - 1)

    def report(self, has_passed: bool) -> None:
        """Says that the player has passed a piece, or has failed one."""
        check(lib.lsm_session_report(self._handle.value, bool(has_passed)))

    def control(self, name: str) -> float:
        return float(
            native.read_value("double", lib.lsm_session_get_control, self._handle.value, native.text(name))
        )

    def set_control(self, name: str, value: float) -> None:
        """It holds from the next piece on."""
        check(lib.lsm_session_set_control(self._handle.value, native.text(name), float(value)))

    def follow_player(self, follows: bool = True) -> None:
        """Has `difficulty` rise with each piece that is passed, and fall with each failure."""
        check(lib.lsm_session_follow_player(self._handle.value, bool(follows)))

    def step(
        self, throttle: float = 0, steer: float = 0, jump: bool = False, *, by_solver: bool = False
    ) -> str | None:
        """Runs the built-in physics for a thirtieth of a second, and lays pieces as needed.

        Returns None, or a mishap after which the player is back on the track: "fell", "crashed" or "stalled".
        """
        given = [ffi.sizeof("LsmPlayerInput"), throttle, steer, bool(jump), bool(by_solver)]
        inputs = ffi.new("LsmPlayerInput *", given)
        mishap = native.read_value("uint32_t", lib.lsm_session_step, self._handle.value, inputs)
        return native.words("mishap")[mishap] if mishap else None

    def give_up(self) -> None:
        """Puts a player who is stuck back on the track."""
        check(lib.lsm_session_give_up(self._handle.value))

    @property
    def player(self) -> Player:
        """The player in the built-in physics."""
        it = native.read_struct("LsmPlayer", lib.lsm_session_get_player, self._handle.value)
        motion = (it.x, it.y, it.z), (it.velocity_x, it.velocity_y, it.velocity_z)
        angles, flags = (it.heading, it.pitch, it.roll, it.spin), (it.leans_forward != 0, it.is_grounded != 0)
        wheels = (it.rear_x, it.rear_y, it.rear_angle), (it.front_x, it.front_y, it.front_angle)
        return Player(*motion, *angles, *flags, wheels)
