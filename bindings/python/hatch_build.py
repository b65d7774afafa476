"""Puts the library, its header and the licences into the wheel.

LEVELSMITH_LIBRARY names a library that is built already, and LEVELSMITH_PLATFORM its wheel's platform tag.
"""

import json
import os
import shutil
import subprocess
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

ROOT = Path(__file__).resolve().parents[2]


def compiled() -> Path:
    if not shutil.which("cargo"):
        raise RuntimeError("building Levelsmith needs Rust's cargo. Install Rust, or use a built wheel.")
    features = ["--no-default-features", "--features=onnxruntime,physics,pictures,train"]
    command = ["cargo", "rustc", "--locked", "--release", "--lib", "--crate-type=cdylib", *features]
    output = subprocess.check_output([*command, "--message-format=json-render-diagnostics"], cwd=ROOT)
    files = [Path(name) for line in output.splitlines() for name in json.loads(line).get("filenames", [])]
    return next(file for file in reversed(files) if file.suffix in (".so", ".dylib", ".dll"))


class LibraryHook(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            raise RuntimeError("Levelsmith cannot be installed as editable. Leave out -e.")
        library = Path(os.environ.get("LEVELSMITH_LIBRARY") or compiled()).resolve()
        platform = os.environ.get("LEVELSMITH_PLATFORM") or sysconfig.get_platform()
        build_data["tag"] = "py3-none-" + platform.replace("-", "_").replace(".", "_")
        build_data["pure_python"] = False
        for file in [library, ROOT / "include/levelsmith.h", *ROOT.glob("LICENSE-*")]:
            build_data["force_include"][str(file)] = f"levelsmith/{file.name}"
