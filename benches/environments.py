"""The Gymnasium environments: their speed with random actions, and Stable-Baselines3 learning on each."""

import statistics
import time
from typing import Any

import gymnasium
import torch
from stable_baselines3 import PPO
from stable_baselines3.common.env_checker import check_env
from stable_baselines3.common.env_util import make_vec_env
from stable_baselines3.common.evaluation import evaluate_policy

import levelsmith.gym  # noqa: F401

GAMES, ROUNDS, SECONDS, TRAINING_STEPS = 256, 5, 0.3, 60_000


def speed(name: str, mode: str, **options: Any) -> float:
    """Steps a second, with the drawing of the actions."""
    games, steps = gymnasium.make_vec(name, GAMES, mode, **options), 0
    games.reset(seed=0)
    start = time.perf_counter()
    while (elapsed := time.perf_counter() - start) < SECONDS:
        games.step(games.action_space.sample())
        steps += GAMES
    return steps / elapsed


def returns(name: str) -> str:
    check_env(gymnasium.make(name))
    model, means = PPO("MlpPolicy", make_vec_env(name, 16), n_steps=128, batch_size=256, seed=0), []
    for steps in (0, TRAINING_STEPS):
        model.learn(steps)
        means.append(evaluate_policy(model, make_vec_env(name, 16, seed=100), 48, deterministic=False)[0])
    return " to ".join(f"{mean:.2f}" for mean in means)


def main() -> None:
    torch.set_num_threads(1)
    for options in ({}, {"threads": 1}, {"hints": True}):
        rounds = [speed("levelsmith/Binary-v0", "vector_entry_point", **options) for _ in range(ROUNDS)]
        print(f"binary with {options}: {statistics.median(rounds):,.0f} steps/s")
    print(
        "| Game | Native steps/s | By SyncVectorEnv | CartPole by SyncVectorEnv | Ratio | Return under PPO |"
    )
    print("|---" * 6 + "|")
    for name, spec in gymnasium.registry.items():
        if name.startswith("levelsmith/") and spec.kwargs:
            trio = [(name, "vector_entry_point"), (name, "sync"), ("CartPole-v1", "sync")]
            trios = [[speed(*it) for it in trio] for _ in range(ROUNDS)]
            native, plain, peer = map(statistics.median, zip(*trios, strict=True))
            speeds = f"{native:,.0f} | {plain:,.0f} | {peer:,.0f} | {native / peer:.1f}x"
            print(f"| {name} | {speeds} | {returns(name)} |", flush=True)


if __name__ == "__main__":
    main()
