"""What the playtests of dungeons and of tracks share."""

import json
from typing import Any

from . import _native as native

# Room for a report's words on each failure, so that the games are not played twice.
_BYTES_A_FAILURE = 100


def playtest(
    function: Any, arguments: tuple[object, ...], count: int, runs: int, seed: int
) -> dict[str, Any]:
    runs, seed = native.whole("runs", runs, 32), native.whole("seed", seed)
    guess = _BYTES_A_FAILURE * (10 + count * min(runs, 40))
    return dict(json.loads(native.read_text(function, *arguments, runs, seed, guess=guess)))
