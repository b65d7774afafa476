"""The built-in track generators: their dials, their variety, and the time for one live piece."""

import ctypes
import json
import statistics
import time
from collections import Counter
from pathlib import Path
from typing import Any

import command

GAMES = ["platformer", "racing", "motorbike"]
COUNT = 500
RIDES = 2000
# Far from the seeds that the recipes were tuned on.
UNCHECKED = ["--count", COUNT, "--seed", 1_000_000]
RIDDEN = ["--count", RIDES, "--seed", 1_000_000]
HELD_OUT = Path("target/held-out")
# The range of each value that a generator chooses, for sorting it into thirds.
RANGES = {
    "platformer": {"distance": (5, 10), "angle": (-180, 180), "size": (4, 6), "height": (-2, 2)},
    "racing": {"length": (20, 30), "curve": (-30, 30), "height": (-5, 5)},
    "motorbike": {"gap": (-2, 6), "rise": (-7, 1), "angle": (-90, 90), "size": (3, 11)},
}


def held_out_solver(game: str) -> Path:
    """From a run of its own, so the built-in generator has never met it."""
    solver = HELD_OUT / f"{game}.solver.onnx"
    if not solver.exists():
        (HELD_OUT / "scratch").mkdir(parents=True, exist_ok=True)
        command.train(game, HELD_OUT / f"scratch/{game}.onnx", "--seed", 1, "--with", "tuning=0.01")
        (HELD_OUT / "scratch" / solver.name).rename(solver)
    return solver


def playtest(game: str, *arguments: object) -> Any:
    return json.loads(command.output("playtest", game, *RIDDEN, "--format", "json", *arguments))


def sweep(game: str, control: str, values: list[float], figure: str, *arguments: object) -> str:
    tests = (playtest(game, f"--set={control}={value}", *arguments) for value in values)
    return ", ".join(f"{test[figure]:.3f}" for test in tests)


def openings(game: str, *arguments: object) -> str:
    """The number of different openings of three pieces, and the share of the commonest first piece."""

    def kind(segment: Any) -> tuple[object, ...]:
        shares = ((segment[key] - least) / (most - least) for key, (least, most) in RANGES[game].items())
        return segment.get("shape"), *(min(2, max(0, int(3 * share))) for share in shares)

    lines = command.output("generate", game, *UNCHECKED, "--raw", "--format", "jsonl", *arguments)
    kinds = [tuple(map(kind, json.loads(line)["segments"][:3])) for line in lines.splitlines()]
    commonest = Counter(opening[0] for opening in kinds).most_common(1)[0][1]
    return f"{len(set(kinds))}, {100 * commonest / COUNT:.0f}%"


def piece_microseconds(game: str) -> str:
    """The median, the 99th percentile and the worst of 5,000 calls, with Python's own cost."""
    library = ctypes.CDLL("target/release/liblevelsmith.so")
    generator, session, times = ctypes.c_uint64(), ctypes.c_uint64(), []
    assert library.lsm_track_generator_builtin(game.encode(), ctypes.byref(generator)) == 0
    assert library.lsm_session_start(generator, ctypes.c_uint64(1), ctypes.byref(session)) == 0
    for _ in range(5000):
        start = time.perf_counter()
        status = library.lsm_session_next_piece(session, None)
        times.append(1e6 * (time.perf_counter() - start))
        assert status == 0
    return f"{statistics.median(times):.1f}, {statistics.quantiles(times, n=100)[98]:.0f}, {max(times):.0f}"


def main() -> None:
    difficulties = [0, 0.25, 0.5, 0.75, 1]
    print("| Game | Own solver | Held-out solver | Rules' tracks |\n|---|---|---|---|")
    for game in GAMES:
        own = sweep(game, "difficulty", difficulties, "success_rate")
        other = sweep(game, "difficulty", difficulties, "success_rate", "--solver", held_out_solver(game))
        print(f"| {game} | {own} | {other} | {playtest(game, '--random')['success_rate']:.3f} |")
    print("\n| Control | Figure |\n|---|---|")
    easiest = "--set=difficulty=0"
    print(f"| climb 10, 20 | {sweep('platformer', 'climb', [10, 20], 'success_rate', easiest)} |")
    print(f"| obstacles 3, 6, 9 | {sweep('racing', 'obstacles', [3, 6, 9], 'success_rate', easiest)} |")
    print(f"| air_time 0, 0.5, 1 | {sweep('racing', 'air_time', [0, 0.5, 1], 'air_time')} |")
    print("\n| Game | Openings at 0 | At 0.5 | At 1 | By rule | Microseconds a piece |\n" + "|---" * 6 + "|")
    for game in GAMES:
        learnt = " | ".join(openings(game, f"--set=difficulty={value}") for value in [0, 0.5, 1])
        print(f"| {game} | {learnt} | {openings(game, '--random')} | {piece_microseconds(game)} |")


if __name__ == "__main__":
    main()
