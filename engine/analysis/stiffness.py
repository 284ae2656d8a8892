"""The linear elastic equations of any structure whose members deform in independent modes.

With u the free movements, B u gives each mode's deformation, k B u its force, and equilibrium is
B' k B u = f. A bar has one mode, its elongation.
"""

from functools import cached_property

import numpy as np
from scipy import sparse

from ..arrays import Array, Matrix, assemble, is_small
from ..errors import InputError
from ..model.model import Model
from .factorization import Pattern, Singular, Solve
from .freedoms import Freedoms
from .mechanism import FREE_STRAIN, Probe, describe, free_motions, surely_stable, unbraced_joints

_EQUILIBRIUM_ERROR = 1e-6


class Connectivity:
    """What stays the same from design to design: which movements each mode touches."""

    def __init__(self, model: Model, freedoms: Freedoms, ends: Array) -> None:
        self.node_ids = model.node_ids
        self._coordinates = model.coordinates
        self.freedoms = freedoms
        self.ends = ends
        self.columns = freedoms.number[ends].reshape(len(ends), 2 * freedoms.number.shape[1])
        self.dense = is_small(len(ends), freedoms.number.size)

    @cached_property
    def pattern(self) -> Pattern:
        return Pattern.of(self.columns, self.freedoms, self.ends, self._coordinates)

    def compatibility(self, at_ends: Array) -> "Compatibility":
        """From each mode's deformation per unit movement of its ends: (mode, end, axis)."""
        return Compatibility(self, self.freedoms.to_own_axes(self.ends, at_ends).reshape(self.columns.shape))

    @cached_property
    def spans(self) -> Matrix:
        """The matrix that gives the relative movement of every mode's ends: (mode * axis, free movement)."""
        width = self.freedoms.number.shape[1]
        axes = np.tile(np.eye(width), (len(self.ends), 1))
        first, second = (self.movements(np.repeat(nodes, width), axes) for nodes in self.ends.T)
        return second - first

    @cached_property
    def _places(self) -> Array:
        return self.columns + (self.freedoms.count + 1) * np.arange(len(self.columns))[:, None]

    def spread(self, coefficients: Array) -> Matrix:
        """The matrix with these entries at ``columns``, less the held movements."""
        modes, count = len(self.columns), self.freedoms.count
        if self.dense:
            matrix = np.zeros((modes, count + 1), coefficients.dtype)
            matrix.put(self._places, coefficients)
            return matrix[:, :-1]
        kept = np.flatnonzero((self.columns < count) & (coefficients != 0))
        starts = np.append(0, np.bincount(kept // self.columns.shape[1], minlength=modes).cumsum()).astype(np.int32)
        return sparse.csr_array(
            (coefficients.take(kept), self.columns.take(kept).astype(np.int32), starts), (modes, count)
        )

    def movements(self, nodes: Array, directions: Array) -> Matrix:
        """The matrix that gives, from the free movements, each node's displacement along a direction."""
        freedoms, rows = self.freedoms, np.arange(len(nodes))[:, None]
        padded = np.zeros((len(nodes), freedoms.number.shape[1]))
        padded[:, : directions.shape[1]] = directions
        values = freedoms.to_own_axes(nodes, padded)
        return assemble(values, rows, freedoms.number[nodes], (len(nodes), freedoms.count + 1), self.dense)[:, :-1]


class Compatibility:
    """The matrix B. Its transpose is the equilibrium matrix."""

    def __init__(self, connectivity: Connectivity, coefficients: Array) -> None:
        self.connectivity, self.coefficients = connectivity, coefficients
        self.matrix = connectivity.spread(coefficients)

    def solver(self, stiffness: Array, shift: float = 0.0) -> Solve:
        """Factorise K + shift I, with no check for mechanisms."""
        return self.connectivity.pattern.factorize(self, stiffness, shift)

    def gram_solver(self) -> Solve:
        """For B'B, shifted just enough that a mechanism can be solved for."""
        return self.solver(np.ones(len(self.coefficients)), 1e-12)

    def free_motions(self, most: int) -> Array:
        """Up to ``most`` independent movements that strain nothing: (free movement, motion)."""
        return free_motions(self.gram_solver(), self.matrix, most)

    def factorize(self, stiffness: Array, coordinates: Array) -> Solve:
        """Factorise K. Raises ``MechanismError`` if the structure is one."""
        return self.respond(stiffness, coordinates, np.zeros((self.connectivity.freedoms.count, 0)))[0]

    def respond(self, stiffness: Array, coordinates: Array, loads: Array) -> tuple[Solve, Array]:
        """``factorize``, and also the movements under these loads."""
        count = len(loads)
        try:
            solve = self.solver(stiffness)
        except Singular:
            self._refuse_mechanism(coordinates, search=True)
            raise ill_conditioned(stiffness) from None
        if surely_stable(solve, stiffness, count):
            movement = self._refined(solve, stiffness, loads)
        else:
            with np.errstate(all="ignore"):
                probe = Probe(solve, count)
                movement = self._refined(probe, stiffness, loads)
                is_stiff = probe.strain(self.matrix) >= 100 * FREE_STRAIN
            self._refuse_mechanism(coordinates, search=not is_stiff)
        if movement is None:
            raise ill_conditioned(stiffness)
        return solve, movement

    def _refuse_mechanism(self, coordinates: Array, search: bool) -> None:
        """Look at each joint alone, and if asked to ``search``, at the whole."""
        links, freedoms = self.connectivity, self.connectivity.freedoms
        loose, directions = unbraced_joints(freedoms.number, freedoms.count, links.ends, self.coefficients)
        if len(loose):
            motion = np.zeros((freedoms.count + 1, 1))
            motion[freedoms.number[loose], 0] = directions
            raise describe(links.node_ids, coordinates, links.ends, freedoms.scatter(motion[:-1]))
        if search and (motions := self.free_motions(6)).shape[1]:
            raise describe(links.node_ids, coordinates, links.ends, freedoms.scatter(motions))

    def _refined(self, solve: Solve, stiffness: Array, loads: Array) -> Array | None:
        """Solve, and refine until the member forces balance the loads. None if they never do."""
        if not loads.size:
            return loads
        matrix, movement = self.matrix, solve(loads)
        forces = stiffness[:, None] * (matrix @ movement)
        scale, settled = _peaks(loads), False
        for _ in range(6):
            residual = loads - matrix.T @ forces
            if (np.abs(residual) <= 1e-11 * scale).all():
                return movement
            if settled:  # what is left is rounding
                break
            movement = movement + solve(residual)
            previous, forces = forces, stiffness[:, None] * (matrix @ movement)
            settled = bool((_peaks(forces - previous) <= 1e-8 * _peaks(forces)).all())
        balanced = (_peaks(residual) <= _EQUILIBRIUM_ERROR * np.maximum(scale, _peaks(forces))).all()
        return movement if balanced else None


def _peaks(columns: Array) -> Array:
    return np.abs(columns).max(axis=0)


def ill_conditioned(stiffness: Array) -> InputError:
    return InputError(
        "the equations cannot be solved accurately: the structure is nearly a mechanism, or its members differ too "
        f"much in stiffness (here by a factor of {stiffness.max() / stiffness.min():.1e})"
    )
