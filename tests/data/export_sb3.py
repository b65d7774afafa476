"""Makes the Stable-Baselines3 files here: small untrained policies, and what SB3 does with them.

Run it in this folder, with stable-baselines3, onnx and onnxscript installed.
"""

import json
from pathlib import Path
from typing import Any

import numpy as np
import onnx
import torch
from stable_baselines3 import PPO


class Deterministic(torch.nn.Module):  # type: ignore[misc]
    def __init__(self, policy: Any) -> None:
        super().__init__()
        self.policy = policy

    def forward(self, observation: Any) -> Any:
        return self.policy(observation, deterministic=True)


def export(name: str, game: str, dynamo: bool) -> dict[str, Any]:
    learner: Any = PPO("MlpPolicy", game, policy_kwargs={"net_arch": [8], "ortho_init": False}, seed=3)
    observations = np.random.default_rng(0).normal(0, 3, (8, *learner.observation_space.shape)).round(2)
    batch = torch.tensor(observations, dtype=torch.float32)
    module = Deterministic(learner.policy).eval()
    path = f"{name}.onnx"
    torch.onnx.export(module, (batch[:1],), path, input_names=["input"], dynamo=dynamo, external_data=False)
    strip_notes(path)
    return {"observations": observations.ravel().tolist(), "actions": module(batch)[0].ravel().tolist()}


def strip_notes(path: str) -> None:
    """The exporter notes each node's stack trace, with the paths of the machine that ran it."""
    model = onnx.load(path)
    for node in model.graph.node:
        del node.metadata_props[:]
        node.ClearField("doc_string")
    onnx.save(model, path)


if __name__ == "__main__":
    torch.distributions.Distribution.set_default_validate_args(False)
    # PyTorch has two exporters; one file comes from each.
    expected = {
        "sb3-discrete": export("sb3-discrete", "CartPole-v1", False),
        "sb3-continuous": export("sb3-continuous", "Pendulum-v1", True),
    }
    Path("sb3-expected.json").write_text(json.dumps(expected) + "\n")
