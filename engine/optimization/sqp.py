"""Sequential quadratic programming on log weight.

scipy's SLSQP takes a fixed set of limits and has no move limits, so it would have to start again, and
forget the curvature, whenever either changed. Here both change from step to step.
"""

import math

import numpy as np

from ..arrays import Array, group_max
from .curvature import Curvature
from .optimality import is_optimal
from .problem import Point
from .programme import NoStep, Programme
from .quadratic import least_quadratic
from .resizing import secure, strengthened
from .search import FEASIBLE, Search
from .trail import BROKEN, Trail

_WATCH_ABOVE, _ROUGHLY_ABOVE = 0.1, 0.45  # of the limit, or of the worst utilisation if that is higher
_ROUGH = 5e-5  # a descent with a wider tolerance watches fewer limits, and is more often surprised
_LOGARITHMIC_ABOVE = 0.5
_SIZE_STEP, _SHAPE_STEP = 1.0, 0.25
_SPARE_ROWS, _ROWS_TO_A_VARIABLE = 300, 2
_MOST_EXCEEDED = 3.0  # further out, limits that were not charged for let a design fall apart
_SECURE_EVERY = 12
_STEPS_TO_COME = 10.0
_WORTH_MENDING = 1.05
_LEAST_FALL = 0.003  # the limit on that of a log size, however often it has turned back
_STILL = 1e-5  # a step this short may come from nothing but the rounding of the derivatives
_PRICES = (20.0, 400.0, 8000.0)  # of leaving the limits unmet, in log weight; each is tried if the last was too low


def sqp(
    search: Search, point: Point, iterations: int = 300, tolerance: float = 1e-9, to_beat: float = math.inf
) -> tuple[Point, bool]:
    """Descend from ``point``. Returns the design that it ends on, and whether it is a constrained optimum.

    It gives up once its steps have become too short to bring the weight below ``to_beat``.
    """
    subproblem = _Subproblem(search)
    here = _Linearised(search, point, np.zeros(len(point.values), bool), tolerance)
    curvature = Curvature(search.variables.sizes, here.gradient)
    charges, prices = np.zeros(len(point.values)), list(_PRICES)
    surprises = np.zeros(len(point.values), bool)  # limits that a step has broken from out of sight
    reach = 1.0  # of the widest step
    credit = 0.0  # a step may give back what the last one gained, or curved limits would keep all steps short
    trail = Trail(search.variables, point, tolerance)
    for iteration in range(1, iterations + 1):
        trail.add(here.point, float(charges.sum()))
        if trail.is_idle:
            break
        if iteration % _SECURE_EVERY == 0:
            secure(search, here.point)
        try:
            step, excess, multipliers = subproblem.best(here, curvature.matrix, reach, prices[0])
        except NoStep:
            reach *= 1.0 if curvature.has_learnt else 0.2
            if reach < 1e-3 and not curvature.has_learnt:
                break
            curvature = Curvature(search.variables.sizes, here.gradient)
            continue
        saving, mended = -float(here.gradient @ step), np.maximum(-here.room - excess, 0.0)
        pace = abs(saving) + multipliers @ mended
        if math.log(here.point.weight) - saving - _STEPS_TO_COME * pace / reach > math.log(to_beat):
            break
        is_level = pace < tolerance
        if is_level and here.point.worst <= FEASIBLE:
            scales = np.maximum(here.point.values, _LOGARITHMIC_ABOVE)
            if is_optimal(search.variables, here.point, subproblem.multipliers / scales):
                return here.point, True
            if reach < 1e-3:
                break
        is_still = excess > FEASIBLE - 1 and np.abs(step).max() < _STILL * reach
        if is_still or (
            is_level and excess > FEASIBLE - 1 and mended.max() < tolerance
        ):  # the limits cannot be met at this price
            del prices[0]
            if not prices:
                break
            continue
        # Each limit is charged a little more than its multiplier, and a charge falls slowly.
        charged = charges[here.rows] = np.maximum(1.1 * multipliers, 0.5 * charges[here.rows])
        trial = search.attempt(here.point.x + step)
        gain, wanted = -np.inf, 0.01 * max(saving + charged @ mended, 0.0) - credit
        if trial is not None:
            surprises |= (trial.values > 1) & ~here.watched
            gain = here.gain(trial, charged)
            subproblem.hold_back(step, trial)
            if trial.worst > _WORTH_MENDING and (gain < wanted or trial.worst > 2):
                subproblem.damping = 1.0
                mend = strengthened(search, trial)
                if mend is not None and (gain < wanted or here.gain(mend, charged) >= wanted):
                    trial, gain = mend, here.gain(mend, charged)
        if trial is not None and gain >= wanted:
            there = _Linearised(search, trial, surprises | (charges > 1e-9), tolerance)
            held = charged > 1e-9
            change = there.lagrangian(here.rows[held], multipliers[held]) - here.gradient - multipliers @ here.jacobian
            curvature.learn(trial.x - here.point.x, change, there.gradient)
            here, reach, credit = there, min(2 * reach, 1.0), max(gain, 0.0)
            subproblem.damping *= 0.7
            continue
        subproblem.damping = 1.0
        if (surprises & ~here.watched).any():
            here = _Linearised(search, here.point, here.watched | surprises, tolerance)
        reach = 0.4 * float(np.abs(step / subproblem.widest).max())
        if reach < 1e-7:
            break
    trail.add(here.point, float(charges.sum()))
    return trail.best, False


