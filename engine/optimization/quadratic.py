"""Small convex quadratic programmes, through their dual (Lawson and Hanson's least distance programming)."""

import numpy as np
from scipy.linalg import lapack
from scipy.optimize import nnls

from ..arrays import Array


class NoStep(Exception):
    """The programme is too badly conditioned to solve."""


def least_quadratic(hessian: Array, gradient: Array, rows: Array, room: Array, likely: Array) -> tuple[Array, Array]:
    """The d with the least g.d + d'Hd / 2 and ``rows @ d <= room``, and the rows' multipliers.

    It is solved for the ``likely`` rows, at least one, and again with any others that the answer breaks.
    """
    factor, failed = lapack.dpotrf(hessian)
    if failed:
        raise NoStep
    root = lapack.dtrtri(factor)[0]  # with d = root (y - pull), the objective is |y|^2 / 2
    pull, multipliers = gradient @ root, np.zeros(len(room))
    while True:
        chosen = likely.nonzero()[0]
        turned = rows.take(chosen, axis=0) @ root
        nearest, multipliers[chosen] = _least_distance(turned, room.take(chosen) + turned @ pull)
        step = root @ (nearest - pull)
        excess = rows @ step - room
        broken = (excess > 1e-10) & ~likely
        if not np.count_nonzero(broken):
            if excess.max() > 1e-6:
                raise NoStep
            return step, multipliers
        likely = likely | broken


def _least_distance(rows: Array, room: Array) -> tuple[Array, Array]:
    """The shortest y with ``rows @ y <= room``, and the multipliers."""
    dual, target = np.empty((rows.shape[1] + 1, len(room))), np.zeros(rows.shape[1] + 1)
    dual[:-1], dual[-1], target[-1] = rows.T, room, -1.0
    try:
        weights = nnls(dual, target, maxiter=10 * len(room))[0]
    except (RuntimeError, ValueError):
        raise NoStep from None
    reached = dual @ weights
    scale = 1 + reached[-1]  # 1 / (1 + |y|^2)
    if not scale > 1e-9:
        raise NoStep
    return reached[:-1] / -scale, weights / scale
