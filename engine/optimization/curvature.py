"""The Hessian of the Lagrangian, as learnt from step to step (BFGS with Powell's damping)."""

import numpy as np

from ..arrays import Array

_CAUTIOUS, _BOLD = 4.0, 0.25  # the least curvature in a size, as a multiple of the average share
_SETTLING = 3e-3  # the change of log weight in a step below which caution ends
_OF_SHAPE = 0.5
_MEMORY = 0.1  # of a shape variable's range: further off, what was learnt misleads
_LEAST_FADE = 0.01  # back towards the diagonal at every step, which keeps the matrix well conditioned
_LEAST_KEPT = 0.2  # of the curvature along a step


class Curvature:
    """It starts diagonal: the curvature of log weight in a log size is about that size's share of the weight.

    At first light members are given much more, because long steps in them overshoot into poorer local
    optima. Once the weight is settling that would only slow them down, so the matrix starts again without it.
    """

    def __init__(self, sizes: int, shares: Array) -> None:
        self._sizes, self._is_size = sizes, np.arange(len(shares)) < sizes
        self._begin(_CAUTIOUS, shares)

    def _begin(self, caution: float, shares: Array) -> None:
        self._caution, self.has_learnt = caution, False
        self._least = np.where(self._is_size, caution / max(self._sizes, 1), _OF_SHAPE)
        self.matrix = np.diag(self._plain(shares))

    def _plain(self, shares: Array) -> Array:
        return np.maximum(np.where(self._is_size, shares, 0.0), self._least)

    def learn(self, step: Array, change: Array, shares: Array) -> None:
        """``change`` is that of the Lagrangian's gradient over the step, and ``shares`` the gradient of log weight."""
        if self._caution == _CAUTIOUS and abs(shares @ step) < _SETTLING:
            self._begin(_BOLD, shares)
        fade = min(_LEAST_FADE + np.abs(step[self._sizes :]).max(initial=0.0) / _MEMORY, 1.0)
        self.matrix *= 1 - fade
        self.matrix.flat[:: len(step) + 1] += fade * self._plain(shares)
        expected = self.matrix @ step
        believed, found = float(step @ expected), float(step @ change)
        if believed < 1e-24:
            return
        if found < _LEAST_KEPT * believed:
            share = (1 - _LEAST_KEPT) * believed / (believed - found)
            change, found = share * change + (1 - share) * expected, _LEAST_KEPT * believed
        both = np.array([change, expected])
        self.matrix += (both.T * (1 / found, -1 / believed)) @ both
        self.has_learnt = True
