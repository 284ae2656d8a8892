"""Many small matrices K = B' diag(k) B that share their B, all factorised at once."""

from collections.abc import Callable

import numpy as np

from ..arrays import Array

SolveEach = Callable[[Array], Array]  # (sample, right-hand side, unknown) -> the same

BATCHED_UP_TO = 80  # unknowns; larger matrices are better factorised one by one


def factorize_together(rows: Array, weights: Array) -> SolveEach:
    """``rows`` is a dense B, and ``weights`` is (sample, row).

    LAPACK would be called once a sample. For very small matrices Cholesky's method is quicker
    written out, with each step done for all the samples at once.
    """
    count, samples = rows.shape[1], len(weights)
    if count > 24 or samples < 100:
        inverses = np.linalg.inv((rows.T * weights[:, None, :]) @ rows)
        return lambda loads: loads @ inverses
    products = (rows.T[:, None] * rows.T).reshape(count**2, len(rows))
    factor = (products @ weights.T).reshape(count, count, samples)
    for step in range(count):
        factor[step:, step] -= np.einsum("iks,ks->is", factor[step:, :step], factor[step, :step])
        factor[step:, step] /= np.sqrt(factor[step, step])

    def solve(loads: Array) -> Array:
        unknowns = loads.T.copy()  # (unknown, right-hand side, sample)
        for step in range(count):
            known = np.einsum("ks,kcs->cs", factor[step, :step], unknowns[:step])
            unknowns[step] = (unknowns[step] - known) / factor[step, step]
        for step in reversed(range(count)):
            known = np.einsum("ks,kcs->cs", factor[step + 1 :, step], unknowns[step + 1 :])
            unknowns[step] = (unknowns[step] - known) / factor[step, step]
        return unknowns.T

    return solve
