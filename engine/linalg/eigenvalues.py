"""The largest eigenvalue of A v = value K v, where K is positive definite."""

import numpy as np
from scipy import sparse
from scipy.linalg import eigh
from scipy.sparse.linalg import ArpackError, LinearOperator, eigsh

from ..arrays import Array, Matrix, densify
from .factorization import Solve

DENSE_UP_TO = 120
_DENSE_AT_MOST = 3000


def largest_eigenpair(matrix: Matrix, positive: Matrix, solve: Solve) -> tuple[float, Array]:
    """``solve`` is for the ``positive`` definite matrix. A large problem gives zero if no value stands out above it."""
    count = positive.shape[0]
    if not count:
        return 0.0, np.zeros(0)
    if count > DENSE_UP_TO:
        inverse = LinearOperator((count, count), lambda vector: solve(vector.reshape(-1, 1))[:, 0], dtype=float)
        start = np.random.default_rng(0).standard_normal(count)
        options = {"Minv": inverse, "which": "LA", "v0": start, "tol": 1e-6, "maxiter": 200}
        try:
            values, vectors = eigsh(sparse.csr_matrix(matrix), 1, sparse.csr_matrix(positive), **options)
            return float(values[0]), vectors[:, 0]
        except ArpackError:
            if count > _DENSE_AT_MOST:
                return 0.0, np.zeros(count)
    values, vectors = eigh(densify(matrix), densify(positive), subset_by_index=[count - 1, count - 1])
    return float(values[0]), vectors[:, 0]
