"""Svanberg's method of moving asymptotes, for variables from 0 to 1, solved through its dual."""

import numpy as np
from scipy.optimize import minimize

from ..arrays import Array

_VIOLATION_COST = 100.0  # so that every subproblem has a solution


class MovingAsymptotes:
    def __init__(self, lower: Array, move: float) -> None:
        self.lower, self.move = lower, move
        self._steps = [np.zeros(len(lower))] * 2
        self._distance = np.full(len(lower), 0.5)
        self._multipliers = np.zeros(0)

    def step(self, x: Array, objective_gradient: Array, constraints: Array, jacobian: Array) -> Array:
        """The next point, for constraints that should be at most zero."""
        trend = self._steps[0] * self._steps[1]
        distance = self._distance = np.clip(
            self._distance * np.where(trend < 0, 0.7, np.where(trend > 0, 1.2, 1.0)), 0.005, 2.0
        )
        reach = np.minimum(0.9 * distance, self.move)
        low, high = np.maximum(self.lower - x, -reach), np.minimum(1 - x, reach)
        if len(self._multipliers) != len(constraints):
            self._multipliers = np.zeros(len(constraints))
        rows = np.flatnonzero(constraints + np.abs(jacobian) @ reach > 0)  # the rest cannot bind within one step
        gradients = np.vstack([objective_gradient, jacobian[rows]])
        convexity = 1e-3 * np.abs(gradients) + 1e-7
        rising, falling = ((np.maximum(sign * gradients, 0) + convexity) * distance**2 for sign in (1, -1))

        def primal(multipliers: Array) -> Array:
            weights = np.append(1.0, multipliers)
            p, q = np.sqrt(weights @ rising), np.sqrt(weights @ falling)
            return np.clip(distance * (q - p) / (p + q), low, high)

        def dual(multipliers: Array) -> tuple[float, Array]:
            step = primal(multipliers)
            changes = rising @ (1 / (distance - step) - 1 / distance) + falling @ (1 / (distance + step) - 1 / distance)
            values = constraints[rows] + changes[1:]
            return -float(changes[0] + multipliers @ values), -values

        multipliers = self._multipliers[rows]
        if len(rows):
            bounds, options = [(0, _VIOLATION_COST)] * len(rows), {"maxiter": 200, "ftol": 1e-12, "gtol": 1e-6}
            multipliers = minimize(dual, multipliers, jac=True, bounds=bounds, method="L-BFGS-B", options=options).x
        self._multipliers[:] = 0
        self._multipliers[rows] = multipliers
        self._steps = [primal(multipliers), self._steps[0]]
        return x + self._steps[0]
