"""Trains from nothing on two threads, and has the independent scorer judge the raw levels."""

import json
import sys
import tempfile
from pathlib import Path

import command
import score_levels

# Each problem's seconds of training, and its target yield.
TARGETS = {"binary": (30, 97), "zelda": (60, 97), "tower-defense": (60, 97), "sokoban": (30, 60)}
CONTROLS = {"binary": range(30, 81, 10), "zelda": range(16, 33, 4), "tower-defense": range(50, 91, 10)}


def levels(*arguments: object) -> list[score_levels.Rows]:
    lines = command.output("generate", *arguments, "--format", "jsonl").splitlines()
    return [json.loads(line)["rows"] for line in lines]


def yields(name: str, *arguments: object) -> str:
    """The mean and the least yield over ten rounds of 100 seeds."""
    made = levels(*arguments, "--count", 1000)
    rounds = [score_levels.summary(name, made[at : at + 100])["yield"] for at in range(0, 1000, 100)]
    return f"{sum(rounds) / 10:.1f} ({min(rounds)})"


def on_target(name: str, wanted: int, *arguments: object) -> str:
    """The percentage of 200 levels that are valid, with a path within 10% of `wanted`."""
    scores = map(score_levels.GOALS[name], levels(name, "--count", 200, f"--set=path={wanted}", *arguments))
    return (
        f"{sum(bool(it['valid']) and abs((it['path'] or 0) - wanted) <= wanted / 10 for it in scores) / 2:g}"
    )


def main() -> None:
    seed = sys.argv[1] if len(sys.argv) > 1 else 1
    print("| Problem | Seconds | Raw yield (least) | Target | Peak MB |\n|---|---|---|---|---|")
    for name, (seconds, target) in TARGETS.items():
        with tempfile.TemporaryDirectory() as folder:
            model = Path(folder) / "model.onnx"
            cost = command.train(name, model, "--seconds", seconds, "--seed", seed)
            found = yields(name, model, "--raw")
        print(f"| {name} | {cost.seconds:.0f} | {found} | {target} | {cost.peak_megabytes:.0f} |", flush=True)

    print("\n| Built in | Valid | Raw yield (least) | Search's yield (least) |\n|---|---|---|---|")
    for name, score in score_levels.GOALS.items():
        count = 2000 if name == "sokoban" else 10_000  # The scorer's solver is slow.
        valid = sum(bool(score(rows)["valid"]) for rows in levels(name, "--count", count))
        raw = yields(name, name, "--raw")
        print(
            f"| {name} | {valid} of {count} | {raw} | {yields(name, f'problems/{name}.json')} |", flush=True
        )

    print("\n| Built in | Paths asked for | Raw on target, % | Checked, % |\n|---|---|---|---|")
    for name, values in CONTROLS.items():
        raw, checked = (", ".join(on_target(name, it, *flags) for it in values) for flags in (["--raw"], []))
        print(f"| {name} | {', '.join(map(str, values))} | {raw} | {checked} |", flush=True)


if __name__ == "__main__":
    main()
