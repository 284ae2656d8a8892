"""Analytic derivatives of a truss's responses with respect to design variables.

A bar's force is N = k c.d, with k = E A / L, c its unit vector and d the relative displacement of
its ends. With the displacements frozen, a change of design changes it by

    dN0 = N (dA/A - dL/L) + k d.dc,    where dc = (I - c c') dX / L and dL = c.dX,

which leaves the joints out of balance by P = B' dN0 + dB' N - df. Then du = -inv(K) P and
dN = dN0 + k B du. A few responses take one adjoint solve each; many take one solve a variable.
"""

import numpy as np

from ..arrays import Array, Matrix, densify, scale_rows
from .truss import TrussState


class TrussSensitivity:
    """``log_areas`` is d ln A / dx, (member, variable); ``coordinates`` is dX / dx, (node * axis, variable)."""

    def __init__(self, state: TrussState, log_areas: Matrix, coordinates: Matrix | None) -> None:
        self._state = state
        self._links = state.truss.connectivity
        self.log_areas = log_areas
        self._spans: list[Matrix] = []  # the change of each member's span, one matrix to an axis
        self.log_lengths = log_areas * 0.0
        if coordinates is not None:
            dimension, ends = state.cosines.shape[1], self._links.ends
            self._spans = [
                coordinates[ends[:, 1] * dimension + axis] - coordinates[ends[:, 0] * dimension + axis]
                for axis in range(dimension)
            ]
            self.log_lengths = self._along(state.cosines / state.lengths[:, None])

    def _along(self, vectors: Array) -> Matrix:
        """The derivative of vector . span, for one vector to a member."""
        parts = [scale_rows(vectors[:, axis], span) for axis, span in enumerate(self._spans)]
        return sum(parts[1:], parts[0])

    def weight(self) -> Array:
        return (self.log_areas + self.log_lengths).T @ self._state.weights

    def _frozen(self, case: int) -> tuple[Matrix, Matrix]:
        """dN0 and P of one load case."""
        state, links = self._state, self._links
        forces, cosines = state.forces[case], state.cosines
        matrix = state.compatibility.matrix
        frozen = scale_rows(forces, self.log_areas - self.log_lengths)
        if self._spans:
            relative = state.displacements[case, links.ends[:, 1]] - state.displacements[case, links.ends[:, 0]]
            across = relative - cosines * np.einsum("ma,ma->m", relative, cosines)[:, None]
            frozen = frozen + self._along(across * (state.stiffness / state.lengths)[:, None])
        # The -c c' part of dc acts along the bar, like a force.
        imbalance = matrix.T @ (frozen - scale_rows(forces, self.log_lengths))
        for axis, span in enumerate(self._spans):
            imbalance = imbalance + links.spans[axis].T @ scale_rows(forces / state.lengths, span)
        gravity = state.truss.loads.gravity[case]
        if gravity.any():
            halves = np.repeat(np.outer(state.weights / 2, gravity)[:, None, :], 2, axis=1)
            imbalance = imbalance - links.compatibility(halves).matrix.T @ (self.log_areas + self.log_lengths)
        return frozen, imbalance

    def direct(self, case: int) -> tuple[Array, Array]:
        """The derivatives of all the forces and of all the free movements, for a few variables."""
        state = self._state
        frozen, imbalance = self._frozen(case)
        moved = -state.solve(densify(imbalance))
        return densify(frozen) + state.stiffness[:, None] * (state.compatibility.matrix @ moved), moved

    def responses(self, case: int, of_forces: Matrix, of_movements: Matrix) -> Array:
        """The derivative of ``of_forces @ N + of_movements @ u``, with u the free movements: (row, variable)."""
        state = self._state
        frozen, imbalance = self._frozen(case)
        through = of_forces @ scale_rows(state.stiffness, state.compatibility.matrix) + of_movements
        if through.shape[0] < imbalance.shape[1]:
            implicit = (imbalance.T @ state.solve(densify(through.T))).T
        else:
            implicit = through @ state.solve(densify(imbalance))
        return densify(of_forces @ frozen) - implicit
