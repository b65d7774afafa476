"""A release's files must open in every later one. Add a folder for a new format; never remake one."""

import json
import shutil
from pathlib import Path

import pytest

import levelsmith as lsm
from levelsmith._native import Handle, check, ffi, lib, options, text


@pytest.fixture(params=sorted(Path("tests/data").glob("release-*")), ids=lambda folder: folder.name)
def stored(request, tmp_path):
    return Path(shutil.copytree(request.param, tmp_path / "stored"))


def test_models_give_what_they_gave(levelsmith, stored):
    for line in (stored / "outputs.jsonl").read_text().splitlines():
        arguments, expected = json.loads(line)
        given = json.loads(levelsmith(*(stored / it if "." in it else it for it in arguments)).stdout)
        assert {key: given[key] for key in expected} == expected


@pytest.mark.parametrize("name", ["ppo", "genetic", "dungeon", "platformer"])
def test_a_run_goes_on_from_its_checkpoint(stored, name):
    seen = []
    resuming = {"out": stored / f"{name}.onnx", "resume": True, "on_progress": seen.append}
    if name == "dungeon":
        lsm.train_solver(**resuming)
    elif name == "platformer":
        lsm.train_tracks(name, **resuming)
    else:
        lsm.train(stored / "problem.json", **resuming)
    # Its own small budget is spent, where a new run would have the default.
    assert seen[-1]["done"] == 1 and 0 < seen[-1]["steps"] < 10_000


def test_a_scene_goes_on_from_its_checkpoint(stored):
    description, resuming = (
        (stored / "scene.json").read_bytes(),
        options("scene", resume=lib.LSM_RESUME_MID_EPISODE),
    )
    with Handle(
        "scene", lib.lsm_scene_open, description, len(description), resuming, text(stored / "scene")
    ) as scene:
        # Only an agent in mid-episode can be rewarded.
        check(lib.lsm_scene_reward(scene, 0, [7], 1, [1.0], ffi.NULL))
        assert lib.lsm_scene_reward(scene, 0, [8], 1, [1.0], ffi.NULL) < 0
