"""Generates, evaluates and trains game levels.

`levelsmith.gym` has the games as Gymnasium environments, and `levelsmith.cluster` an executor for Ray.
"""

from ._games import DungeonSolver, TrackGenerator
from ._generator import Generator, Levels
from ._native import Error
from ._problem import FREE, Evaluation, Level, Problem
from ._training import Report, study, sweep, train, train_solver, train_tracks

__all__ = [
    "FREE",
    "DungeonSolver",
    "Error",
    "Evaluation",
    "Generator",
    "Level",
    "Levels",
    "Problem",
    "Report",
    "TrackGenerator",
    "study",
    "sweep",
    "train",
    "train_solver",
    "train_tracks",
]
