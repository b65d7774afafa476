"""What must never harm a host or cost it a file."""

import os
import resource
import signal
import subprocess
import sys

import onnx
import pytest

UNLOADING = """
import _ctypes, ctypes, time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

def running():
    # A thread that has been joined may be listed for a moment more, with the kernel's PF_EXITING.
    def is_running(task):
        try:
            return not int((task / "stat").read_text().rsplit(")", 1)[1].split()[6]) & 4
        except (FileNotFoundError, ProcessLookupError):
            return False
    return sum(map(is_running, Path("/proc/self/task").iterdir()))

def is_mapped():
    return "liblevelsmith" in Path("/proc/self/maps").read_text()

def start(function, *arguments):
    job, before = ctypes.c_uint64(), running()
    assert function(*arguments, ctypes.byref(job)) == 0 and running() > before
    return job

def has_steps(poll, job):
    steps = ctypes.c_uint64()
    assert poll(job, ctypes.byref(steps), 8) == 0
    return steps.value > 0

def use(library):
    problem = ctypes.c_uint64()
    assert is_mapped() and library.lsm_problem_builtin(b"binary", ctypes.byref(problem)) == 0
    jobs = [(library.lsm_training_poll, start(library.lsm_training_start, problem, None, None))]
    for game in [b"dungeon", b"racing"]:
        job = start(library.lsm_game_training_start, game, None, None, None)
        jobs.append((library.lsm_game_training_poll, job))
    study, is_finished = start(library.lsm_report_study, b"generalisation", None), ctypes.c_uint32()
    while not all(has_steps(*job) for job in jobs):
        time.sleep(0.01)
    assert library.lsm_report_poll(study, None, ctypes.byref(is_finished)) == 0 and not is_finished.value
    assert library.lsm_library_shutdown() == 0
    # With no pause: a host unloads at once, and a thread that is still in the library then crashes it.
    assert running() == 2, "a thread outlived the shutdown"

for _ in range(2):
    library = ctypes.CDLL("target/release/liblevelsmith.so")
    # glibc keeps a library for as long as any thread that it has thread-local destructors on.
    with ThreadPoolExecutor(1) as caller:
        caller.submit(use, library).result()
    while len(list(Path("/proc/self/task").iterdir())) > 1:
        time.sleep(0.01)
    _ctypes.dlclose(library._handle)
    assert not is_mapped(), "the library is still loaded"
print("unloaded")
"""
REPORTER = """
#include <stdio.h>
#include <stdlib.h>
__attribute__((constructor)) static void report(void) {
    const char *value = getenv("ORT_DISABLE_TELEMETRY");
    fprintf(stderr, "the variable is %s\\n", value ? value : "unset");
}
"""


def compiled(source, library):
    subprocess.run(["cc", "-shared", "-fPIC", "-xc", "-", "-o", library], input=source, text=True, check=True)
    return str(library)


def python(program, **variables):
    environment = os.environ | {"PYTHONOPTIMIZE": ""} | variables
    return subprocess.run(
        [sys.executable, "-c", program], env=environment, capture_output=True, text=True, timeout=600
    )


def test_random_calls_and_mangled_files():
    served = subprocess.check_output([sys.executable, "tests/python/fuzz.py", "1", "15000"], text=True)
    assert int(served.split()[0]) > 90, served


def test_unloading_while_jobs_run():
    done = python(UNLOADING)
    assert (done.returncode, done.stdout) == (0, "unloaded\n"), done.stderr


def test_only_the_command_sets_the_telemetry_variable(levelsmith, tmp_path, monkeypatch):
    """The stand-in for ONNX Runtime says what it finds as it is loaded."""
    monkeypatch.delenv("ORT_DISABLE_TELEMETRY", raising=False)
    monkeypatch.setenv("ORT_DYLIB_PATH", compiled(REPORTER, tmp_path / "libonnxruntime.so"))
    assert "the variable is unset" in python("import levelsmith; levelsmith.backends()").stderr
    assert "the variable is 1" in levelsmith("backends").stderr
    done = levelsmith("generate", "zelda", "--backend", "cpu", "--fallback")
    assert "the variable is 1" in done.stderr and done.stdout == levelsmith("generate", "zelda").stdout


def many_nodes(model):
    # The graph, field 7, has 2^25 more bytes: empty nodes, which would decode to gigabytes.
    return model.SerializeToString() + b"\x3a\x80\x80\x80\x10" + b"\x0a\x00" * (1 << 24)


def long_entry(model):
    model.metadata_props.add(key="levelsmith.training", value="[" + "0," * (1 << 24) + "0]")
    return model.SerializeToString()


def wide_input(model):
    model.graph.input[0].type.tensor_type.shape.dim[1].dim_value = 1 << 23
    return model.SerializeToString()


@pytest.mark.parametrize(
    ("swell", "cause"), [(many_nodes, "250000 fields"), (long_entry, "4 MiB"), (wide_input, "131072 wide")]
)
def test_a_swollen_model_is_refused_under_a_cap_on_memory(tmp_path, swell, cause):
    (tmp_path / "model.onnx").write_bytes(swell(onnx.load("models/zelda.onnx")))
    done = subprocess.run(
        ["target/release/levelsmith", "inspect", tmp_path / "model.onnx"],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (300 << 20, 300 << 20)),
        capture_output=True,
        text=True,
    )
    assert done.returncode == 2 and cause in done.stderr, done.stderr


def fill_disk():
    """Every write past a small size fails, as on a full disk."""
    signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))


@pytest.mark.parametrize("game", ["zelda", "dungeon", "racing"])
def test_a_full_disk_costs_no_model_or_checkpoint(levelsmith, tmp_path, game):
    train = ["train", game, "--out", tmp_path / "model.onnx", "--resume", "--steps"]
    levelsmith(*train, 1)
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    command = ["target/release/levelsmith", *train, "30000"]
    failed = subprocess.run(
        command, preexec_fn=fill_disk, restore_signals=False, capture_output=True, text=True
    )
    assert failed.returncode == 2 and "has room" in failed.stderr
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before
    levelsmith(*train, 30000)
    assert (tmp_path / "model.onnx").read_bytes() != before[tmp_path / "model.onnx"]
