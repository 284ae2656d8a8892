"""Assembling and factorising K = B' diag(k) B.

Each row of B is one way a member deforms, and touches the few movements listed in that row of
``columns``. The ordering and the place of every entry depend on ``columns`` alone, so one
``Pattern`` serves all the designs that an optimiser tries.
"""

from collections.abc import Callable

import numpy as np
from scipy import sparse
from scipy.linalg import lapack
from scipy.sparse.csgraph import reverse_cuthill_mckee
from scipy.sparse.linalg import splu

from ..arrays import Array

Solve = Callable[[Array], Array]

_REORDER_ABOVE = 60  # unknowns; below this a full band costs less than finding a narrow one
_MOST_BAND_ENTRIES = 2e7


class Singular(Exception):
    """The matrix is not positive definite."""


class Pattern:
    def __init__(self, columns: Array, count: int) -> None:
        self.count = count
        self.factorizations = 0
        self._first, self._second = np.triu_indices(columns.shape[1])
        rows, others = columns[:, self._first].ravel(), columns[:, self._second].ravel()
        self._free = (rows < count) & (others < count)
        rows, others = rows[self._free], others[self._free]
        self._order = np.arange(count)
        if count > _REORDER_ABOVE:
            graph = sparse.csr_matrix((np.ones(len(rows), np.int8), (rows, others)), shape=(count, count), dtype=bool)
            self._order = reverse_cuthill_mckee((graph + graph.T).tocsr(), symmetric_mode=True).astype(np.intp)
        self._rank = np.argsort(self._order)
        rows, others = self._rank[rows], self._rank[others]
        self._low, self._high = np.minimum(rows, others), np.maximum(rows, others)
        self._band = int((self._high - self._low).max(initial=0)) + 1

    def factorize(self, coefficients: Array, stiffness: Array, shift: float = 0.0) -> Solve:
        """Factorise K + shift I, and return the function that solves for the columns of a matrix."""
        self.factorizations += 1
        if not self.count:
            return lambda loads: loads.copy()
        values = (stiffness[:, None] * coefficients[:, self._first] * coefficients[:, self._second]).ravel()[self._free]
        banded = self._band * self.count <= _MOST_BAND_ENTRIES
        solve = self._banded(values, shift) if banded else self._sparse(values, shift)
        return lambda loads: solve(loads[self._order])[self._rank]

    def _banded(self, values: Array, shift: float) -> Solve:
        slots = self._low * self._band + self._high - self._low
        band = np.bincount(slots, values, self.count * self._band).astype(float, copy=False)
        band = band.reshape(self.count, self._band).T
        band[0] += shift
        factor, failed = lapack.dpbtrf(band, lower=1, overwrite_ab=1)
        if failed:
            raise Singular
        return lambda loads: lapack.dpbtrs(factor, loads, lower=1, overwrite_b=1)[0]

    def _sparse(self, values: Array, shift: float) -> Solve:
        half = sparse.csc_matrix((values, (self._high, self._low)), shape=(self.count, self.count))
        matrix = half + half.T + sparse.diags(shift - half.diagonal())
        try:
            return splu(matrix.tocsc(), diag_pivot_thresh=0.0, options={"SymmetricMode": True}).solve
        except RuntimeError:
            raise Singular from None


def solve_together(transposed: Array, stiffness: Array) -> Solve:
    """Factorise a small K = B' diag(k) B for each sample of k. The solver takes (sample, case, unknown).

    LAPACK would be called once a sample. For very small matrices Cholesky's method is quicker
    written out, with each step done for all the samples at once.
    """
    count, samples = len(transposed), len(stiffness)
    if count > 24 or samples < 100:
        inverses = np.linalg.inv((transposed * stiffness[:, None, :]) @ transposed.T)
        return lambda loads: loads @ inverses
    factor = ((transposed[:, None] * transposed).reshape(count**2, len(transposed.T)) @ stiffness.T).reshape(
        count, count, samples
    )
    for step in range(count):
        factor[step:, step] -= np.einsum("iks,ks->is", factor[step:, :step], factor[step, :step])
        factor[step:, step] /= np.sqrt(factor[step, step])

    def solve(loads: Array) -> Array:
        unknowns = loads.T.copy()
        for step in range(count):
            unknowns[step] = (unknowns[step] - np.einsum("ks,kcs->cs", factor[step, :step], unknowns[:step])) / factor[
                step, step
            ]
        for step in reversed(range(count)):
            later = np.einsum("ks,kcs->cs", factor[step + 1 :, step], unknowns[step + 1 :])
            unknowns[step] = (unknowns[step] - later) / factor[step, step]
        return unknowns.T

    return solve
