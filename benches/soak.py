"""Long use: memory after many calls, training that is killed, and the cost of ten times the usual size."""

import random
import resource
import subprocess
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import command

import levelsmith

KILLS = 20


def megabytes() -> float:
    return int(Path("/proc/self/statm").read_text().split()[1]) * resource.getpagesize() / 1e6


def growth(name: str, work: Callable[[int], object], rounds: int) -> None:
    """After the first tenth, by when every buffer has its size."""
    for index in range(rounds):
        if index == rounds // 10:
            before = megabytes()
        work(index)
    print(f"{name}: {megabytes() - before:+.2f} MB, from {before:.0f}", flush=True)


def cycle(seed: int) -> None:
    levelsmith.Generator("zelda", path=20).generate(seed).evaluate()
    levelsmith.TrackGenerator("platformer").generate(seed)


def kills(game: str, *options: str) -> None:
    """Each run resumes, which fails on a damaged checkpoint."""
    dice = random.Random(0)
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder, "model.onnx")
        train = [command.LEVELSMITH, "train", game, "--out", str(model), "--resume", *options, "--seconds"]
        subprocess.run([*train, "0.1"], stderr=subprocess.DEVNULL, check=True)
        for _ in range(KILLS):
            with subprocess.Popen([*train, "999"], stderr=subprocess.DEVNULL) as process:
                # Often within the first save, which every run begins with.
                time.sleep(2.5 * dice.random() ** 4)
                process.kill()
            assert process.returncode == -9
            command.output("inspect", model)
        subprocess.run([*train, "0.1"], stderr=subprocess.DEVNULL, check=True)
    print(f"{game}: {KILLS} kills cost no file", flush=True)


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def main() -> None:
    zelda = levelsmith.Generator("zelda")
    growth("A million levels", lambda index: zelda.generate_batch(1000 * index, 1000), 1000)
    growth("10,000 cycles of creating and freeing", cycle, 10_000)
    for game in ("zelda", "dungeon", "racing"):
        kills(game)
    binary = levelsmith.Generator("binary")
    for name, generator, sides in [
        ("dungeon", levelsmith.Generator("dungeon"), (15, 47)),
        ("binary by search", levelsmith.Generator(binary.problem), (14, 44)),
        ("binary by model", binary, (14, 44)),
    ]:
        usual, large = (
            seconds(partial(generator.generate_batch, 0, 50, size=(it, it), threads=1)) for it in sides
        )
        print(f"{name}: ten times the cells take {large / usual:.0f} times as long")


if __name__ == "__main__":
    main()
