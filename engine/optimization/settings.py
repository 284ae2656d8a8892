"""The options of an optimisation, and the problem that they and a model make."""

from dataclasses import dataclass

import numpy as np

from ..analysis.result import Analysis
from ..model.model import Model
from ..reliability.problem import ReliabilityProblem
from .frame_problem import FrameProblem
from .problem import Problem
from .shape import LinearShape, Shape
from .truss_problem import TrussProblem


@dataclass(frozen=True)
class Settings:
    method: str = "auto"
    reliability: str = "linear"  # how means and deviations are found, if the model has uncertainty
    max_profiles: int | None = None


def frame_problem(model: Model, shape: Shape, settings: Settings) -> FrameProblem:
    return (
        ReliabilityProblem(model, shape, settings.reliability)
        if "uncertainty" in model.data
        else FrameProblem(model, shape)
    )


def is_plain_truss(model: Model) -> bool:
    sides = any(key.endswith(("_width", "_height")) for section in model.table("sections").values() for key in section)
    return not (sides or model.is_beam.any() or "uncertainty" in model.data)


def problem_for(model: Model, shape: Shape, settings: Settings) -> Problem:
    """Areas of bars have adjoint gradients of their own, which reach thousands of variables."""
    return TrussProblem(model, shape) if is_plain_truss(model) else frame_problem(model, shape, settings)


def as_it_stands(model: Model, settings: Settings) -> FrameProblem:
    return frame_problem(model, LinearShape.of(Model({**model.data, "shape_variables": {}})), settings)


def governing_limits(analysis: Analysis, settings: Settings) -> list[tuple[str, float]]:
    """The most used limits of a design as it stands, those on probabilities included. Never empty."""
    model = analysis.model
    if "uncertainty" not in model.data:
        return analysis.governing() or [("no limit", 0.0)]
    problem = as_it_stands(model, settings)
    values = problem.evaluate(problem.variables.stated).values
    worst: dict[str, float] = {}
    for row in np.argsort(-values, kind="stable")[:200]:
        worst.setdefault(problem.describe(row), float(values[row]))
    return list(worst.items())[:5]
