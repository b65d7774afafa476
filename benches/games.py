"""The example games that are not built in: how well a minute's training learns them."""

import json
import tempfile
import time
from pathlib import Path

import command

COUNT = 500


def made(source: object, *flags: str) -> tuple[int, float]:
    """How many levels are valid, and the mean milliseconds for one on one thread."""
    start = time.perf_counter()
    lines = command.output("generate", source, "--count", COUNT, "--threads=1", "--format=jsonl", *flags)
    milliseconds = (time.perf_counter() - start) * 1000 / COUNT
    return sum(json.loads(line)["valid"] for line in lines.splitlines()), milliseconds


def main() -> None:
    print("| Problem | Raw valid | Raw yield | Checked ms: model, search |\n|---|---|---|---|")
    for name in ["cliffs", "duel", "mine"]:
        with tempfile.TemporaryDirectory() as folder:
            problem, model = f"examples/{name}.json", Path(folder) / "model.onnx"
            command.train(problem, model, "--seed", 1)
            trial = json.loads(command.output("inspect", model, "--format=json"))["model"]["training"]
            (raw, _), (_, by_model), (_, by_search) = made(model, "--raw"), made(model), made(problem)
        print(
            f"| {name} | {raw} of {COUNT} | {trial['yield']} | {by_model:.2f}, {by_search:.2f} |", flush=True
        )


if __name__ == "__main__":
    main()
