"""The names by which pickles of release 0.1 find a solver and a track generator."""

from ._dungeon import DungeonSolver as DungeonSolver
from ._tracks import TrackGenerator


def _reopened(source: str | bytes, solver: bytes, controls: dict[str, float]) -> TrackGenerator:
    return TrackGenerator(source, solver, **controls)
