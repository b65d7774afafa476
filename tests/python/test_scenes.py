"""Scenes, policies and backends through the Python package."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import levelsmith as lsm

ROLE = {"observations": {"all": 2}, "branches": [3], "continuous": 1}


def opened(*folder, **keys):
    return lsm.Scene({"roles": {"it": ROLE | keys}}, *folder, in_step=True).role("it")


def test_masks_tickets_and_endings():
    role, agents = opened(), np.array([7, 2**63], np.uint64)
    masks = [[0, 0, 5], [True, False, False]]
    assert role.decide(agents, np.zeros((2, 2)), masks).discrete.tolist() == [[2], [0]]
    role.reward(agents, [1, 3])
    role.end_episodes(agents[:1])
    role.interrupt_episodes(agents[1:], [[0, 1]])
    assert (role.statistics()["episodes"], role.statistics()["mean_return"]) == (2, 2)
    assert lsm.Policy(role.to_bytes()).act(np.zeros((2, 2)), masks).discrete.tolist() == [[2], [0]]
    assert role.decide([], np.zeros((0, 2))).continuous.shape == (0, 1)

    late = opened(credit_delay=1)
    first, _ = (late.decide([1], [0, 0]).tickets for _ in range(2))
    late.reward([1], 5, first)
    late.decide([1], [0, 0])
    with pytest.raises(lsm.Error, match="ticket"):
        late.reward([1], 5, first)
    late.remove_agents([1])
    late.set_learning("frozen")
    assert (late.statistics()["agents"], late.statistics()["is_learning"]) == (0, 0)


def test_a_generator_against_a_solver():
    role = opened(
        auxiliary={"difficulty": [], "style": []},
        signals={"failure": {"weights": {"difficulty": 2}}},
        variety={"reward": 3, "kinds": 1, "buffer": 1},
        ghost={"chance": 1, "reward": 4},
    )
    role.set_auxiliary(1, [0.5, -1])
    role.decide([1], [0, 0])
    assert role.auxiliary(1).tolist() == [0.5, -1] and role.signal(1, "failure", 3) == 3
    assert [role.reward_variety(1, [0, kind]) for kind in (0, 1, 1)][1:] == [3, 0]
    assert role.wants_ghost() and [role.report_ghost(1, it) for it in (True, False)] == [0, 4]


def test_a_scene_saves_resumes_and_says_when_it_cannot(tmp_path):
    role = opened(folder := tmp_path / "run")
    with role.scene:
        role.decide([1], [0, 0])
        role.save(tmp_path / "latest.onnx")
    role.scene.close()
    with pytest.raises(lsm.Error, match="freed"):
        role.decide([1], [0, 0])
    assert lsm.Policy(folder / "it.onnx").describe() == lsm.Policy(tmp_path / "latest.onnx").describe()
    scene = lsm.Scene({"roles": {"it": ROLE}}, folder, resume="new_episodes")
    assert scene.role("it").statistics()["decisions"] == 1
    scene.role("it").decide([1], [0, 0])
    shutil.rmtree(folder)
    for call in [scene.save, scene.close]:
        with pytest.raises(lsm.Error, match="cannot write"):
            call()


def tasks(loop):
    """One step, in which only the last choice is allowed and each act earns 1."""
    answers = {"observe": lambda it: it.observe([0, 1]), "mask": lambda it: it.mask([0, 0, 1])}
    answers |= dict.fromkeys(["act", "repeat"], lambda it: it.reward(1))
    return [(answers.get(task, id)(agent), task)[1] for task, agent in loop.step()]


def test_an_agent_loop_keeps_periods_limits_modes_and_rules(tmp_path):
    with lsm.AgentLoop({"roles": {"other": ROLE, "it": ROLE}}, tmp_path, in_step=True) as loop:
        loop.set_mode("it", "train")
        agent = loop.add("it")
        agent.set_timing(period=2, limit=4)
        assert [tasks(loop), tasks(loop)] == [["begin", "observe", "mask", "act"], ["repeat"]]
        assert agent.action.discrete.tolist() == [2] and agent.info()["episode_return"] == 2
        assert "begin" in sum((tasks(loop) for _ in range(3)), [])
        assert (loop.statistics("it")["episodes"], loop.statistics("it")["mean_return"]) == (1, 4)
        agent.end_episode()
        tasks(loop)
        agent.interrupt_episode()
        loop.set_learning("it", "frozen")
        assert (loop.statistics("it")["episodes"], loop.statistics("it")["is_learning"]) == (3, 0)
        loop.save()
        assert (tmp_path / "it.onnx").exists()
        policy = lsm.Policy(loop.to_bytes("it"), deterministic=True)
        agent.remove()
        assert "act" not in tasks(loop)

    loop = lsm.AgentLoop({"roles": {"it": ROLE}}, rules=["act_once"])
    agent = loop.add("it")
    agent.set_timing(period=9)
    assert "choose" in tasks(loop) and tasks(loop) == []
    loop.set_policy("it", policy)
    loop.set_mode("it", "infer")
    agent.request_decision()
    assert tasks(loop)[-1] == "act" and agent.action.continuous == policy.act([0, 1]).continuous[0]
    loop.set_policy("it", None)


def test_an_agent_earns_from_signals_variety_and_ghosts():
    role = ROLE | {
        "auxiliary": {"difficulty": []},
        "signals": {"failure": {"weights": {"difficulty": 2}}},
        "variety": {"reward": 10},
        "ghost": {"chance": 1, "reward": 100},
    }
    loop = lsm.AgentLoop({"roles": {"it": role}}, in_step=True)
    loop.set_mode("it", "train")
    agent = loop.add("it")
    agent.set_auxiliary([0.5])
    tasks(loop)
    agent.signal("failure", 3)
    agent.reward_variety([0], agent.info()["ticket"])
    agent.report_ghost(False)
    assert agent.auxiliary.tolist() == [0.5] and agent.info()["episode_return"] == 1 + 3 + 10 + 100


def test_another_tools_policy_runs_on_onnx_runtime():
    import onnxruntime

    model = "tests/data/sb3-continuous.onnx"
    policy, session = lsm.Policy(model, backend="cpu"), onnxruntime.InferenceSession(model)
    seen = np.random.default_rng(0).normal(size=(5, policy.observation_length)).astype(np.float32)
    expected = [session.run(None, {"input": row[None]})[0][0] for row in seen]
    assert policy.backend == "cpu" and np.allclose(policy.act(seen).continuous, expected, atol=1e-5)


def test_onnx_runtime_is_found_in_its_package_or_else_falls_back():
    program = """
