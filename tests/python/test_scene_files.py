"""What a scene writes, read by TensorBoard's own reader, the csv module and ONNX's tools."""

import csv
import ctypes
import json

import numpy as np
import onnx
import onnxruntime
import pytest
from tensorboard.backend.event_processing.event_accumulator import EventAccumulator

ROLE = {"observations": {"sign": 2}, "continuous": 1, "learning": {"update_every": 256}}
SEEN = np.random.default_rng(0).normal(300, 50, (32, 2)).astype(np.float32)
U64 = ctypes.c_uint64


@pytest.fixture(scope="module")
def library():
    return ctypes.CDLL("target/release/liblevelsmith.so")


@pytest.fixture(scope="module")
def folder(library, tmp_path_factory):
    folder, scene = tmp_path_factory.mktemp("scene"), U64()
    text = json.dumps({"version": 1, "roles": {"pilot": ROLE}}).encode()
    in_step = (ctypes.c_uint32 * 2)(8, 1)
    assert library.lsm_scene_open(text, U64(len(text)), in_step, bytes(folder), ctypes.byref(scene)) == 0
    agents, values = np.arange(32, dtype=np.uint64).ctypes, np.zeros(32, np.float32)
    for _ in range(800):
        outputs = (None, U64(0), values.ctypes, U64(32), None)
        assert (
            library.lsm_scene_decide(scene, 0, agents, 32, SEEN.ctypes, U64(64), None, U64(0), *outputs) == 0
        )
        rewards = -abs(values - (SEEN[:, 0] - 300) / 200)
        assert library.lsm_scene_reward(scene, 0, agents, 32, rewards.ctypes, None) == 0
        assert library.lsm_scene_end_episodes(scene, 0, agents, 32) == 0
    assert library.lsm_scene_free(scene) == 0
    return folder


def test_tensorboard_and_the_table_show_the_same_rising_return(folder):
    events = EventAccumulator(str(folder)).Reload()
    rows = list(csv.DictReader((folder / "statistics.csv").read_text().splitlines()))
    assert len(rows) == 99
    for name in ("mean_return", "entropy", "updates", "dropped"):
        scalars = events.Scalars(f"pilot/{name}")
        assert [it.step for it in scalars] == [int(row["decisions"]) for row in rows]
        assert [it.value for it in scalars] == pytest.approx([float(row[name]) for row in rows])
    assert float(rows[-1]["mean_return"]) > float(rows[0]["mean_return"]) + 0.1


def test_a_role_passes_the_checker_and_onnx_runtime_agrees_with_ours(library, levelsmith, folder):
    model, policy = (folder / "pilot.onnx").read_bytes(), U64()
    onnx.checker.check_model(model, full_check=True)
    deterministic, ours = (ctypes.c_uint32 * 2)(8, 1), np.zeros(32, np.float32)
    given = (model, U64(len(model)), None, 0, deterministic, None, None)
    assert library.lsm_policy_load(*given, ctypes.byref(policy)) == 0
    nothing = (None, U64(0)) * 3
    assert library.lsm_policy_act(policy, SEEN.ctypes, U64(64), *nothing, ours.ctypes, U64(32)) == 0
    theirs = onnxruntime.InferenceSession(model).run(None, {"observation": SEEN})[0][:, 0]
    assert ours.std() > 0.05
    assert abs(ours - theirs.clip(-1, 1)).max() < 1e-4
    assert "sign [2]" in levelsmith("inspect", folder / "pilot.onnx").stdout
