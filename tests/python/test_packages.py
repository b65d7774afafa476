"""Installs each archive outside the checkout. All must give the level that the command gives."""

import json
import os
import re
import runpy
import shutil
import subprocess
import sys
import tarfile
import tomllib
from pathlib import Path

import pytest
from godot_project import Project

# Written against a release, and never to be changed.
PROGRAMS = Path("tests/data/release-0.1/programs").resolve()
PYTHON_PROGRAM = (PROGRAMS / "game.py").read_text()
LIBRARY = Path("target/release/liblevelsmith.so").absolute()
# Stands in for cargo, so that the crates are not compiled again. The real one plans the build that it is
# asked for, in pip's own clone, and the library that is already built is then named as the result.
CARGO = """#!/bin/sh -e
case " $* " in *" --message-format=json"*) ;; *) exit 1 ;; esac
RUSTC_BOOTSTRAP=1 "{cargo}" "$@" --unit-graph -Zunstable-options >"{folder}/plan.json"
echo '{{"reason": "compiler-artifact", "filenames": ["/built/libserde_derive.so"]}}'
echo '{{"reason": "compiler-artifact", "filenames": ["{library}"]}}'
echo '{{"reason": "build-finished", "success": true}}'
"""
COMMAND = ["generate", "zelda", "--set", "path=24", "--seed", "7", "--format", "jsonl"]


@pytest.fixture
def rows(levelsmith):
    return json.loads(levelsmith(*COMMAND).stdout)["rows"]


def unpack(archive, folder):
    with tarfile.open(f"dist/{archive}") as packed:
        packed.extractall(folder, filter="data")
    (top,) = folder.iterdir()
    return top


def run(folder, *command, libraries=""):
    environment = os.environ | {"LD_LIBRARY_PATH": str(libraries)}
    return subprocess.check_output(command, cwd=folder, env=environment, text=True)


@pytest.mark.parametrize("build", ["", "generate-only"])
@pytest.mark.parametrize("library", ["liblevelsmith.so", "liblevelsmith.a"])
def test_c(tmp_path, rows, build, library):
    package = unpack("levelsmith-c.tar.gz", tmp_path)
    libraries = package / "lib/linux-x86_64" / build
    # The release's header lies beside the first, and the second finds the archive's.
    for source in [PROGRAMS / "game.c", shutil.copy(PROGRAMS / "game.c", package)]:
        run(package, "cc", "-Wall", "-Werror", "-Iinclude", source, f"-L{libraries}", f"-l:{library}", "-lm")
        assert run(package, "./a.out", libraries=libraries).split() == rows


def test_the_packed_manual_has_no_dead_link(tmp_path):
    pages = list(unpack("levelsmith-c.tar.gz", tmp_path).rglob("*.md"))
    links = [page.parent / it for page in pages for it in re.findall(r"]\(([^)#:]+)[)#]", page.read_text())]
    assert len(links) > 100 and [link for link in links if not link.exists()] == []


def test_the_command(tmp_path, rows):
    package = unpack("levelsmith-c.tar.gz", tmp_path)
    assert json.loads(run(package, "bin/linux-x86_64/levelsmith", *COMMAND))["rows"] == rows


def test_godot(tmp_path, rows):
    project = Project(tmp_path)
    project.add(PROGRAMS / "game.gd")
    assert project.godot("--script", "game.gd").split()[-len(rows) :] == rows


def test_unity(tmp_path, rows):
    package = unpack("levelsmith-unity.tgz", tmp_path)
    files = {path.relative_to(package).as_posix() for path in package.rglob("*")}
    metas = {name for name in files if name.endswith(".meta")}
    assert package.name == "package" and metas == {f"{name}.meta" for name in files - metas}

    shutil.copy(PROGRAMS / "Game.cs", tmp_path)
    run(tmp_path, "mcs", "-warnaserror", "-out:Game.exe", "Game.cs", *package.glob("Runtime/Core/**/*.cs"))
    small = unpack("levelsmith-c.tar.gz", tmp_path / "c") / "lib/linux-x86_64/generate-only"
    for libraries in [package / "Plugins/linux-x86_64", small]:
        assert run(tmp_path, "mono", "Game.exe", libraries=libraries).split() == rows


