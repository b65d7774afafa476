"""The dungeon: its generator's speed beside mazelib's, and its solvers on unseen levels."""

import json
import statistics
import tempfile
import time
from pathlib import Path

import command
from mazelib.generate.Kruskal import Kruskal

import levelsmith

LEVELS, PEER_LEVELS, ROUNDS = 100_000, 1000, 5
# The sets that solvers train on come from 64-bit seeds drawn at random.
UNSEEN = ["--count", 1000, "--seed", 1_000_000, "--format", "json"]


def speeds(difficulty: float) -> tuple[float, float]:
    generator, peer, start = (
        levelsmith.Generator("dungeon", difficulty=difficulty),
        Kruskal(7, 7),
        time.perf_counter(),
    )
    generator.generate_batch(0, LEVELS, threads=1)
    middle = time.perf_counter()
    for _ in range(PEER_LEVELS):
        peer.generate()
    return LEVELS / (middle - start), PEER_LEVELS / (time.perf_counter() - middle)


def row(name: str, *solver: object) -> str:
    tests = [
        json.loads(command.output("playtest", "dungeon", *UNSEEN, *solver, f"--set=difficulty={it}"))
        for it in (0, 0.5, 1)
    ]
    rates = ", ".join(f"{100 * test['success_rate']:.1f}" for test in tests)
    return f"| {name} | {rates} | {tests[1]['steps'] or 0:.0f} | {tests[1]['score']:.0f} |"


def main() -> None:
    print("| Difficulty | Levels/s | mazelib's bare mazes/s | Ratio |\n|---|---|---|---|")
    for difficulty in (0, 0.5, 1):
        ours, peer = map(statistics.median, zip(*(speeds(difficulty) for _ in range(ROUNDS)), strict=True))
        print(f"| {difficulty} | {ours:,.0f} | {peer:,.0f} | {ours / peer:.0f}x |")
    print("\n| Solver | Finished at 0, 0.5 and 1, % | Steps | Score |\n|---|---|---|---|")
    print(row("Random", "--solver=random"), row("Scripted", "--solver=scripted"), row("Built in"), sep="\n")
    with tempfile.TemporaryDirectory() as folder:
        for paths in ("true", "false"):
            for algorithm in ("ppo", "dqn", "reinforce"):
                model = Path(folder, f"{algorithm}-{paths}.onnx")
                cost = command.train(
                    "dungeon", model, "--seed=1", f"--with=algorithm={algorithm}", f"--with=paths={paths}"
                )
                print(row(f"{algorithm}, paths {paths}, {cost.seconds:.0f} s", "--solver", model), flush=True)


if __name__ == "__main__":
    main()
