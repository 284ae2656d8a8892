"""Small convex quadratic programmes, through their dual (Lawson and Hanson's least distance programming)."""

import warnings

import numpy as np
from scipy.linalg import LinAlgWarning, lapack
from scipy.optimize import lsq_linear, nnls

from ..arrays import Array

# Some versions of nnls warn of repeated rows, which every symmetric structure has. Its answers are checked.
warnings.filterwarnings("ignore", category=LinAlgWarning, module=r"scipy\.optimize\._nnls")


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
        broken = (rows @ step > room + 1e-10) & ~likely
        if not np.count_nonzero(broken):
            return step, multipliers
        likely = likely | broken


def _least_distance(rows: Array, room: Array) -> tuple[Array, Array]:
    """The shortest y with ``rows @ y <= room``, and the multipliers."""
    dual, target = np.empty((rows.shape[1] + 1, len(room))), np.zeros(rows.shape[1] + 1)
    dual[:-1], dual[-1], target[-1] = rows.T, room, -1.0
    for solver in (_quick, _careful):
        try:
            weights = solver(dual, target)
        except (RuntimeError, ValueError):
            continue
        reached = dual @ weights
        scale = 1 + reached[-1]  # 1 / (1 + |y|^2)
        if scale > 1e-9 and (rows @ (nearest := reached[:-1] / -scale) - room).max() < 1e-6:
            return nearest, weights / scale
    raise NoStep


def _quick(matrix: Array, target: Array) -> Array:
    """Non-negative least squares. In scipy 1.12 to 1.14 it goes by the normal equations, and can fail."""
    return nnls(matrix, target, maxiter=10 * matrix.shape[1])[0]


def _careful(matrix: Array, target: Array) -> Array:
    lengths = np.maximum(np.linalg.norm(matrix, axis=0), 1e-300)
    return lsq_linear(matrix / lengths, target, (0.0, np.inf), "bvls", tol=1e-14).x / lengths
