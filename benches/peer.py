"""PPO steps per second: Levelsmith on its real games, Stable-Baselines3 on one that does nothing.

Both get the same observation size, actions, networks and settings. The peer's game is natively
vectorised and returns constants, and it gets whichever of one or two threads is faster.
"""

import json
import statistics
import tempfile
import time
from itertools import pairwise
from pathlib import Path
from typing import Any

import command
import gymnasium
import numpy as np
import torch
from stable_baselines3 import PPO
from stable_baselines3.common.vec_env import VecEnv

GAMES, HORIZON = 128, 64
OUR_UPDATES, PEER_UPDATES, ROUNDS = 128, 8, 5


class Nothing(VecEnv):
    def __init__(self, inputs: int, actions: int) -> None:
        self.observations = np.zeros((GAMES, inputs), np.float32)
        self.infos: list[dict[str, Any]] = [{} for _ in range(GAMES)]
        space = gymnasium.spaces.Box(0, 1, (inputs,), np.float32)
        super().__init__(GAMES, space, gymnasium.spaces.Discrete(actions))

    def reset(self) -> Any:
        return self.observations

    def step_wait(self) -> Any:
        return self.observations, np.zeros(GAMES, np.float32), np.zeros(GAMES, bool), self.infos

    def get_attr(self, *_: Any, **__: Any) -> list[None]:
        return [None] * GAMES

    step_async = close = set_attr = env_method = env_is_wrapped = get_attr


def peer_speed(layers: list[int], threads: int) -> float:
    torch.set_num_threads(threads)
    hidden = layers[1:-1]
    # These mirror `Settings::default` in src/learn/settings.rs.
    learner = PPO(
        "MlpPolicy",
        Nothing(layers[0], layers[-1]),
        policy_kwargs={"net_arch": {"pi": hidden, "vf": hidden}, "activation_fn": torch.nn.ReLU},
        n_steps=HORIZON,
        batch_size=512,
        n_epochs=2,
        gamma=0.995,
        gae_lambda=0.95,
        ent_coef=0.05,
        learning_rate=lambda left: 2e-3 * left,
        device="cpu",
    )
    learner.learn(GAMES * HORIZON)  # to warm up
    start = time.perf_counter()
    learner.learn(GAMES * HORIZON * PEER_UPDATES)
    return GAMES * HORIZON * PEER_UPDATES / (time.perf_counter() - start)


def our_speed(name: str) -> float:
    steps = GAMES * HORIZON * OUR_UPDATES
    with tempfile.TemporaryDirectory() as folder:
        return steps / command.train(name, Path(folder) / "model.onnx", "--steps", steps).seconds


def multiply_adds(layers: list[int]) -> int:
    """Of one step, were no zero skipped: both networks play it, then go forward and back in two epochs."""
    counts = [[a * b for a, b in pairwise(widths)] for widths in (layers, [*layers[:-1], 1])]
    return sum(7 * sum(network) - 2 * network[0] for network in counts)


def main() -> None:
    print("| Game | Network | Levelsmith steps/s | Stable-Baselines3 steps/s | Ratio | Multiply-adds/ns |")
    print("|---" * 6 + "|")
    for name in ("binary", "zelda", "tower-defense"):
        layers = json.loads(command.output("inspect", name, "--format", "json"))["model"]["layers"]
        # Turn about, so that a busy moment on the machine touches both.
        rounds = [(our_speed(name), max(peer_speed(layers, 1), peer_speed(layers, 2))) for _ in range(ROUNDS)]
        ours, peer = (statistics.median(speeds) for speeds in zip(*rounds, strict=True))
        network = "-".join(map(str, layers))
        speeds = f"{ours:,.0f} | {peer:,.0f} | {ours / peer:.1f}x | {ours * multiply_adds(layers) / 1e9:.0f}"
        print(f"| {name} | {network} | {speeds} |", flush=True)


if __name__ == "__main__":
    main()
