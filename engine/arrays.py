"""Array types, and matrices that are dense while small and sparse beyond.

A scipy.sparse operation costs tens of microseconds whatever its size, which would be most of the
time of optimising a small truss. Code written with ``@``, ``+`` and these helpers runs on both.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

Array = NDArray[Any]
Matrix = Any  # numpy.ndarray or scipy.sparse.csr_array


def assemble(values: Array, rows: Array, columns: Array, shape: tuple[int, int], dense: bool) -> Matrix:
    """The matrix with these entries, which broadcast against each other. Repeats add up."""
    values, rows, columns = (part.ravel() for part in np.broadcast_arrays(values, rows, columns))
    if dense:
        return np.bincount(rows * shape[1] + columns, values, shape[0] * shape[1]).astype(float).reshape(shape)
    return sparse.csr_array((values, (rows, columns)), shape=shape)


def scale_rows(factors: Array, matrix: Matrix) -> Matrix:
    """``diag(factors) @ matrix``."""
    if isinstance(matrix, np.ndarray):
        return factors[:, None] * matrix
    scaled = sparse.csr_array(matrix, copy=True)
    scaled.data *= np.repeat(factors, np.diff(scaled.indptr))
    return scaled


def densify(matrix: Matrix) -> Array:
    return matrix if isinstance(matrix, np.ndarray) else matrix.toarray()


def group_max(groups: Array, values: Array, count: int, empty: float = 0.0) -> Array:
    """The largest value in each of ``count`` groups, and at least ``empty``."""
    largest = np.full(count, empty)
    np.maximum.at(largest, groups, values)
    return largest


def group_sum(groups: Array, rows: Array) -> Array:
    """The sum of each group's rows of a dense matrix."""
    count, width = int(groups.max()) + 1, rows.shape[1]
    return np.bincount((groups[:, None] * width + np.arange(width)).ravel(), rows.ravel(), count * width).reshape(
        count, width
    )
