"""The linear elastic equations of any structure whose members deform in independent modes.

With u the free movements, B u gives each mode's deformation, k B u its force, and equilibrium is
B' k B u = f. A bar has one mode, its elongation.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Array, Matrix, assemble
from ..errors import InputError
from ..model.model import Model
from .factorization import Pattern, Singular, Solve
from .freedoms import Freedoms
from .mechanism import FREE_STRAIN, describe, free_motions, softest_motion, unbraced_joints

_DENSE_ENTRIES = 40_000
_EQUILIBRIUM_ERROR = 1e-6


class Connectivity:
    """What stays the same from design to design: which movements each mode touches."""

    def __init__(self, model: Model, freedoms: Freedoms, ends: Array) -> None:
        self.node_ids = model.node_ids
        self._coordinates = model.coordinates
        self.freedoms = freedoms
        self.ends = ends
        self.columns = freedoms.number[ends].reshape(len(ends), 2 * freedoms.number.shape[1])
        self.dense = len(ends) * freedoms.number.size <= _DENSE_ENTRIES

    @cached_property
    def pattern(self) -> Pattern:
        return Pattern(self.columns, self.freedoms, self.ends, self._coordinates)

    def compatibility(self, at_ends: Array) -> "Compatibility":
        """From each mode's deformation per unit movement of its ends: (mode, end, axis)."""
        return Compatibility(self, self.freedoms.to_own_axes(self.ends, at_ends).reshape(self.columns.shape))

    @cached_property
    def spans(self) -> list[Matrix]:
        """For each axis, the matrix that gives the relative movement of every member's ends along it."""
        axes = np.eye(self.freedoms.number.shape[1])
        return [self.compatibility(np.tile([-axis, axis], (len(self.ends), 1, 1))).matrix for axis in axes]

    def movements(self, nodes: Array, directions: Array) -> Matrix:
        """The matrix that gives, from the free movements, each node's displacement along a direction."""
        freedoms, rows = self.freedoms, np.arange(len(nodes))[:, None]
        padded = np.zeros((len(nodes), freedoms.number.shape[1]))
        padded[:, : directions.shape[1]] = directions
        values = freedoms.to_own_axes(nodes, padded)
        return assemble(values, rows, freedoms.number[nodes], (len(nodes), freedoms.count + 1), self.dense)[:, :-1]


@dataclass(frozen=True)
class Compatibility:
    """The matrix B. Its transpose is the equilibrium matrix."""

    connectivity: Connectivity
    coefficients: Array

    @cached_property
    def matrix(self) -> Matrix:
        links = self.connectivity
        rows = np.arange(len(links.columns))[:, None]
        shape = (len(rows), links.freedoms.count + 1)
        return assemble(self.coefficients, rows, links.columns, shape, links.dense)[:, :-1]

    def free_motions(self, most: int) -> Array:
        """Up to ``most`` independent movements that strain nothing: (free movement, motion)."""
        return free_motions(self.connectivity.pattern, self.coefficients, self.matrix, most)

    def factorize(self, stiffness: Array, coordinates: Array) -> Solve:
        """Factorise K. Raises ``MechanismError`` if the structure is one."""
        links = self.connectivity
        freedoms = links.freedoms
        loose, directions = unbraced_joints(freedoms.number, freedoms.count, links.ends, self.coefficients)
        if len(loose):
            motion = np.zeros((freedoms.count + 1, 1))
            motion[freedoms.number[loose], 0] = directions
            raise describe(links.node_ids, coordinates, links.ends, freedoms.scatter(motion[:-1]))
        try:
            solve = links.pattern.factorize(self.coefficients, stiffness)
        except Singular:
            solve = None
        if solve is None or softest_motion(solve, self.matrix) < 100 * FREE_STRAIN:
            motions = self.free_motions(6)
            if motions.shape[1]:
                raise describe(links.node_ids, coordinates, links.ends, freedoms.scatter(motions))
        if solve is None:
            raise _ill_conditioned(stiffness)
        return solve

    def displacements(self, solve: Solve, stiffness: Array, loads: Array) -> Array:
        """Solve, and refine until the member forces balance the loads."""
        matrix, movement = self.matrix, solve(loads)
        forces = stiffness[:, None] * (matrix @ movement)
        scale, settled = np.abs(loads).max(axis=0, initial=0.0), False
        for _ in range(6):
            residual = loads - matrix.T @ forces
            error = np.abs(residual).max(axis=0, initial=0.0)
            if (error <= 1e-11 * scale).all():
                return movement
            if settled:  # what is left is rounding
                break
            movement = movement + solve(residual)
            previous, forces = forces, stiffness[:, None] * (matrix @ movement)
            settled = bool((np.abs(forces - previous).max(axis=0) <= 1e-8 * np.abs(forces).max(axis=0)).all())
        if not (error <= _EQUILIBRIUM_ERROR * np.maximum(scale, np.abs(forces).max(axis=0))).all():
            raise _ill_conditioned(stiffness)
        return movement


def _ill_conditioned(stiffness: Array) -> InputError:
    return InputError(
        "the equations cannot be solved accurately: the structure is nearly a mechanism, or its members differ too "
        f"much in stiffness (here by a factor of {stiffness.max() / stiffness.min():.1e})"
    )
