"""From a design to a local optimum: cheap resizing steps for as long as they pay, and then SQP."""

import math

import numpy as np

from ..arrays import Array
from .criteria import criteria
from .effort import Effort
from .problem import Point
from .resizing import fully_stress, scale_to_boundary, strengthened
from .search import FEASIBLE, GOVERNS, Search
from .sqp import sqp

ROUGH = 1e-4  # the tolerance of a descent whose end is only compared with others


def local_optimum(
    search: Search, point: Point, by_criteria: bool = True, tolerance: float | None = None
) -> tuple[Point, bool]:
    """From any start. The two resizing rules lead to different local optima."""
    effort = Effort.of(search.problem)
    if not by_criteria:
        point, _ = fully_stress(search, point, 3)
    point = scale_to_boundary(search, point, 2, 0.2)
    return descent(search, point, effort.resizings if by_criteria else 0, tolerance or effort.tolerance)


def descent(search: Search, point: Point, resizings: int, tolerance: float) -> tuple[Point, bool]:
    """Returns a design that is feasible if it can be, and whether it is a constrained optimum."""
    effort = Effort.of(search.problem)
    if effort.quadratic_steps < resizings:
        point, converged = _by_resizing_alone(search, point, resizings)
    else:
        point, converged = criteria(search, point, resizings, effort.idle_resizings)
    if effort.quadratic_steps:
        point, converged = sqp(search, point, effort.quadratic_steps, tolerance)
    if point.worst > FEASIBLE:
        point = scale_to_boundary(search, point, 8)
    return point, converged


def _by_resizing_alone(search: Search, point: Point, resizings: int) -> tuple[Point, bool]:
    """It moves each joint on its own. That can make a zigzag of a long chord, so the given shape is sized first."""
    held = criteria(search, point, resizings)
    if search.variables.count == search.variables.sizes:
        return held
    if held[0].worst > FEASIBLE:
        scale_to_boundary(search, held[0], 8)
    moved = criteria(search, held[0], resizings, moves_joints=True)
    return min(held, moved, key=lambda end: (weight_allowing_for_limits(end[0]), end[0].worst))


def rough_descent(
    search: Search, point: Point, resizings: int, tolerance: float = ROUGH, to_beat: float = math.inf
) -> Point:
    """It may end just outside the limits, and gives up once it is too slow to bring the weight below ``to_beat``."""
    effort = Effort.of(search.problem)
    point, _ = criteria(search, point, resizings, None if effort.rough_steps < resizings else effort.idle_resizings)
    return sqp(search, point, effort.rough_steps, tolerance, to_beat)[0]


def carry_over(search: Search, x: Array, tolerance: float = ROUGH) -> Point | None:
    """Descend on from a design that was found with other buckling lengths, with its own held. Returns the end.

    ``search`` gets that end made feasible, which only a descent with the modes can do without waste.
    """
    point = end = search.attempt(x)
    if point is not None and search.problem.may_hold_lengths:
        cheap = search.with_lengths_of(point)
        end = rough_descent(cheap, cheap.evaluate(x), Effort.of(search.problem).resizings_to_resume, tolerance)
        point = search.attempt(end.x)
    if point is None:
        return None
    if point.worst > 1 / GOVERNS:
        point = strengthened(search, point) or point
    if point.worst > FEASIBLE:
        scale_to_boundary(search, point, 8, 10 * tolerance)
    return end


def weight_allowing_for_limits(point: Point | None) -> float:
    """More if a limit is slightly exceeded, and infinite if one is far exceeded."""
    return point.weight * max(point.worst, 1.0) if point is not None and point.worst < 1 / GOVERNS else np.inf
