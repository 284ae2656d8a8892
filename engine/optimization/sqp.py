"""Sequential quadratic programming (scipy's SLSQP), for up to a few hundred variables."""

import warnings

import numpy as np
from scipy.optimize import minimize

from ..arrays import Array
from .problem import Point, Search

_ALL_ROWS_UP_TO = 60
_WATCH_ABOVE = 0.3
_SHAPE_REACH = 0.15  # of its range in one run: further off, what SLSQP has learnt of the curvature misleads it


class _Restart(Exception):
    """A limit outside the working set is well beyond 1, or the shape has moved far."""


def sqp(search: Search, point: Point, iterations: int = 150, tolerance: float = 1e-9) -> tuple[Point, bool]:
    """Descend from ``point``. Returns the last design and whether it is a constrained optimum.

    Only limits that have come near to critical are passed on; when another turns out to matter,
    the run starts again from where it is.
    """
    watched = np.full(len(point.values), len(point.values) <= _ALL_ROWS_UP_TO)
    for _ in range(30):
        watched |= point.values > _WATCH_ABOVE
        run = _Run(search, point, watched)
        try:
            converged = run.minimize(iterations, tolerance)
        except _Restart:
            point = run.accepted
            continue
        point = run.accepted
        if point.values[~watched].max(initial=0.0) <= 1 and not run.at_move_limit(point):
            return point, converged
    return point, False


class _Run:
    """One call of SLSQP, on log weight.

    Its Hessian starts as the identity. The curvature of log weight in a log size is that size's
    share of the weight, so each size is stretched by the root of its share. Light members get the
    stretch of heavier ones: long steps in them overshoot into poorer local optima.
    """

    def __init__(self, search: Search, start: Point, watched: Array) -> None:
        self.search, self.start, self.accepted = search, start, start
        self.watched, self.rows = watched, np.flatnonzero(watched)
        sizes = search.variables.sizes
        share = np.maximum(start.weight_gradient()[:sizes] / start.weight, 2 / max(sizes, 1))
        self.stretch = np.sqrt(np.concatenate([2 * share, np.ones(len(start.x) - sizes)]))
        self.reach = np.where(np.arange(len(start.x)) < sizes, np.inf, _SHAPE_REACH)

    def at_move_limit(self, point: Point) -> bool:
        return bool((np.abs(point.x - self.start.x) > 0.999 * self.reach).any())

    def _point(self, z: Array) -> Point | None:
        return self.search.attempt(self.start.x + z / self.stretch) if z.any() else self.start

    def _objective(self, z: Array) -> float:
        point = self._point(z)
        return 1e3 if point is None else float(np.log(point.weight / self.start.weight))

    def _margins(self, z: Array) -> Array:
        """1 - u, continued as -ln u above 1: linear in a log size where it is far too small."""
        point = self._point(z)
        if point is None:
            return np.full(len(self.rows), -10.0)
        values = point.values[self.rows]
        return np.where(values > 1, -np.log(np.maximum(values, 1)), 1 - values)

    def _objective_gradient(self, z: Array) -> Array:
        point = self._point(z)
        if point is None:
            raise _Restart
        if point.values[~self.watched].max(initial=0.0) > 1.2:
            self.watched |= point.values > _WATCH_ABOVE
            raise _Restart
        self.accepted = point
        if self.at_move_limit(point):
            raise _Restart
        return point.weight_gradient() / point.weight / self.stretch

    def _margin_gradients(self, z: Array) -> Array:
        point = self._point(z) or self.accepted
        return -point.jacobian(self.rows) / np.maximum(point.values[self.rows], 1)[:, None] / self.stretch

    def minimize(self, iterations: int, tolerance: float) -> bool:
        variables = self.search.variables
        room = np.column_stack([variables.lower, variables.upper]) - self.start.x[:, None]
        bounds = np.clip(room, -self.reach[:, None], self.reach[:, None]) * self.stretch[:, None]
        limits = [{"type": "ineq", "fun": self._margins, "jac": self._margin_gradients}] if len(self.rows) else []
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Values in x were outside bounds")
            outcome = minimize(
                self._objective,
                np.zeros(len(bounds)),
                jac=self._objective_gradient,
                bounds=bounds,
                constraints=limits,
                method="SLSQP",
                options={"maxiter": iterations, "ftol": tolerance},
            )
        self.accepted = self._point(outcome.x) or self.accepted
        return bool(outcome.success)
