"""An optimality-criteria method, for thousands of variables.

Each member check becomes a lower bound on its own size, by the stress ratio rule. What that rule
ignores, the effect of one size on the forces in other members, comes back as one adjoint gradient
of all those checks weighted by their multipliers. The remaining limits, mostly displacements, are
approximated convexly in the sizes and their reciprocals and met through the dual. A fixed point
satisfies the Karush-Kuhn-Tucker conditions of the whole problem.
"""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize

from ..arrays import Array, group_max
from .optimality import is_optimal
from .problem import Point
from .resizing import scale_to_boundary, secure
from .search import Search

_MOST_SHARED_ROWS = 80
_WORTH_GOING_ON = 2e-3  # of the weight, where SQP is to follow
_SETTLED = 2e-5
_COOL_AFTER = 180
_SPARE_ROWS = 12
_LARGEST_MULTIPLIER = 50.0


@dataclass(frozen=True)
class _Subproblem:
    """In ratios y = exp(step): terms p y + q / y, separable and convex."""

    cost: Array
    coupling: Array
    jacobian: Array
    values: Array
    lower: Array
    upper: Array

    def solve(self, multipliers: Array, accuracy: float) -> tuple[Array, Array, Array]:
        """The steps, the multipliers, and the slope of the Lagrangian in each step."""
        rising, falling = np.maximum(self.jacobian, 0), np.maximum(-self.jacobian, 0)
        damping = 1e-3 * np.abs(self.cost) + 1e-12
        rising_cost = np.maximum(self.cost, 0) + np.maximum(self.coupling, 0) + damping
        falling_cost = np.maximum(-self.cost, 0) + np.maximum(-self.coupling, 0) + damping
        lower, upper = np.exp(self.lower), np.exp(self.upper)

        def primal(weights: Array) -> tuple[Array, Array, Array]:
            p, q = rising_cost + weights @ rising, falling_cost + weights @ falling
            return np.clip(np.sqrt(q / p), lower, upper), p, q

        def dual(weights: Array) -> tuple[float, Array]:
            y, _, _ = primal(weights)
            excess = self.values - 1 + rising @ (y - 1) + falling @ (1 / y - 1)
            return -float(rising_cost @ (y - 1) + falling_cost @ (1 / y - 1) + weights @ excess), -excess

        if len(multipliers):
            bounds = [(0.0, _LARGEST_MULTIPLIER)] * len(multipliers)
            options = {"ftol": 1e-14, "gtol": accuracy, "maxiter": 150}
            multipliers = minimize(dual, multipliers, jac=True, bounds=bounds, method="L-BFGS-B", options=options).x
        y, p, q = primal(multipliers)
        return np.log(y), multipliers, p * y - q / y


def criteria(
    search: Search, point: Point, iterations: int, patience: int | None = None, moves_joints: bool = False
) -> tuple[Point, bool]:
    """Iterate until the weight settles on a design that is nearly feasible. Returns whether that is an optimum.

    With a ``patience`` it only prepares the sizes for SQP, and ends once so many steps have saved little.

    In a redundant structure, slender members with almost no force flip between tension and
    buckling for ever. So once the weight has stopped falling, the steps that lighten the design
    are cooled down, while those that mend a limit stay free.
    """
    variables, owners, is_final = search.variables, search.problem.owners, patience is None
    is_size = np.arange(variables.count) < variables.sizes
    widest = np.where(is_size, 0.7, 0.1 if moves_joints else 0.0)
    limits, previous = widest.copy(), np.zeros(variables.count)
    multipliers = np.zeros(len(owners))
    accuracy = 1e-8 if is_final else 1e-3  # of each step's limits
    weights, merits, warmth = [point.weight], [], 1.0
    for iteration in range(iterations):
        stalled = len(weights) > 24 and min(weights[-12:]) > min(weights[4:-12]) * (1 - 5e-4)
        if warmth < 1 or stalled or iteration > _COOL_AFTER:
            warmth *= 0.8
        down = np.maximum(limits * warmth, np.where(is_size, 0.0, 1e-5 * widest))
        up = np.where(is_size, np.clip(4 * (point.worst - 1), down, widest), down) if warmth < 1 else limits
        step = _step(search, point, multipliers, down, up, accuracy)
        moved = search.attempt(point.x + step)
        if moved is None:
            limits *= 0.5
            continue
        limits = np.clip(limits * np.where(step * previous < 0, 0.6, 1.2), 0.01 * widest, widest)
        point, previous = moved, step
        weights.append(point.weight)
        merits.append(point.weight * max(point.worst, 1.0))
        if patience is not None and _has_slowed(merits, patience):
            break
        if len(weights) % 12 == 0:
            secure(search, point)
        if len(weights) > 4 and np.ptp(weights[-4:]) < 3 * _SETTLED * point.weight and point.worst < 1 + 10 * _SETTLED:
            if not is_final:
                break
            point = scale_to_boundary(search, point)
            return point, is_optimal(variables, point, multipliers)
    return point, False


