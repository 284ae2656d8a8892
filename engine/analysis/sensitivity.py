"""Analytic derivatives of a truss's responses with respect to design variables.

A bar's force is N = k c.d, with k = E A / L, c its unit vector and d the relative displacement of
its ends. With the displacements frozen, a change of design changes it by

    dN0 = N (dA/A - dL/L) + k d.dc,    where dc = (I - c c') dX / L and dL = c.dX,

which leaves the joints out of balance by P = B' dN0 + dB' N - df. Then du = -inv(K) P and
dN = dN0 + k B du. A few responses take one adjoint solve each; many take one solve a variable.
"""

import numpy as np

from ..arrays import Array, Matrix, densify, dot_rows, scale_rows
from .truss import TrussState


class TrussSensitivity:
    """``log_areas`` is d ln A / dx, (member, variable); ``spans`` is dX / dx, (member * axis, variable)."""

    def __init__(self, state: TrussState, log_areas: Matrix, spans: Matrix | None) -> None:
        self._state, self._links = state, state.truss.connectivity
        self.log_areas = log_areas
        if spans is None:
            self._relative, self.log_lengths = None, log_areas * 0.0
        else:
            self._relative = scale_rows((1 / state.lengths).repeat(state.cosines.shape[1]), spans)  # dX / L
            self.log_lengths = dot_rows(state.cosines, self._relative)

    def weight(self) -> Array:
        return (self.log_areas + self.log_lengths).T @ self._state.weights

    def _frozen(self, case: int | slice) -> tuple[Matrix, Matrix]:
        """dN0 and P of one load case, or with dense matrices, of several."""
        state, links = self._state, self._links
        forces, cosines = state.forces[case], state.cosines
        frozen = scale_rows(forces, self.log_areas)
        if self._relative is None:
            imbalance = state.compatibility.matrix.T @ frozen
        else:
            moved = (links.spans @ state.movement[:, case]).T.reshape(*forces.shape, -1)
            shed = scale_rows(forces, self.log_lengths)  # the -c c' part of dc acts along the bar, like a force
            frozen = frozen + dot_rows(moved * state.stiffness[:, None], self._relative) - 2 * shed
            turned = scale_rows(forces.repeat(cosines.shape[1], axis=-1), self._relative)
            imbalance = state.compatibility.matrix.T @ (frozen - shed) + links.spans.T @ turned
        gravity = state.truss.loads.gravity[case]
        if np.count_nonzero(gravity):
            gained = scale_rows(state.weights / 2, self.log_areas + self.log_lengths)
            shares = [
                links.compatibility(np.broadcast_to(down, (len(cosines), 2, len(down)))).matrix.T @ gained
                for down in np.atleast_2d(gravity)
            ]
            imbalance = imbalance - (np.array(shares) if gravity.ndim == 2 else shares[0])
        return frozen, imbalance

    def direct(self) -> tuple[Array, Array]:
        """With dense matrices: the derivatives of all the forces and all the free movements, (case, ..., variable)."""
        state = self._state
        frozen, imbalance = self._frozen(slice(None))
        moved = np.array([state.solve(loads) for loads in -imbalance])
        return frozen + (state.stiffness[:, None] * state.compatibility.matrix) @ moved, moved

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
