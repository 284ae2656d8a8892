"""Assembling and factorising K = B' diag(k) B.

Each row of B is one way a member deforms, and touches the few movements listed in that row of
``columns``. The ordering and the place of every entry depend on ``columns`` alone, so one
``Pattern`` serves all the designs that an optimiser tries.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import cache
from typing import Any, Protocol

import numpy as np
from scipy import sparse
from scipy.linalg import lapack
from scipy.sparse.csgraph import reverse_cuthill_mckee
from scipy.sparse.linalg import splu

from ..arrays import Array, Matrix, densify, scale_rows
from ..threads import one_blas_thread
from .dissection import dissection_order, neighbours
from .freedoms import Freedoms

Solve = Callable[[Array], Array]

FULL_UP_TO = 60  # unknowns; a full matrix of this size costs less than finding a narrow band
_WIDEST_BAND = 400  # beyond this SuperLU is quicker, and CHOLMOD beyond a third of it


class Modes(Protocol):
    """The matrix B."""

    @property
    def coefficients(self) -> Array:
        """Its entries, laid out as ``columns``."""

    @property
    def matrix(self) -> Matrix: ...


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


class Pattern(ABC):
    """One way to factorise. ``Pattern.of`` picks the quickest."""

    def __init__(self, count: int) -> None:
        self.count = count
        self.factorizations = 0

    @staticmethod
    def of(columns: Array, freedoms: Freedoms, ends: Array, coordinates: Array) -> "Pattern":
        if freedoms.count <= FULL_UP_TO:
            return _Full(freedoms.count)
        graph = neighbours(ends, len(coordinates))
        order = _Order(freedoms, reverse_cuthill_mckee(graph, symmetric_mode=True))
        ranks = order.rank.take(columns.T)
        band = int((np.where(ranks < freedoms.count, ranks, 0).max(axis=0) - ranks.min(axis=0)).max(initial=0)) + 1
        is_wide = band > _WIDEST_BAND or (band > _WIDEST_BAND // 3 and cholmod())
        if not is_wide or freedoms.count <= 4 * _WIDEST_BAND:
            return _Banded(order, ranks.T, band)
        return _Sparse(_Order(freedoms, dissection_order(coordinates, graph)))

    def factorize(self, modes: Modes, stiffness: Array, shift: float) -> Solve:
        """Factorise K + shift I, and return the function that solves for the columns of a matrix."""
        self.factorizations += 1
        return self._factorize(modes, stiffness, shift) if self.count else np.copy

    @abstractmethod
    def _factorize(self, modes: Modes, stiffness: Array, shift: float) -> Solve: ...


class _Order:
    """The free movements, renumbered node by node. The spare slot for held ones stays last."""

    def __init__(self, freedoms: Freedoms, nodes: Array) -> None:
        numbers = freedoms.number.take(nodes, axis=0).ravel()
        self.numbers = numbers[numbers < freedoms.count]
        self.rank = np.full(freedoms.count + 1, freedoms.count, np.int32)
        self.rank[self.numbers] = np.arange(freedoms.count)

    def around(self, solve: Solve) -> Solve:
        """A solver in the first numbering, from one in this."""
        return lambda loads: solve(loads.take(self.numbers, axis=0)).take(self.rank[:-1], axis=0)


class _Full(Pattern):
    def _factorize(self, modes: Modes, stiffness: Array, shift: float) -> Solve:
        deforming = densify(modes.matrix)
        matrix = (deforming.T * stiffness) @ deforming
        if shift:
            matrix += shift * np.eye(self.count)
        factor, failed = lapack.dpotrf(matrix.T, clean=0, overwrite_a=1)
        if failed:
            raise Singular
        return lambda loads: lapack.dpotrs(factor, loads)[0]


class _Banded(Pattern):
    def __init__(self, order: _Order, ranks: Array, band: int) -> None:
        super().__init__(len(order.numbers))
        self._order, self._band = order, band
        self._first, self._second = np.triu_indices(ranks.shape[1])
        rows, others = ranks[:, self._first].ravel(), ranks[:, self._second].ravel()
        low, high = np.minimum(rows, others).astype(np.intp), np.maximum(rows, others)
        self._slots = np.where(high < self.count, low * (band - 1) + high, self.count * band)

    def _factorize(self, modes: Modes, stiffness: Array, shift: float) -> Solve:
        values = (stiffness[:, None] * modes.coefficients)[:, self._first] * modes.coefficients[:, self._second]
        band = np.bincount(self._slots, values.ravel(), self.count * self._band + 1)[:-1].astype(float, copy=False)
        band = band.reshape(self.count, self._band).T
        band[0] += shift
        factor, failed = lapack.dpbtrf(band, lower=1, overwrite_ab=1)
        if failed:
            raise Singular
        return self._order.around(lambda loads: lapack.dpbtrs(factor, loads, lower=1, overwrite_b=1)[0])


class _Sparse(Pattern):
    """CHOLMOD, or else SuperLU."""

    def __init__(self, order: _Order) -> None:
        super().__init__(len(order.numbers))
        self._order = order
        self._symbolic: tuple[Array, Array, Any] | None = None  # where K's entries were, and the factor's shape

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_symbolic": None}  # CHOLMOD's objects cannot be copied to another process

    def _factorize(self, modes: Modes, stiffness: Array, shift: float) -> Solve:
        rows = scale_rows(np.sqrt(stiffness), sparse.csr_array(modes.matrix))
        root = sparse.csc_matrix((rows.data, self._order.rank.take(rows.indices), rows.indptr), rows.shape[::-1])
        return self._order.around((self._cholmod if cholmod() else self._superlu)(root @ root.T, shift))

    @one_blas_thread()
    def _cholmod(self, matrix: Matrix, shift: float) -> Solve:
        library, places = cholmod(), (matrix.indptr, matrix.indices)
        matrix.sort_indices()
        if self._symbolic is None or not all(map(np.array_equal, places, self._symbolic)):
            self._symbolic = (*places, library.analyze(matrix, mode="supernodal", ordering_method="natural"))
        try:
            factor = self._symbolic[2].cholesky(matrix, shift)
        except library.CholmodNotPositiveDefiniteError:
            raise Singular from None
        return one_blas_thread()(lambda loads: factor(loads))

    def _superlu(self, matrix: Matrix, shift: float) -> Solve:
        if shift:
            matrix = matrix + shift * sparse.identity(self.count, format="csc")
        try:
            return splu(matrix, "NATURAL", diag_pivot_thresh=0.0, options={"SymmetricMode": True}).solve
        except RuntimeError:
            raise Singular from None