def _has_slowed(merits: list[float], steps: int) -> bool:
    return len(merits) > steps + 2 and min(merits[-steps:]) > min(merits[:-steps]) * (1 - _WORTH_GOING_ON)


def _step(search: Search, point: Point, multipliers: Array, down: Array, up: Array, accuracy: float) -> Array:
    """One step. Updates ``multipliers`` in place."""
    variables, owners, values = search.variables, search.problem.owners, point.values
    room = variables.upper - point.x
    rows = np.flatnonzero((owners >= 0) & (values > 1e-9))
    slopes = np.maximum(point.own_slopes[rows], 0.5)
    needed = np.log(values[rows]) / slopes
    own = needed < room[owners[rows]]  # a size at its upper bound cannot mend its own check
    shared = np.concatenate([np.flatnonzero((owners < 0) & ((values > 0.7) | (multipliers > 0))), rows[~own]])
    rows, slopes, needed = rows[own], slopes[own], needed[own]
    active = multipliers[shared] > 0
    affordable = max(_SPARE_ROWS + 2 * int(active.sum()), 50_000 // variables.count)  # each row costs a solve
    shared = shared[np.argsort(-(values[shared] + 0.05 * active), kind="stable")[: min(affordable, _MOST_SHARED_ROWS)]]

    owner, weighted = owners[rows], multipliers[rows] > 0
    coupling = point.derivatives.gradient(rows[weighted], multipliers[rows[weighted]])
    coupling += np.bincount(owner, multipliers[rows] * point.own_slopes[rows] * values[rows], variables.count)
    required = group_max(owner, needed, variables.count, empty=-np.inf)
    floor = np.maximum(variables.lower - point.x, -down)
    lower = np.maximum(floor, np.minimum(required, 3.0))
    upper = np.maximum(np.minimum(room, up), lower)
    cost = point.derivatives.weight / point.weight
    subproblem = _Subproblem(cost, coupling, point.derivatives.jacobian(shared), values[shared], lower, upper)
    step, shared_multipliers, slope = subproblem.solve(multipliers[shared], accuracy)

    # The checks that set a size share the force with which the Lagrangian pushes against them.
    pressure = np.where(required >= floor, np.maximum(slope, 0.0), 0.0) / np.exp(step)
    claim = np.exp((needed - required[owner]) * 200)
    claim[claim <= 1e-3] = 0.0
    share = claim / np.bincount(owner, claim, variables.count)[owner]
    updated = np.zeros_like(multipliers)
    updated[rows] = 0.5 * multipliers[rows] + 0.5 * share * pressure[owner] / slopes
    updated[updated < 1e-12] = 0.0
    updated[shared] = shared_multipliers
    multipliers[:] = np.minimum(updated, _LARGEST_MULTIPLIER)
    return step
