"""What must never harm a host or cost it a file."""

import resource
import signal
import subprocess
import sys

import onnx
import pytest

UNLOADING = """
import _ctypes, ctypes, os, time
for _ in range(3):
    library = ctypes.CDLL("target/release/liblevelsmith.so")
    problem, job = ctypes.c_uint64(), ctypes.c_uint64()
    assert library.lsm_problem_builtin(b"binary", ctypes.byref(problem)) == 0
    assert library.lsm_training_start(problem, None, None, ctypes.byref(job)) == 0
    assert library.lsm_report_study(b"generalisation", None, ctypes.byref(job)) == 0
    for game in [b"dungeon", b"racing"]:
        assert library.lsm_game_training_start(game, None, None, None, ctypes.byref(job)) == 0
    time.sleep(0.3)
    assert len(os.listdir("/proc/self/task")) > 4 and library.lsm_library_shutdown() == 0
    _ctypes.dlclose(library._handle)
    time.sleep(0.2)
    assert len(os.listdir("/proc/self/task")) == 1
"""


def test_random_calls_and_mangled_files():
    served = subprocess.check_output([sys.executable, "tests/python/fuzz.py", "1", "15000"], text=True)
    assert int(served.split()[0]) > 90, served


def test_unloading_while_jobs_run():
    assert subprocess.run([sys.executable, "-c", UNLOADING]).returncode == 0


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
