import json
import os
import re
from pathlib import Path

import pytest
from godot_project import Project


def with_assets(home, settings=""):
    project = Project(home, settings)
    project.add("tests/godot", "tests")
    project.add("models/binary.onnx")
    project.add("models/tracks/racing.onnx")
    project.add("models/tracks/racing.solver.onnx")
    project.add("tests/data/sb3-discrete.onnx")
    project.add("examples/mine.json", "mine.problem.json")
    return project


@pytest.fixture(scope="module")
def addon(tmp_path_factory):
    project = with_assets(tmp_path_factory.mktemp("addon"))
    # The host table names its files by their paths in the repository.
    project.add("tests/hosts", "tests/hosts")
    for path in set(
        re.findall(r'"((?:problems|tests/data)/.*?)"', Path("tests/hosts/table.json").read_text())
    ):
        project.add(path, path)
    project.godot("--import")
    return project


@pytest.fixture(scope="module")
def sample(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("sample"), source="godot-sample")
    project.godot("--import")
    project.add("tests/godot", "tests")
    project.add("tests/data/tower-defense-rounds.txt", "tests/tower-defense-rounds.txt")
    # The sample demands types of its own scripts; tests have none.
    (project.folder / "override.cfg").write_text("[debug]\ngdscript/warnings/untyped_declaration=0\n")
    return project


def suites(folder):
    return sorted(f"{folder}/{path.stem}" for path in Path("tests/godot", folder).glob("*.gd"))


@pytest.mark.parametrize("suite", suites("addon"))
def test_the_addon(addon, suite):
    addon.suite(suite, *(["--fixed-fps", "60"] if suite in ("addon/agents", "addon/hosts") else []))


@pytest.mark.parametrize("suite", suites("sample"))
def test_the_sample(sample, suite):
    sample.suite(suite, "--fixed-fps", "60")


def test_the_dock_trains_and_previews(tmp_path):
    project = with_assets(tmp_path, '[editor_plugins]\nenabled=["res://tests/editor/plugin.cfg"]\n')
    assert "RAN the dock" in project.godot("--editor")


def test_an_exported_game_generates_and_trains(tmp_path, levelsmith):
    project = with_assets(tmp_path, '[application]\nrun/main_scene="res://tests/shipped/main.tscn"\n')
    runtime = Path(os.environ["ORT_DYLIB_PATH"])
    runtime = runtime if runtime.is_file() else next(runtime.glob("libonnxruntime.so*"))
    project.add(runtime, f"addons/levelsmith/bin/linux-x86_64/{runtime.name}")
    output = project.run(project.export(), "--headless", without=["ORT_DYLIB_PATH"])
    assert json.loads(re.search("REPORT (.*)", output)[1]) == {
        "is_release": True,
        "rows": json.loads(levelsmith("generate", "binary", "--seed", 7, "--format", "jsonl").stdout)["rows"],
        "backend": "cpu",
        "trained": True,
        "has_dock": False,
    }


def test_the_exported_sample_starts(tmp_path):
    project = Project(tmp_path, source="godot-sample")
    assert "Godot Engine" in project.run(project.export(), "--headless", "--quit-after", "10")


def test_the_examples_of_the_manual_run(tmp_path):
    project = with_assets(tmp_path)
    project.add("models/binary.onnx", "mine.onnx")
    examples = re.findall(r"```gdscript\n(.*?)```", Path("docs/godot.md").read_text(), re.DOTALL)
    for number, example in enumerate(examples):
        (project.folder / f"example{number}.gd").write_text(example)
    project.suite("manual", "--fixed-fps", "60")
