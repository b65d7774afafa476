"""The README's first command from cold, at HEAD and at release 0.1."""

import resource
import shutil
import subprocess
import time
from pathlib import Path

COMMAND = ["cargo", "run", "--quiet", "--release", "--", "generate", "tower-defense", "--count", "6"]
COMMITS = {"Now": "HEAD", "Release 0.1": "92a3d4e"}


def seconds(commit: str) -> tuple[float, float]:
    """On the clock, and of the CPU. Downloads are not counted."""
    folder = Path("target/bench-build", commit)
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    archive = subprocess.check_output(["git", "archive", commit])
    subprocess.run(["tar", "-x"], input=archive, cwd=folder, check=True)
    subprocess.run(["cargo", "fetch", "--quiet", "--locked"], cwd=folder, check=True)
    began, earlier = time.monotonic(), resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
    subprocess.run(COMMAND, cwd=folder, check=True, stdout=subprocess.DEVNULL)
    return time.monotonic() - began, resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - earlier


print("| Version | Seconds | CPU seconds |\n|---|---|---|")
for name, commit in COMMITS.items():
    print("| {} | {:.0f} | {:.0f} |".format(name, *seconds(commit)), flush=True)