import levelsmith, pickle, sys
zelda = levelsmith.Generator("zelda")
print(zelda.with_backend("cuda", fallback=True, library="absent").backend)
moved = pickle.loads(pickle.dumps(zelda.with_backend("cuda", fallback=True)))
print(moved.backend, "onnxruntime" in sys.modules)
"""
    environment = os.environ | {"ORT_DYLIB_PATH": "", "ORT_DISABLE_TELEMETRY": "1"}
    printed = subprocess.check_output([sys.executable, "-c", program], env=environment, text=True)
    assert printed.split() == ["builtin", "cpu", "False"]


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: opened().scene.role("ti"), '"it"'),
        (lambda: opened().decide([-1], [0, 0]), "`agents` is -1"),
        (lambda: opened().decide([1], [0, 0, 0]), "Give 2"),
        (lambda: opened().decide([1, 2, 3], np.zeros((2, 3))), "a row for each of the 3 agents"),
        (lambda: opened().decide([1], [0, np.nan]), "NaN"),
        (lambda: opened().reward([1, 2], [1]), "there are 1 rewards"),
        (lambda: opened().reward([1, 2], 0, [1]), "there are 1 tickets"),
        (lambda: opened().set_learning("off"), "scheduled, on, frozen"),
        (lambda: lsm.AgentLoop({"roles": {"it": ROLE}}).add("ti"), "Use one of: it."),
        (lambda: lsm.AgentLoop({"roles": {"it": ROLE}}, rules=["once"]), "act_once"),
        (lambda: lsm.AgentLoop("scene.json"), "a dict"),
        (lambda: lsm.Scene(json.dumps({"version": 1, "role": {}})), '"roles"'),
        (lambda: lsm.Policy(opened().to_bytes()).act(np.zeros((2, 3))), "a row of 2"),
        (lambda: lsm.Policy(opened().to_bytes()).act([0, 0], [0, 0, 0]), "all masked"),
        (lambda: lsm.Policy(opened().to_bytes()).act([0, 0], memory=[1]), "memories"),
        (lambda: lsm.Policy(Path("models/zelda.onnx")), "level generator"),
        (lambda: lsm.Policy("tests/data/sb3-discrete.onnx"), "cpu backend"),
        (lambda: lsm.Generator("zelda").with_backend("gpu"), "builtin, cpu, cuda"),
    ],
)
def test_a_mistake_is_named(call, words):
    with pytest.raises(lsm.Error, match=re.escape(words)):
        call()
