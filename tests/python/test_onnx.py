"""Models are plain ONNX: they pass its checker, and another runtime can make levels with them."""

import math
from pathlib import Path

import numpy as np
import onnx
import onnxruntime
import pytest
import score_levels

onnxruntime.disable_telemetry_events()


@pytest.mark.parametrize("path", sorted(Path("models").glob("*.onnx")), ids=str)
def test_a_model_passes_the_checker_and_survives_being_saved_again(levelsmith, tmp_path, path):
    model = onnx.load(path)
    onnx.checker.check_model(model, full_check=True)
    assert model.opset_import[0].version <= 15
    assert model.graph.input[0].type.tensor_type.shape.dim[0].dim_param == "batch"
    onnx.save(onnx.shape_inference.infer_shapes(model), tmp_path / "again.onnx")
    assert levelsmith("generate", tmp_path / "again.onnx").stdout == levelsmith("generate", path).stdout


@pytest.mark.parametrize("editor", ["narrow", "wide"])
def test_a_convolutional_model_passes_the_checker(levelsmith, tmp_path, editor):
    keys = [f"editor={editor}", "network=convolutional", "algorithm=genetic", "population=2", "episodes=1"]
    path = tmp_path / "model.onnx"
    levelsmith("train", "binary", "--out", path, "--generations", 1, *(f"--with={key}" for key in keys))
    onnx.checker.check_model(onnx.load(path), full_check=True)
    assert "Conv" in [node.op_type for node in onnx.load(path).graph.node]


def goal_numbers(value, least, most):
    def size(amount):
        return min(math.sqrt(1 + 3 * amount / least) - 1, 2)

    if value < least:
        return [0.5 + size(least - value), 0, 0, 0, 0]
    if value > most:
        return [0, 0.5 + size(value - most), 0, 0, 0]
    return [0, 0, 0, 0, size(value - least)]


def squash(amount):
    return amount / (abs(amount) + 4)


def connectivity(floor, regions, cell):
    """The route's cells, and the numbers about one cell."""
    largest = max(regions, key=len)
    first = min(largest, key=lambda it: (-largest[it], it))
    fields = [score_levels.distances(first, floor)]
    fields.append(score_levels.distances(min(fields[0], key=lambda it: (-fields[0][it], it)), floor))
    length = max(fields[0].values())
    route = {it for it in largest if fields[0][it] + fields[1][it] == length}

    sides = [near for near in score_levels.around(cell) if near in floor]
    touched = sum(any(near in region for near in sides) for region in regions)
    is_cut = cell in floor and len(list(score_levels.regions(floor - {cell}))) > len(regions)
    numbers = [is_cut, touched == 0, touched > 1, len(sides) == 1, len(sides) > touched, cell in floor]
    steps = [min([it.get(cell, math.inf)] + [it.get(near, math.inf) + 1 for near in sides]) for it in fields]
    if math.inf in steps:
        return route, numbers + [1, 0, 1, 0] + [0] * 6
    detour, beyond = sum(steps) - length, max(steps) - length
    is_needed = cell in route and sum(fields[0][it] == steps[0] for it in route) == 1
    numbers += [0, min(steps[0] / 28, 2), 0, min(steps[1] / 28, 2)]
    return route, numbers + [detour < 0, detour == 0, is_needed, beyond > 0, squash(detour), squash(beyond)]


def observe(walls, index):
    """The observation of `binary`, written from docs/formats.md."""
    rows = ["".join(".#"[wall] for wall in row) for row in walls]
    floor, metrics, cell = score_levels.cells(rows, "."), score_levels.binary(rows), divmod(index, 14)
    regions = list(score_levels.regions(floor))
    stranded = floor - max(regions, key=len).keys()
    route, numbers = connectivity(floor, regions, cell)
    window = []
    for y, x in [(cell[0] + dy, cell[1] + dx) for dy in range(-2, 3) for dx in range(-2, 3)]:
        is_inside = 0 <= y < 14 and 0 <= x < 14
        window += [0, walls[y, x], (y, x) in stranded, (y, x) in route] if is_inside else [1, 0, 0, 0]
    counts = [(walls == tile).sum() == count for tile in range(2) for count in range(4)]
    goals = goal_numbers(metrics["regions"], 1, 1) + [0, 0] + goal_numbers(metrics["path"], 28, math.inf)
    return window + counts + numbers + goals + [0, 0, 0], metrics["valid"]


def test_onnx_runtime_makes_valid_levels_from_the_documented_layout():
    session = onnxruntime.InferenceSession("models/binary.onnx")
    chance = np.random.default_rng(0)
    grids = [(chance.random((14, 14)) < 0.45).astype(int) for _ in range(10)]
    for step in range(4 * 196):
        looks = [(walls, *observe(walls, step % 196)) for walls in grids]
        grids = [walls for walls, _, is_valid in looks if not is_valid]
        if not grids:
            break
        batch = np.array([numbers for _, numbers, is_valid in looks if not is_valid], np.float32)
        for walls, logits in zip(grids, session.run(None, {"observation": batch})[0], strict=True):
            other = 1 - walls.flat[step % 196]
            if logits[1 + other] > logits[0]:
                walls.flat[step % 196] = other
    assert step > 50
    assert not grids
