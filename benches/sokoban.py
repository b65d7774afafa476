"""The solver on published collections, within its default budget. LEVELSMITH_DATA names their folder."""

import json
import os
import time
from collections import Counter
from pathlib import Path

import command

DATA = Path(os.environ.get("LEVELSMITH_DATA", "../shared/data"))

print("| Collection | Results | Seconds |\n|---|---|---|")
for file in ["microban/microban1.xsb", "boxoban/unfiltered-test-000.txt"]:
    start = time.perf_counter()
    lines = command.output("evaluate", "examples/puzzles.json", DATA / file, "--format=jsonl", "--details")
    results = Counter(
        json.loads(line)["evidence"]["moves"].get("reason", "solved") for line in lines.splitlines()
    )
    print(f"| {file} | {dict(results)} | {time.perf_counter() - start:.1f} |")
