"""The vectors v for which B v is nothing.

A pivot cannot tell a singular B'B from a merely ill-conditioned one: both are lost in its rounding.
The residual |B v| / |v| of the softest vector can, because it is not squared.
"""

from functools import lru_cache

import numpy as np
from scipy.linalg import qr

from ..arrays import Array, Matrix
from .factorization import Solve


@lru_cache(maxsize=4)
def _random_vectors(rows: int, columns: int) -> Array:
    return np.random.default_rng(0).standard_normal((rows, columns))


def _length(vector: Array) -> float:
    return float(np.sqrt(np.square(vector).sum()))  # numpy's norm would wake the BLAS threads


class InverseIteration:
    """Two steps towards the softest vector.

    It stands in for a solver, and takes its steps along with the solves that are wanted anyway: reading
    a large factor costs more than one more column does.
    """

    def __init__(self, solve: Solve, count: int) -> None:
        self._solve = solve
        self._vector = _random_vectors(count, 1)
        self._steps_left = 2

    def __call__(self, columns: Array) -> Array:
        if not self._steps_left:
            return self._solve(columns)
        solved = self._solve(np.hstack([columns, self._vector]))
        self._vector = solved[:, -1:] / _length(solved[:, -1])
        self._steps_left -= 1
        return solved[:, :-1]

    def residual(self, matrix: Matrix) -> float:
        """|B v| for the unit vector that it ends on."""
        while self._steps_left:
            self(self._vector[:, :0])
        return _length(matrix @ self._vector)


def null_vectors(solve: Solve, matrix: Matrix, tolerance: float, most: int) -> Array:
    """Up to ``most`` orthonormal columns, by subspace iteration. ``solve`` is for B'B with a slight shift."""
    width = min(most + 4, matrix.shape[1])
    if not width:
        return np.zeros((0, 0))
    basis = _random_vectors(matrix.shape[1], width)
    for _ in range(6):
        basis = np.linalg.qr(solve(basis))[0]
    residuals = np.vstack([matrix @ basis, np.zeros((width, width))])
    _, sizes, combinations = np.linalg.svd(residuals, full_matrices=False)
    return (basis @ combinations[sizes < tolerance].T)[:, :most]


def null_space(solve: Solve, matrix: Matrix, tolerance: float, most: int) -> Array | None:
    """All the null vectors, or None if there are ``most`` or more."""
    sought = 8
    while (vectors := null_vectors(solve, matrix, tolerance, sought)).shape[1] == sought:
        if sought >= most:
            return None
        sought *= 4
    return vectors


def pivot_rows(basis: Array) -> Array:
    """As many rows as there are columns, whose entries best tell the columns apart."""
    return qr(basis.T, mode="r", pivoting=True)[1][: basis.shape[1]]
