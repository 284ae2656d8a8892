"""The equations of one small structure, for many samples of its stiffness at once."""

import numpy as np

from ..arrays import Array
from .factorization import Solve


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
