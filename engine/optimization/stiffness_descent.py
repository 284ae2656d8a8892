"""A rough descent in a ``StiffnessModel``, by quadratic programmes with a diagonal Hessian.

Such a programme's dual has one unknown for each displacement near its limit. As in the method of moving asymptotes, a
size's curvature falls while it keeps its course and rises when it turns back.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.linalg import lapack
from scipy.optimize import nnls

from ..arrays import Array
from .programme import NoStep
from .stiffness_model import StiffnessModel

_MOST_STEPS = 80
_WIDEST_STEP, _NARROWEST_STEP = 0.7, 0.02  # in a log size
_MOMENTUM = 0.55
_CURVATURES = 0.1, 1.05  # the range, as a share of that in a determinate structure
_MOST_MENDED = 0.5  # of a log displacement, in one step
_NEAR_THE_LIMIT, _SPARE_ROWS, _MOST_ROWS = 0.7, 14, 60
_ON_THE_LIMIT = 0.05
_HIGHEST_PRICE = 1e3  # of the limits, in log weight; multipliers beyond it mean that no step could meet them
_PACE_OVER, _STEPS_TO_COME, _TOLERANCE = 4, 15, 3e-4
# Beyond the limit sizes may shrink less, or what only the unwatched displacements need would go on wasting away.
_CAUTION, _LEAST_DOWN = 1.5, 0.1
_NEWTON_STEPS = 3
_AT_A_BOUND = 0.15  # of a size's effect on the dual, since the next multipliers may free it
_PROXIMITY = 0.002  # which holds the multipliers of nearly equal rows near their last values


class End(NamedTuple):
    """Of a descent."""

    sizes: Array  # the lightest on the way
    weight: float  # with an allowance for the limits; it may be infinite
    steps: int


def descend_in(model: StiffnessModel, x: Array, to_beat: float = math.inf) -> End:
    """It gives up once it has become too slow to bring the weight below ``to_beat``."""
    x = best = np.clip(x, model.lower, model.upper)
    multipliers, last = np.zeros(model.rows), np.zeros(len(x))
    shares, widest, lightest = np.full(len(x), 0.7), np.full(len(x), _WIDEST_STEP), [math.inf]
    while len(lightest) <= _MOST_STEPS and not _is_spent(lightest, to_beat):
        design = model.deflected(x)
        if design is None or not 0 < design.values.max() < math.inf:
            break
        excess = math.log(design.values.max())
        rows = _near_the_limit(design.values, multipliers)
        values = design.values[rows]
        jacobian = model.jacobian(design, rows) / values[:, None]
        held = multipliers[rows]
        if abs(excess) > 2 * _ON_THE_LIMIT or held.sum() < 0.01:
            held = _guessed(held, values, jacobian, float(design.shares[x > model.lower].sum()))
        curvature = shares * (design.shares + model.highest_powers * (held @ np.abs(jacobian))) + 1e-12
        room = excess - min(max(excess, -_MOST_MENDED), _MOST_MENDED) - np.log(values)
        down = widest * min(max(1 - _CAUTION * excess, _LEAST_DOWN), 1.0)
        box = np.maximum(model.lower - x, -down), np.minimum(model.upper - x, widest)
        try:
            step, held = _step(design.shares - _MOMENTUM * curvature * last, curvature, jacobian, room, box, held)
        except NoStep:
            break
        is_near = abs(excess) < _ON_THE_LIMIT and held.sum() < _HIGHEST_PRICE
        weight = design.weight * math.exp(held.sum() * excess) if is_near else math.inf
        if weight < lightest[-1]:
            best = x
        lightest.append(min(weight, lightest[-1]))
        multipliers = np.zeros(model.rows)
        multipliers[rows], has_turned = held, step * last < 0
        shares = (shares * np.where(has_turned, 1.5, 0.85)).clip(*_CURVATURES)
        widest = (widest * np.where(has_turned, 0.6, 1.3)).clip(_NARROWEST_STEP, _WIDEST_STEP)
        x, last = x + step, step
    return End(best, lightest[-1], max(len(lightest) - 1, 1))


def _is_spent(lightest: list[float], to_beat: float) -> bool:
    """From the least weight after each step."""
    if len(lightest) < 2 * _PACE_OVER or math.isinf(lightest[-1 - _PACE_OVER]):
        return False
    pace = math.log(lightest[-1 - _PACE_OVER] / lightest[-1]) / _PACE_OVER
    return pace < _TOLERANCE or lightest[-1] * math.exp(-_STEPS_TO_COME * pace) > to_beat


def _near_the_limit(values: Array, multipliers: Array) -> Array:
    is_held = multipliers > 0
    urgency = values / values.max() + 0.2 * is_held
    rows = np.argsort(-urgency)[: min(int(1.5 * is_held.sum()) + _SPARE_ROWS, _MOST_ROWS)]
    return rows[urgency[rows] > _NEAR_THE_LIMIT]


def _guessed(multipliers: Array, values: Array, jacobian: Array, free_share: float) -> Array:
    """Far from the limit: multipliers with which a scaling of the free sizes neither gains nor loses."""
    guess = multipliers + 1e-3 * (values / values.max()) ** 20 / len(values)
    return np.asarray(guess * max(free_share, 0.1) / max(-(guess @ jacobian).sum(), 0.3 * guess.sum()))


def _step(
    gradient: Array, curvature: Array, jacobian: Array, room: Array, box: tuple[Array, Array], guess: Array
) -> tuple[Array, Array]:
    """With ``jacobian @ step <= room``, and its multipliers, by a few Newton steps on the dual."""
    multipliers, proximity = guess, _PROXIMITY * (jacobian**2 / curvature).sum(axis=1).mean()
    for _ in range(_NEWTON_STEPS):
        free = -(gradient + multipliers @ jacobian) / curvature
        step = free.clip(*box)
        hessian = (jacobian * (np.where(step == free, 1.0, _AT_A_BOUND) / curvature)) @ jacobian.T
        hessian.flat[:: len(room) + 1] += proximity
        slope = jacobian @ step - room - proximity * (multipliers - guess)
        factor, failed = lapack.dpotrf(hessian)
        if failed:
            raise NoStep
        target = lapack.dtrtrs(factor, slope + hessian @ multipliers, trans=1)[0]
        try:
            multipliers = nnls(factor, target)[0]
        except (RuntimeError, ValueError):  # it did not converge, or met a number that is not finite
            raise NoStep from None
    return np.clip(-(gradient + multipliers @ jacobian) / curvature, *box), multipliers