def test_the_wheel_in_an_empty_environment(tmp_path, rows):
    run(tmp_path, sys.executable, "-m", "venv", "env")
    run(tmp_path, "env/bin/pip", "install", *Path("dist").resolve().glob("*linux_x86_64.whl"))
    assert run(tmp_path, "env/bin/python", "-c", PYTHON_PROGRAM, tmp_path).split() == rows
    program = "import levelsmith; print(levelsmith.Generator('zelda').with_backend('cpu').backend)"
    assert run(tmp_path, "env/bin/python", "-c", program) == "cpu\n"
    assert any(tmp_path.glob("env/lib/*/site-packages/levelsmith/py.typed"))


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    source = tmp_path_factory.mktemp("git") / "source"
    shutil.copytree(".", source, ignore=shutil.ignore_patterns(".*", "target", "dist", "*-sample", "*.so"))
    run(
        source, "sh", "-c", "git init -q && git add . && git -c user.name=test -c user.email= commit -qm copy"
    )
    return source


def test_python_from_a_git_url(tmp_path, rows, repository, monkeypatch):
    (tmp_path / "bin").mkdir()
    (cargo := tmp_path / "bin/cargo").write_text(
        CARGO.format(cargo=shutil.which("cargo"), folder=tmp_path, library=LIBRARY)
    )
    cargo.chmod(0o755)
    monkeypatch.setenv("PATH", f"{cargo.parent}{os.pathsep}{os.environ['PATH']}")
    installed = []
    for site, fragment in [("root", ""), ("subdirectory", "#subdirectory=bindings/python")]:
        url, site = f"git+{repository.as_uri()}{fragment}", tmp_path / site
        run(
            tmp_path,
            sys.executable,
            "-m",
            "pip",
            "install",
            "--no-deps",
            "--no-compile",
            "--target",
            site,
            url,
        )
        plan = json.loads((tmp_path / "plan.json").read_text())
        (tmp_path / "plan.json").unlink()
        (unit,) = (plan["units"][root] for root in plan["roots"])
        assert (unit["target"]["name"], unit["target"]["crate_types"]) == ("levelsmith", ["cdylib"])
        assert unit["profile"]["name"] == "release" and unit["profile"]["panic"] == "unwind"
        assert {"onnxruntime", "physics", "pictures", "train"} <= set(unit["features"])
        assert "cli" not in unit["features"]
        files = [*(site / "levelsmith").iterdir(), *site.glob("*.dist-info/METADATA")]
        installed.append({file.name: file.read_bytes() for file in files})
        assert run(site, sys.executable, "-c", PYTHON_PROGRAM, site).split() == rows
    assert installed[0] == installed[1]


def test_what_is_shipped_is_optimised_at_link_time(tmp_path):
    """The script's own commands, on an empty crate that has our crate types and profiles."""
    script, ours = runpy.run_path("scripts/package"), tomllib.loads(Path("Cargo.toml").read_text())
    (tmp_path / "src").mkdir()
    (tmp_path / "src/lib.rs").write_text("")
    (tmp_path / "src/main.rs").write_text("fn main() {}")
    (tmp_path / "Cargo.toml").write_text(f"""
        package = {{ name = "levelsmith", edition = "2024" }}
        lib.crate-type = {json.dumps(ours["lib"]["crate-type"])}
        profile.dist = {{ inherits = "release", lto = {json.dumps(ours["profile"]["dist"]["lto"])} }}""")
    build = script["optimised_at_link_time"]
    for _ in range(2):
        with pytest.raises(SystemExit, match="without link-time"):
            build(["build", "--package=levelsmith", "--lib", "--target-dir=target"], tmp_path)
    for arguments in [script["C_LIBRARIES"], script["COMMAND"]]:
        build([*arguments, "--target-dir=target"], tmp_path)
