"""One convolutional training step against PyTorch's: forward, back, a cap on the gradient, and Adam.

PyTorch gets the faster of its two memory layouts, and its fused Adam. Each time is the best of 100 steps.
"""

import json
import subprocess
import time
from dataclasses import dataclass
from itertools import pairwise

import torch
from torch import nn

ROUNDS = 5


@dataclass
class Case:
    name: str
    grid: tuple[int, int, int]
    # Filters, kernel, stride and padding.
    convolutions: list[tuple[int, int, int, int]]
    widths: list[int]
    batch: int = 512
    is_role: bool = False


CASES = [
    Case("`convolutional` on a window", (5, 5, 10), [(16, 3, 1, 0)] * 2, [64, 9]),
    Case("Wang's snake", (15, 25, 4), [(8, 3, 2, 1), (16, 4, 2, 0), (16, 3, 1, 0)], [128, 128, 3]),
    Case(
        "With the paper's filters", (15, 25, 4), [(32, 3, 2, 1), (64, 4, 2, 0), (64, 3, 1, 0)], [128, 128, 3]
    ),
    Case("A wide editor", (14, 14, 4), [(16, 3, 1, 1), (16, 3, 1, 1), (2, 1, 1, 0)], []),
    Case("A role's camera", (84, 84, 3), [(16, 8, 4, 0), (32, 4, 2, 0)], [128, 4], 256, is_role=True),
]


def network(case: Case) -> nn.Sequential:
    rows, columns, channels = case.grid
    layers: list[nn.Module] = []
    for filters, kernel, stride, padding in case.convolutions:
        layers += [nn.Conv2d(channels, filters, kernel, stride, padding), nn.ReLU(inplace=True)]
        rows, columns = ((side + 2 * padding - kernel) // stride + 1 for side in (rows, columns))
        channels = filters
    if case.widths:
        layers.append(nn.Flatten())
    for inputs, outputs in pairwise([rows * columns * channels, *case.widths]):
        layers += [nn.Linear(inputs, outputs), nn.ReLU(inplace=True)]
    return nn.Sequential(*layers[:-1])


def peer_seconds(case: Case, threads: int, layout: torch.memory_format) -> float:
    torch.set_num_threads(threads)
    model = network(case).to(memory_format=layout)
    adam = torch.optim.Adam(model.parameters(), 1e-4, fused=True)
    inputs = torch.rand(case.batch, case.grid[2], *case.grid[:2]).contiguous(memory_format=layout)

    def step() -> float:
        start = time.perf_counter()
        adam.zero_grad()
        ((model(inputs) - 1).square().sum() / (2 * case.batch)).backward()
        nn.utils.clip_grad_norm_(model.parameters(), 0.5)
        adam.step()
        return time.perf_counter() - start

    return min(step() for _ in range(20))


def our_seconds(case: Case, threads: int) -> float:
    grid = dict(zip(("rows", "columns", "channels"), case.grid, strict=True), is_planar=False)
    keys = ("filters", "kernel", "stride", "padding")
    vision = {"grid": grid, "convolutions": [dict(zip(keys, it, strict=True)) for it in case.convolutions]}
    described = {"vision": vision, "widths": case.widths, "batch": case.batch, "is_role": case.is_role}
    command = ["cargo", "bench", "--quiet", "--locked", "--bench", "step", "--"]
    return float(subprocess.check_output([*command, json.dumps(described | {"threads": threads})]))


def multiply_adds(case: Case) -> int:
    """Of one step: three products for each layer, but two for the first."""
    values, counts = torch.zeros(1, case.grid[2], *case.grid[:2]), []
    for layer in network(case):
        values = layer(values)
        if isinstance(layer, nn.Conv2d | nn.Linear):
            counts.append(values.numel() * layer.weight[0].numel())
    return case.batch * int(3 * sum(counts) - counts[0])


def main() -> None:
    print("| Network | Threads | Ours, ms | PyTorch, ms | Ratio | Our billions of multiply-adds a second |")
    print("|---|---|---|---|---|---|")
    layouts = (torch.contiguous_format, torch.channels_last)
    for case in CASES:
        for threads in (1, 2):
            rounds = [
                (our_seconds(case, threads), min(peer_seconds(case, threads, it) for it in layouts))
                for _ in range(ROUNDS)
            ]
            ours, peer = (min(times) for times in zip(*rounds, strict=True))
            times = f"{ours * 1e3:.2f} | {peer * 1e3:.2f} | {peer / ours:.2f}x"
            print(
                f"| {case.name} | {threads} | {times} | {multiply_adds(case) / ours / 1e9:.0f} |", flush=True
            )


if __name__ == "__main__":
    main()
