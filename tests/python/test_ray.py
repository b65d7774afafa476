"""Work on a Ray instance of our own, on loopback, gives what one machine does."""

import os
import signal
import tempfile
import threading
import time
from functools import partial
from pathlib import Path

import pytest

import levelsmith as lsm

EVOLUTION = {"algorithm": "genetic", "network": "shallow", "population": 12, "episodes": 2, "passes": 2}


@pytest.fixture(scope="module")
def executor():
    # A short folder, since Ray's sockets go in it.
    with (
        pytest.MonkeyPatch.context() as patch,
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home,
    ):
        # Without this file Ray asks cloud metadata addresses where it is, even with statistics off.
        Path(home, "ray_bootstrap_config.yaml").write_text("{}")
        patch.setenv("HOME", home)
        patch.setenv("RAY_USAGE_STATS_ENABLED", "0")
        # Keeps it on loopback, and from looking for a route to the outside.
        patch.setenv("RAY_ENABLE_WINDOWS_OR_OSX_CLUSTER", "0")
        import ray

        from levelsmith.cluster import RayExecutor

        with pytest.raises(lsm.Error, match="ray.init"):
            RayExecutor().submit(print)
        ray.init(
            "local",
            num_cpus=2,
            num_gpus=0,
            include_dashboard=False,
            object_store_memory=10**8,
            _temp_dir=home,
        )
        try:
            assert [node["NodeManagerAddress"] for node in ray.nodes()] == ["127.0.0.1"]
            with RayExecutor() as executor:
                yield executor
        finally:
            ray.shutdown()


class Killing:
    """Kills the worker that does the second call, a moment after it has begun."""

    def __init__(self, executor, folder):
        self.executor, self.mark, self.calls = executor, folder / "killed", 0

    def submit(self, function, *arguments):
        self.calls += 1
        mark, is_doomed = self.mark, self.calls == 2

        def call():
            if is_doomed and not mark.exists():
                mark.touch()
                threading.Timer(0.001, os.kill, (os.getpid(), signal.SIGKILL)).start()
                function(*arguments)
                time.sleep(60)
            return function(*arguments)

        return self.executor.submit(call)


@pytest.fixture
def unlucky(executor, tmp_path):
    killing = Killing(executor, tmp_path)
    yield killing
    assert killing.mark.exists()


def test_bulk_generation(unlucky):
    generator = lsm.Generator("zelda", path=24)
    here, there = (generator.generate_batch(2**64 - 100, 500, executor=it) for it in (None, unlucky))
    assert (here.tiles == there.tiles).all() and (here.seeds == there.seeds).all() and there.valid.all()


@pytest.mark.filterwarnings("ignore:the generator is collapsing")
def test_the_fitness_of_a_population(unlucky):
    here, there = (
        lsm.train("binary", generations=5, recipe=EVOLUTION, executor=it) for it in (None, unlucky)
    )
    assert here.to_bytes() == there.to_bytes() and unlucky.calls == 5 * 12


def test_a_sweep(unlucky):
    train = partial(lsm.train, "zelda", steps=10_000, threads=1)
    grid = {"seed": [1, 2], "recipe": [{"hidden": [16]}, {"hidden": [8]}]}
    here, there = (
        [(point, model.to_bytes()) for point, model in lsm.sweep(train, grid, executor=it)]
        for it in (None, unlucky)
    )
    assert here == there and len({model for _, model in here}) == 4


@pytest.mark.parametrize("name", ["generalisation", "adversarial"])
def test_a_study(unlucky, name):
    here, there = (lsm.study(name, seconds=0.01, count=2, executor=it) for it in (None, unlucky))
    assert here == there and unlucky.calls >= 24


def test_a_timed_study(executor):
    report = lsm.study("tower-defense", seconds=0.01, count=100, executor=executor)
    assert all(section["rows"] for section in report.data["sections"])


def test_a_workers_error_arrives_as_it_was_and_stops_the_rest(executor):
    with pytest.raises(lsm.Error, match="Did you mean") as refusal:
        lsm.sweep(
            partial(lsm.train, seconds=3000, threads=1),
            {"problem": ["binary", "zeldo", "zelda"]},
            executor=executor,
        )
    assert refusal.value.status == -1
    assert executor.submit(abs, -2).result(timeout=300) == 2
