"""Sequential linear programming with adaptive move limits, after Ribas (1980)."""

import numpy as np
from scipy.optimize import linprog

from ..arrays import Array
from .optimality import is_optimal
from .problem import Point
from .resizing import fully_stress, scale_to_boundary
from .search import Search

_NEAR_CRITICAL = 0.4
_PENALTY = 20.0  # log weight per unit of excess utilisation; far above any multiplier's usual size


def slp(search: Search, iterations: int = 400) -> bool:
    """Start fully stressed, then step by linear programmes, scaling each iterate onto the boundary."""
    point, _ = fully_stress(search, search.evaluate(search.variables.start), 10)
    return descend(search, scale_to_boundary(search, point), 0.2, iterations)[1]


def descend(search: Search, point: Point, move: float, iterations: int) -> tuple[Point, bool]:
    """A move limit shrinks when its variable turns back or a step fails, and grows while it is in the way."""
    limits = np.full(len(point.x), move)
    previous = np.zeros(len(point.x))
    for _ in range(iterations):
        step, promised, multipliers = _linear_step(search, point, limits)
        if promised < 1e-7 or limits.max() < 1e-6:
            return point, is_optimal(search.variables, point, multipliers)
        trial = search.attempt(point.x + step)
        if trial is not None:
            trial = min(trial, scale_to_boundary(search, trial, 4), key=_merit)
        if trial is None or _merit(trial) >= _merit(point):
            limits *= 0.5
            continue
        at_limit = np.abs(step) > 0.99 * limits
        limits *= np.where(step * previous < 0, 0.6, np.where(at_limit, 1.4, 1.0))
        limits = np.minimum(limits, 0.5)
        point, previous = trial, step
    return point, False


def _merit(point: Point) -> float:
    return float(np.log(point.weight) + _PENALTY * np.log(max(point.worst, 1.0)))


def _linear_step(search: Search, point: Point, limits: Array) -> tuple[Array, float, Array]:
    """The best step of the linearised problem, its gain in merit, and the multipliers. A slack keeps it solvable."""
    variables, scale = search.variables, max(point.worst, 1.0)
    rows = np.flatnonzero(point.values > _NEAR_CRITICAL * scale)
    lower = np.append(np.maximum(variables.lower - point.x, -limits), 0.0)
    upper = np.append(np.minimum(variables.upper - point.x, limits), np.inf)
    jacobian = point.derivatives.jacobian(rows)
    is_in_reach = point.values[rows] + np.abs(jacobian) @ limits >= 1
    rows, jacobian = rows[is_in_reach], jacobian[is_in_reach]
    solution = linprog(
        np.append(point.derivatives.weight / point.weight, _PENALTY),
        np.column_stack([jacobian / scale, -np.ones(len(rows))]),
        (1 - point.values[rows]) / scale,
        bounds=np.column_stack([lower, upper]),
    )
    multipliers = np.zeros(len(point.values))
    if solution.x is None:
        return np.zeros(len(limits)), 0.0, multipliers
    multipliers[rows] = np.maximum(-solution.ineqlin.marginals, 0.0) / scale
    return solution.x[:-1], _PENALTY * (1 - 1 / scale) - solution.fun, multipliers
