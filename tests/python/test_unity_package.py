"""The files that only Unity reads: they must at least agree with each other and with the code."""

import json
import re
import runpy
import tomllib
from pathlib import Path

import pytest

METAS = runpy.run_path("scripts/unity_metas.py")
PACKAGE, ASSETS = METAS["PACKAGE"], METAS["ASSETS"]
PROJECT = ASSETS.parent
TEMPLATES = PACKAGE / "Plugins~"
SEEN = [*METAS["entries"](PACKAGE), *METAS["entries"](ASSETS)]
SCENES = [path for path in SEEN if path.suffix == ".unity"]


def guid(meta: Path) -> str:
    match = re.match(r"fileFormatVersion: 2\nguid: ([0-9a-f]{32})\n", meta.read_text())
    assert match, meta
    return match[1]


def assets_by_guid() -> dict[str, Path]:
    return {guid(path): path.with_suffix("") for path in SEEN if path.suffix == ".meta"}


def serialised_fields(script: Path) -> set[str]:
    """Those of its class, and of any class of ours that it derives from."""
    text = script.read_text()
    fields = set(re.findall(r"\[SerializeField[^\]]*\] (?:internal )?\S+ (\w+)", text))
    base = re.findall(rf"class {script.stem} : (\w+)", text)[0]
    return fields.union(*(serialised_fields(path) for path in SEEN if path.name == f"{base}.cs"))


def test_files_and_metas_come_in_pairs():
    assets = {path for path in SEEN if path.suffix != ".meta"}
    assert set(assets_by_guid().values()) == assets, "Run scripts/unity_metas.py."
    for asset in assets:
        assert ("folderAsset: yes" in Path(f"{asset}.meta").read_text()) == asset.is_dir()
        # Git keeps no empty folder, so its .meta would be left alone in a fresh clone.
        assert asset.is_file() or any(asset.iterdir())


def test_guids_are_unique():
    guids = [guid(path) for path in [*SEEN, *TEMPLATES.rglob("*")] if path.suffix == ".meta"]
    assert len(guids) == len(set(guids)) > 100


def test_a_component_is_in_a_file_of_its_name():
    bases = "MonoBehaviour|ScriptableObject|ScriptedImporter|Editor|EditorWindow|AgentBehaviour|PaintedScene"
    scripts = [path for path in SEEN if path.suffix == ".cs"]
    found = [
        (name, it) for it in scripts for name in re.findall(rf"class (\w+) : (?:{bases})\b", it.read_text())
    ]
    assert len(found) > 10
    assert [name for name, _ in found] == [script.stem for _, script in found]


@pytest.mark.parametrize("scene", SCENES, ids=lambda scene: scene.stem)
def test_a_scene_refers_to_real_objects_scripts_and_fields(scene):
    text, assets = scene.read_text(), assets_by_guid()
    anchors = re.findall(r"^--- !u!\d+ &(\d+)$", text, re.M)
    assert len(anchors) == len(set(anchors))
    assert set(re.findall(r"\{fileID: (\d+)\}", text)) <= {"0", *anchors}
    assert set(re.findall(r"guid: (\w+)", text)) <= assets.keys()
    behaviours = [part for part in text.split("--- ") if part.startswith("!u!114 ")]
    assert behaviours
    for part in behaviours:
        script = assets[re.findall(r"m_Script: .*guid: (\w+)", part)[0]]
        assert set(re.findall(r"^  (?!m_)(\w+):", part, re.M)) == serialised_fields(script)


def test_the_buttons_lead_round_all_scenes():
    links = {scene.stem: re.findall(r"otherScene: (\w+)", scene.read_text())[0] for scene in SCENES}
    visited = ["Defense"]
    for _ in links:
        visited.append(links[visited[-1]])
    assert sorted(visited[1:]) == sorted(links)


def test_the_training_scene_sets_every_field_of_its_role():
    settings = (PACKAGE / "Runtime/Unity/RoleSettings.cs").read_text()
    role = (ASSETS / "Scenes/Training.unity").read_text().split("  roles:\n")[1]
    assert re.findall(r"^  [ -] (\w+):", role.split("\n--- ")[0], re.M) == re.findall(
        r"public \S+ (\w+) =", settings
    )


def test_every_scene_is_in_the_build():
    settings = (PROJECT / "ProjectSettings/EditorBuildSettings.asset").read_text()
    listed = {key: PROJECT / path for path, key in re.findall(r"path: (.*)\n +guid: (\w+)", settings)}
    assert listed == {key: path for key, path in assets_by_guid().items() if path in SCENES}


def test_the_sample_uses_this_package():
    package = json.loads((PACKAGE / "package.json").read_text())
    wanted = json.loads((PROJECT / "Packages/manifest.json").read_text())["dependencies"]
    assert (PROJECT / "Packages" / wanted[package["name"]].removeprefix("file:")).resolve() == PACKAGE
    assert package["unity"] + "." in (PROJECT / "ProjectSettings/ProjectVersion.txt").read_text()
    assert (
        package["version"] == tomllib.loads(Path("Cargo.toml").read_text())["workspace"]["package"]["version"]
    )


def test_assemblies_refer_to_each_other_as_in_the_compile_check():
    found = {path.stem: json.loads(path.read_text()) for path in SEEN if path.suffix == ".asmdef"}
    assert {it["name"]: it["references"] for it in found.values()} == {
        "Levelsmith.Core": [],
        "Levelsmith.Unity": ["Levelsmith.Core"],
        "Levelsmith.Editor": ["Levelsmith.Core", "Levelsmith.Unity"],
    }
    assert found["Levelsmith.Core"]["noEngineReferences"]
    assert found["Levelsmith.Editor"]["includePlatforms"] == ["Editor"]


@pytest.mark.parametrize(
    ("library", "player", "cpu", "editor"),
    [
        ("linux-x86_64/liblevelsmith.so", "Linux64", "x86_64", "Linux"),
        ("windows-x86_64/levelsmith.dll", "Win64", "x86_64", "Windows"),
        ("macos/liblevelsmith.dylib", "OSXUniversal", "AnyCPU", "OSX"),
        ("android-arm64/liblevelsmith.so", "Android", "ARM64", None),
    ],
)
def test_a_plugin_is_for_one_platform_only(library, player, cpu, editor):
    """Two plug-ins of one name on one platform would stop a build."""
    entries = (TEMPLATES / f"{library}.meta").read_text().split("- first:")[1:]
    enabled = {it.split()[1]: dict(re.findall(r"(\w+): (\w+)", it)) for it in entries if "enabled: 1" in it}
    assert {name: settings["CPU"] for name, settings in enabled.items()} == {
        name: cpu for name in [player, *(["Editor"] if editor else [])]
    }
    assert enabled.get("Editor", {}).get("OS") == editor
    assert "folderAsset: yes" in (TEMPLATES / f"{Path(library).parent}.meta").read_text()
