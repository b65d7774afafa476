"""Trains from nothing on two threads, and has the independent scorer judge the raw levels."""

import json
import sys
import tempfile
from pathlib import Path

import command
import score_levels

# Each problem's seconds of training, and its target yield.
TARGETS = {"binary": (60, 95), "zelda": (180, 90), "tower-defense": (180, 90)}


def levels(*arguments: object) -> list[score_levels.Rows]:
    lines = command.output("generate", *arguments, "--format", "jsonl").splitlines()
    return [json.loads(line)["rows"] for line in lines]


def yields(name: str, *arguments: object) -> str:
    """The mean and the least yield over ten rounds of 100 seeds."""
    made = levels(*arguments, "--count", 1000)
    rounds = [score_levels.summary(name, made[at : at + 100])["yield"] for at in range(0, 1000, 100)]
    return f"{sum(rounds) / 10:.1f} ({min(rounds)})"


def main() -> None:
    seed = sys.argv[1] if len(sys.argv) > 1 else 1
    print("| Problem | Seconds | Raw yield (least) | Target | Peak MB |\n|---|---|---|---|---|")
    for name, (seconds, target) in TARGETS.items():
        with tempfile.TemporaryDirectory() as folder:
            model = Path(folder) / "model.onnx"
            cost = command.train(name, model, "--seconds", seconds, "--seed", seed)
            found = yields(name, model, "--raw")
        print(f"| {name} | {cost.seconds:.0f} | {found} | {target} | {cost.peak_megabytes:.0f} |", flush=True)

    print("\n| Built in | Valid of 10,000 | Raw yield (least) | Search's yield (least) |\n|---|---|---|---|")
    for name, score in score_levels.GOALS.items():
        valid = sum(bool(score(rows)["valid"]) for rows in levels(name, "--count", 10_000))
        raw = yields(name, name, "--raw") if name in TARGETS else "no model"
        print(f"| {name} | {valid} | {raw} | {yields(name, f'problems/{name}.json')} |", flush=True)


if __name__ == "__main__":
    main()
