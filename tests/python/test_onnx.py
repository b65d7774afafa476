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


def goal_numbers(value, least, most):
    def size(amount):
        return min(math.sqrt(1 + 3 * amount / least) - 1, 2)

    if value < least:
        return [0.5 + size(least - value), 0, 0, 0, 0]
    if value > most:
        return [0, 0.5 + size(value - most), 0, 0, 0]
    return [0, 0, 0, 0, size(value - least)]


def observe(walls, cell):
    """The observation of `binary`, written from docs/formats.md."""
    rows = ["".join(".#"[wall] for wall in row) for row in walls]
    floor, metrics = score_levels.cells(rows, "."), score_levels.binary(rows)
    stranded = floor - max(score_levels.regions(floor), key=len).keys()
    window = [(cell // 14 + dy, cell % 14 + dx) for dy in range(-3, 4) for dx in range(-3, 4)]
    tiles = [
        flag for y, x in window for flag in ([0, walls[y, x]] if 0 <= y < 14 and 0 <= x < 14 else [1, 0])
    ]
    counts = [(walls == tile).sum() == count for tile in range(2) for count in range(4)]
    goals = goal_numbers(metrics["regions"], 1, 1) + goal_numbers(metrics["path"], 28, math.inf)
    return tiles + [it in stranded for it in window] + counts + goals, metrics["valid"]


def test_onnx_runtime_makes_valid_levels_from_the_documented_layout():
    session = onnxruntime.InferenceSession("models/binary.onnx")
    chance = np.random.default_rng(0)
    grids = [(chance.random((14, 14)) < 0.45).astype(int) for _ in range(10)]
    for step in range(2 * 196):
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
