"""Checks of the command's output by independent tools."""

import os
import subprocess

import pytest


@pytest.fixture
def levelsmith():
    def run(*arguments, check=True):
        command = [os.environ.get("LEVELSMITH", "target/release/levelsmith"), *map(str, arguments)]
        return subprocess.run(command, check=check, capture_output=True, text=True)

    return run
