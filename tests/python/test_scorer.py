"""The library and the independent scorer agree, on valid levels and on broken ones."""

import json
import random

import pytest
import score_levels


@pytest.mark.parametrize("name", score_levels.GOALS)
def test_metrics_and_verdicts_agree(levelsmith, tmp_path, name):
    output = levelsmith("generate", name, "--count", 150, "--format", "jsonl").stdout
    levels = [json.loads(line)["rows"] for line in output.splitlines()]
    assert score_levels.summary(name, levels)["valid"] == 150

    tiles = json.loads(levelsmith("inspect", name, "--format", "json").stdout)["tiles"]
    chance = random.Random(0)
    for rows in list(levels) * 3:
        cells = [list(row) for row in rows]
        for _ in range(chance.choice([1, 2, 6])):
            chance.choice(cells)[chance.randrange(len(rows[0]))] = chance.choice(tiles)["symbol"]
        levels.append(["".join(row) for row in cells])
    path = tmp_path / "levels.txt"
    path.write_text("\n\n".join("\n".join(rows) for rows in levels))

    reports = levelsmith("evaluate", name, path, "--format", "jsonl").stdout.splitlines()
    for rows, report in zip(levels, map(json.loads, reports), strict=True):
        found, wanted = report["metrics"] | {"valid": report["valid"]}, score_levels.GOALS[name](rows)
        if name == "tower-defense":
            # The scorer knows only the geometry.
            difficulty, landed = found.pop("difficulty"), found.pop("landed")
            assert (difficulty is None) == (landed is None or landed > 10)
            wanted["valid"] &= difficulty is not None
        assert found == wanted, rows
