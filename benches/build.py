"""The README's first command from cold, at HEAD and at release 0.1."""

import resource
import shutil
import subprocess
import time
from pathlib import Path

ARGUMENTS = ["--", "generate", "tower-defense", "--count", "6"]
BUILDS = [("HEAD", "preview"), ("HEAD", "release"), ("92a3d4e", "release")]


def seconds(commit: str, profile: str) -> tuple[float, float]:
    """On the clock, and of the CPU. Downloads are not counted."""
    folder = Path("target/bench-build", commit)
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    archive = subprocess.check_output(["git", "archive", commit])
    subprocess.run(["tar", "-x"], input=archive, cwd=folder, check=True)
    subprocess.run(["cargo", "fetch", "--quiet", "--locked"], cwd=folder, check=True)
    began, earlier = time.monotonic(), resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
    command = ["cargo", "run", "--quiet", "--profile", profile, *ARGUMENTS]
    subprocess.run(command, cwd=folder, check=True, stdout=subprocess.DEVNULL)
    return time.monotonic() - began, resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - earlier


print("| Commit | Profile | Seconds | CPU seconds |\n|---|---|---|---|")
for build in BUILDS:
    print("| {} | {} | {:.0f} | {:.0f} |".format(*build, *seconds(*build)), flush=True)