def _in_sight(search: Search, point: Point, above: float) -> Array:
    """The limits that a step may reach. Of many, the worst of each size's own, and then the most used."""
    owners, values, count = search.problem.owners, point.values, search.variables.count
    seen, most = values > above * max(point.worst, 1.0), _SPARE_ROWS + _ROWS_TO_A_VARIABLE * count
    if np.count_nonzero(seen) > most:
        worst = group_max(owners + 1, values, count + 1, empty=0.0)[owners + 1]
        urgency = np.where(seen, values / np.clip(worst, 1e-9, 1.0) + np.minimum(values, 2.0), 0.0)
        urgency[(values == worst) & (owners >= 0)] += 2.0
        seen[np.argsort(-urgency, kind="stable")[most:]] = False
    return seen


class _Linearised:
    """A design and the limits that have come into sight, as ``jacobian @ step <= room``.

    A limit is taken as ln u, which is linear in a log size, and continued as a straight line where
    u is small, since a force may change its sign. Steps aim a ``margin`` inside, so that the last one
    is feasible in spite of the curvature.
    """

    def __init__(self, search: Search, point: Point, watched: Array, margin: float) -> None:
        self._margin = margin
        self.point, self.gradient = point, point.derivatives.weight / point.weight
        self.watched = watched | _in_sight(search, point, _ROUGHLY_ABOVE if margin > _ROUGH else _WATCH_ABOVE)
        self.rows = self.watched.nonzero()[0]
        values = point.values.take(self.rows)
        scales = np.maximum(values, _LOGARITHMIC_ABOVE)
        self.room = 1 - margin - values / scales - np.log(scales)
        self.jacobian = point.derivatives.jacobian(self.rows) / scales[:, None]

    def lagrangian(self, rows: Array, multipliers: Array) -> Array:
        """Its gradient, with multipliers for some of the watched rows."""
        return self.gradient + multipliers @ self.jacobian.take(self.rows.searchsorted(rows), axis=0)

    def gain(self, trial: Point, charges: Array) -> float:
        """The fall of log weight plus the charges for the limits that are exceeded."""
        if trial.worst > max(1.1 * self.point.worst, _MOST_EXCEEDED):
            return -np.inf
        after = np.log(np.maximum(trial.values.take(self.rows), _LOGARITHMIC_ABOVE)) + self._margin
        added = np.maximum(after, 0.0) - np.maximum(-self.room, 0.0)
        return math.log(self.point.weight / trial.weight) - float(charges @ added)


class _Subproblem:
    """The quadratic programme. One more variable, an excess that all the limits are allowed, keeps it solvable."""

    def __init__(self, search: Search) -> None:
        self._variables = variables = search.variables
        self._owners, self.damping = search.problem.owners, 0.0
        self.widest = np.where(np.arange(variables.count) < variables.sizes, _SIZE_STEP, _SHAPE_STEP)
        self._falls, self._last = self.widest.copy(), np.zeros(variables.count)
        # What held the last step back will probably hold the next.
        self.multipliers = np.zeros(len(search.problem.owners))
        self._of_bounds = np.zeros(2 * variables.count + 2)

    def best(self, here: _Linearised, curvature: Array, reach: float, price: float) -> tuple[Array, float, Array]:
        """The step, the excess, and the limits' multipliers."""
        variables, x, widest, count = self._variables, here.point.x, reach * self.widest, len(here.rows)
        hessian, rows = np.zeros((len(x) + 1, len(x) + 1)), np.empty((count, len(x) + 1))
        hessian[:-1, :-1], hessian[-1, -1] = curvature, price
        if variables.count > variables.sizes:
            shape = slice(variables.sizes, variables.count)
            hessian[shape, shape] += self._upset(here)
        rows[:, :-1], rows[:, -1] = here.jacobian, -1.0
        up = np.minimum(variables.upper - x, widest)
        down = np.minimum(x - variables.lower, np.minimum(widest, self._falls))
        room = np.concatenate([here.room, up, [1e3], down, [0.0]])
        guess = np.concatenate([self.multipliers[here.rows], self._of_bounds])
        guess[-1] = max(price - guess[:count].sum(), 0.0)
        step, multipliers = least_quadratic(Programme(hessian, np.append(here.gradient, price), rows, room), guess)
        self.multipliers = np.zeros(len(self.multipliers))
        self.multipliers[here.rows], self._of_bounds = multipliers[:count], multipliers[count:]
        return step[:-1], max(float(step[-1]), 0.0), multipliers[:count]

    def hold_back(self, step: Array, trial: Point) -> None:
        """A size that turns back while limits are broken may fall less far in the next step. It may always rise.

        It is probably crossing a kink, which no curvature shows: a buckling length that is now a mode's and now the
        member's own, or a force that changes its sign.
        """
        sizes = slice(self._variables.sizes)
        has_turned = (step * self._last < 0)[sizes] & (trial.worst > BROKEN)
        self._falls[sizes] = np.clip(self._falls[sizes] * np.where(has_turned, 0.6, 1.2), _LEAST_FALL, _SIZE_STEP)
        self._last = step

    def _upset(self, here: _Linearised) -> Array:
        """A curvature in the shape: each member's weight times the square of the change of its utilisations.

        It holds back a zigzag in a chord, which multiplies the forces in light members, and lets a smooth change pass.
        """
        owners = self._owners[here.rows]
        slopes, owners = here.jacobian[owners >= 0, self._variables.sizes :], owners[owners >= 0]
        shares = np.abs(here.gradient[owners]) / np.bincount(owners)[owners]
        return self.damping * (slopes.T * shares) @ slopes
