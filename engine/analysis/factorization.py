"""Assembling and factorising K = B' diag(k) B.

Each row of B is one way a member deforms, and touches the few movements listed in that row of
``columns``. The ordering and the place of every entry depend on ``columns`` alone, so one
``Pattern`` serves all the designs that an optimiser tries.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from scipy import sparse
from scipy.linalg import lapack
from scipy.sparse.csgraph import reverse_cuthill_mckee
from scipy.sparse.linalg import splu

from ..arrays import Array
from ..threads import one_blas_thread
from .dissection import dissection_order
from .freedoms import Freedoms

Solve = Callable[[Array], Array]

_REORDER_ABOVE = 60  # unknowns; below this a full band costs less than finding a narrow one
_WIDEST_BAND = 400  # beyond this a sparse factor is quicker


class Singular(Exception):
    """The matrix is not positive definite."""


@cache
def cholmod() -> Any:
    """scikit-sparse's module, if a version that we know is installed."""
    try:
        from sksparse import cholmod
    except (ImportError, ValueError):  # ValueError: built against another numpy
        return None
    return cholmod if hasattr(cholmod, "analyze") else None


class Pattern:
    """A narrow band goes to LAPACK; anything wider is dissected and goes to CHOLMOD or else SuperLU."""

    def __init__(self, columns: Array, freedoms: Freedoms, ends: Array, coordinates: Array) -> None:
        self.count = count = freedoms.count
        self.factorizations = 0
        self._rank_by(freedoms, _narrowest_order(ends, len(coordinates)) if count > _REORDER_ABOVE else slice(None))
        ranks = self._rank[columns]
        self._band = int((np.where(ranks < count, ranks, 0).max(axis=1) - ranks.min(axis=1)).max(initial=0)) + 1
        if self._band > _WIDEST_BAND and count > 4 * _WIDEST_BAND:
            self._band = 0
            self._rank_by(freedoms, dissection_order(coordinates, ends))
            self._ranks = self._rank[columns]
            return
        self._first, self._second = np.triu_indices(columns.shape[1])
        rows, others = ranks[:, self._first].ravel(), ranks[:, self._second].ravel()
        low, high = np.minimum(rows, others).astype(np.intp), np.maximum(rows, others)
        self._slots = np.where(high < count, low * (self._band - 1) + high, count * self._band)

    def _rank_by(self, freedoms: Freedoms, nodes: Array | slice) -> None:
        numbers = freedoms.number[nodes].ravel()
        self._order = numbers[numbers < self.count]
        self._rank = np.full(self.count + 1, self.count, np.int32)
        self._rank[self._order] = np.arange(self.count)

    def factorize(self, coefficients: Array, stiffness: Array, shift: float = 0.0) -> Solve:
        """Factorise K + shift I, and return the function that solves for the columns of a matrix."""
        self.factorizations += 1
        if not self.count:
            return lambda loads: loads.copy()
        solve = (self._banded if self._band else self._sparse)(coefficients, stiffness, shift)
        return lambda loads: solve(loads[self._order])[self._rank[:-1]]

    def _banded(self, coefficients: Array, stiffness: Array, shift: float) -> Solve:
        values = (stiffness[:, None] * coefficients)[:, self._first] * coefficients[:, self._second]
        band = np.bincount(self._slots, values.ravel(), self.count * self._band + 1)[:-1].astype(float, copy=False)
        band = band.reshape(self.count, self._band).T
        band[0] += shift
        factor, failed = lapack.dpbtrf(band, lower=1, overwrite_ab=1)
        if failed:
            raise Singular
        return lambda loads: lapack.dpbtrs(factor, loads, lower=1, overwrite_b=1)[0]

    def _sparse(self, coefficients: Array, stiffness: Array, shift: float) -> Solve:
        kept = (self._ranks < self.count) & (coefficients != 0)
        starts = np.append(0, np.cumsum(kept.sum(axis=1))).astype(np.int32)
        values = (np.sqrt(stiffness)[:, None] * coefficients)[kept]
        root = sparse.csc_matrix((values, self._ranks[kept], starts), shape=(self.count, len(stiffness)))
        matrix = root @ root.T
        if library := cholmod():
            try:
                with one_blas_thread():
                    factor = library.cholesky(matrix, shift, mode="supernodal", ordering_method="natural")
            except library.CholmodNotPositiveDefiniteError:
                raise Singular from None
            return one_blas_thread()(lambda loads: factor(loads))
        if shift:
            matrix = matrix + shift * sparse.identity(self.count, format="csc")
        try:
            return splu(matrix, "NATURAL", diag_pivot_thresh=0.0, options={"SymmetricMode": True}).solve
        except RuntimeError:
            raise Singular from None


def _narrowest_order(ends: Array, nodes: int) -> Array:
    both = np.concatenate([ends, ends[:, ::-1]])
    graph = sparse.csr_matrix((np.ones(len(both), bool), (both[:, 0], both[:, 1])), shape=(nodes, nodes))
    return reverse_cuthill_mckee(graph, symmetric_mode=True)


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
