"""Metrics that Python functions compute."""

import gc
import itertools
import pickle
import re
import signal
import subprocess
import sys
import threading
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import pytest

import levelsmith as lsm

GROVE = "tests/hosts/grove.json"
CALLS = {
    "generate": lambda it: it.generate(effort=10**9),
    "batch": lambda it: it.generate_batch(0, 10_000, effort=10**9, threads=4),
    "animate": lambda it: it.animate(effort=10**9),
    "train": lambda it: lsm.train(it.problem, seconds=10**6),
    "judge": lambda it: lsm.judge(it, count=100_000),
}


def test_a_function_gets_its_own_rows_and_columns_on_the_callers_thread():
    seen = []

    def shade(tiles):
        seen.append((tiles, threading.get_ident()))
        return tiles.sum()

    generator = lsm.Generator(GROVE).with_host(shade=shade)
    batch = generator.generate_batch(0, 20, threads=4)
    assert batch.valid.all() and (batch.tiles.sum(axis=(1, 2)) >= 9).all()
    trained = lsm.train(generator.problem, steps=1, threads=2)
    assert trained.generate(1).evaluate().metrics["shade"] >= 9
    assert lsm.judge(trained, count=100).data["title"] == "Judging grove"
    assert {(tiles.shape, thread) for tiles, thread in seen} == {((3, 4), threading.get_ident())}
    seen.clear()
    for rows in [["TT.", "..T"], ["...", "T.."]]:
        generator.problem.evaluate(rows)
    assert [tiles.tolist() for tiles, _ in seen] == [[[1, 1, 0], [0, 0, 1]], [[0, 0, 0], [1, 0, 0]]]


def test_functions_add_up_and_outlive_what_they_were_given_to():
    text = Path(GROVE).read_text().replace('"metrics": {', '"metrics": { "self": { "type": "host" },')
    first = lsm.Generator(lsm.Problem(text).with_host(shade=lambda _: 9))
    generator = first.with_host(self=lambda _: None).with_pins(["T?"])
    with pytest.raises(lsm.Error, match='"self" has no function'):
        first.problem.evaluate(["T"])
    del first
    gc.collect()
    assert generator.generate().evaluate().metrics == {"self": None, "shade": 9}


def test_a_hosted_generator_works_in_another_process():
    generator = lsm.Generator(GROVE).with_host(shade=np.count_nonzero)
    with ProcessPoolExecutor(1, get_context("spawn")) as executor:
        there = generator.generate_batch(0, 70, executor=executor)
    assert (there.tiles == generator.generate_batch(0, 70).tiles).all()
    assert pickle.loads(pickle.dumps(there[0])).evaluate().valid


@pytest.mark.parametrize("call", CALLS)
def test_an_exception_stops_the_call_at_once_and_reaches_the_caller(call):
    asked, error = itertools.count(1), ZeroDivisionError("mine")
    good = lsm.Generator(GROVE).with_host(shade=np.count_nonzero)
    before = good.generate(3).rows

    def shade(_):
        if next(asked) >= 5:
            raise error
        return 0

    with pytest.raises(ZeroDivisionError) as raised:
        CALLS[call](good.with_host(shade=shade))
    assert raised.value is error and next(asked) == 6
    assert good.generate(3).rows == before


def test_an_exception_passes_through_a_call_within_a_call():
    inner = lsm.Problem(GROVE).with_host(shade=lambda _: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        lsm.Generator(GROVE).with_host(shade=inner.evaluate).generate()

    def recover(tiles):
        with pytest.raises(ZeroDivisionError):
            inner.evaluate(tiles)
        return 9

    assert lsm.Generator(GROVE).with_host(shade=recover).generate().valid


@pytest.mark.parametrize("call", ["batch", "train"])
def test_ctrl_c(call):
    program = f"""
import signal, sys
sys.path.append("tests/python")
from test_host_metrics import CALLS, GROVE, lsm
signal.signal(signal.SIGINT, signal.default_int_handler)
lines = iter(["asked\\n"])
def shade(tiles):
    print(next(lines, ""), end="", flush=True)
    return 0
CALLS["{call}"](lsm.Generator(GROVE).with_host(shade=shade))
"""
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", program], **pipes) as child:
        try:
            assert child.stdout.readline() == "asked\n"
            child.send_signal(signal.SIGINT)
            assert child.communicate(timeout=120)[1].endswith("KeyboardInterrupt\n")
        finally:
            child.kill()


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: lsm.Generator(GROVE).generate(), '"shade"'),
        (lambda: lsm.Generator(GROVE).with_host(shad=len), 'no host metric "shad". Use one of: shade.'),
        (lambda: lsm.Generator("zelda").with_host(path=len), "defines none"),
        (lambda: lsm.Generator(GROVE).with_host(shade=3), "Give a function"),
        (lambda: lsm.Generator(GROVE).with_host(shade=lambda _: "9").generate(), "came to '9'"),
    ],
)
def test_a_mistake_is_named(call, words):
    with pytest.raises(lsm.Error, match=re.escape(words)):
        call()
