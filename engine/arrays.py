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

_DENSE_ENTRIES = 40_000


def is_small(rows: int, columns: int) -> bool:
    """Whether a matrix of this shape is best kept dense."""
    return rows * columns <= _DENSE_ENTRIES


def assemble(values: Array, rows: Array, columns: Array, shape: tuple[int, int], dense: bool) -> Matrix:
    """The matrix with these entries, which broadcast against each other. Repeats add up."""
    values, rows, columns = (part.ravel() for part in np.broadcast_arrays(values, rows, columns))
    if dense:
        return np.bincount(rows * shape[1] + columns, values, shape[0] * shape[1]).astype(float).reshape(shape)
    return sparse.csr_array((values, (rows, columns)), shape=shape)


def scale_rows(factors: Array, matrix: Matrix) -> Matrix:
    """``diag(factors) @ matrix``. With a dense matrix, the factors may have leading axes."""
    if isinstance(matrix, np.ndarray):
        return factors[..., None] * matrix
    scaled = sparse.csr_array(matrix, copy=True)
    scaled.data *= np.repeat(factors, np.diff(scaled.indptr))
    return scaled


def dot_rows(vectors: Array, matrix: Matrix) -> Matrix:
    """Each of the (item, axis) vectors times its own rows of an (item * axis, column) matrix. Leading axes as above."""
    items, width = vectors.shape[-2:]
    if isinstance(matrix, np.ndarray):
        return (vectors[..., None, :] @ matrix.reshape(items, width, -1))[..., 0, :]
    return sparse.csr_array((vectors.ravel(), np.arange(vectors.size), width * np.arange(items + 1))) @ matrix


def densify(matrix: Matrix) -> Array:
    return matrix if isinstance(matrix, np.ndarray) else matrix.toarray()


def group_max(groups: Array, values: Array, count: int, empty: float = 0.0) -> Array:
    """The largest value in each of ``count`` groups, and at least ``empty``."""
    largest = np.full(count, empty)
    np.maximum.at(largest, groups, values)
    return largest
