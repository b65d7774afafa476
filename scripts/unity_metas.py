#!/usr/bin/env python3
"""Gives each new file of the Unity package and sample a .meta, and deletes those whose file has gone."""

import uuid
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PACKAGE = ROOT / "bindings/csharp"
ASSETS = ROOT / "unity-sample/Assets"
# scripts/package puts these in the package, with their .meta files from Plugins~.
PACKAGED = {"Plugins", "Plugins.meta", "LICENSE.md", "LICENSE.md.meta"}
IMPORTERS = {
    ".asmdef": "AssemblyDefinitionImporter",
    ".cs": "MonoImporter",
    ".md": "TextScriptImporter",
    "package.json": "PackageManifestImporter",
}
SCRIPT_SETTINGS = (
    "  serializedVersion: 2\n  defaultReferences: []\n  executionOrder: 0\n  icon: {instanceID: 0}\n"
)


def entries(folder: Path) -> Iterator[Path]:
    """What Unity sees in a folder and below it, .meta files included."""
    for path in sorted(folder.iterdir()):
        is_hidden = path.name.startswith(".") or path.name.endswith("~")
        if is_hidden or (folder == PACKAGE and path.name in PACKAGED):
            continue
        yield path
        if path.is_dir():
            yield from entries(path)


def meta_text(asset: Path) -> str:
    importer = IMPORTERS.get(asset.name) or IMPORTERS.get(asset.suffix, "DefaultImporter")
    return (
        f"fileFormatVersion: 2\nguid: {uuid.uuid4().hex}\n"
        + ("folderAsset: yes\n" if asset.is_dir() else "")
        + f"{importer}:\n  externalObjects: {{}}\n"
        + (SCRIPT_SETTINGS if asset.suffix == ".cs" else "")
        + "  userData:\n  assetBundleName:\n  assetBundleVariant:\n"
    )


def main() -> None:
    for path in [*entries(PACKAGE), *entries(ASSETS)]:
        meta = path.with_name(f"{path.name}.meta")
        if path.suffix == ".meta":
            if not path.with_suffix("").exists():
                path.unlink()
        elif not meta.exists():
            meta.write_text(meta_text(path))


if __name__ == "__main__":
    main()
