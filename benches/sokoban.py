"""The solver on the collections in LEVELSMITH_DATA, within its default budget. Each solution is replayed."""

import json
import os
import time
from collections import Counter
from pathlib import Path
from typing import Any

import command

DATA = Path(os.environ.get("LEVELSMITH_DATA", "../shared/data"))
STEPS = {"l": (-1, 0), "r": (1, 0), "u": (0, -1), "d": (0, 1)}


def replays(rows: list[str], moves: str) -> bool:
    def cells(symbols: str) -> set[tuple[int, int]]:
        return {(x, y) for y, row in enumerate(rows) for x, symbol in enumerate(row) if symbol in symbols}

    ((x, y),), crates, floor = cells("@+"), cells("$*"), cells("-@+$*.")
    for dx, dy in (STEPS[move] for move in moves.lower()):
        x, y = x + dx, y + dy
        if (x, y) in crates:
            if (x + dx, y + dy) not in floor - crates:
                return False
            crates ^= {(x, y), (x + dx, y + dy)}
        if (x, y) not in floor:
            return False
    return crates == cells(".*+")


def result(report: Any) -> str:
    found = report["evidence"]["moves"]
    return found.get("reason") or ("solved" if replays(report["rows"], found["moves"]) else "does not replay")


print("| Collection | Results | Seconds |\n|---|---|---|")
for file in ["microban/microban1.xsb", "boxoban/unfiltered-test-000.txt"]:
    start = time.perf_counter()
    lines = command.output("evaluate", "examples/puzzles.json", DATA / file, "--format=jsonl", "--details")
    seconds = time.perf_counter() - start
    print(f"| {file} | {dict(Counter(map(result, map(json.loads, lines.splitlines()))))} | {seconds:.1f} |")
