"""Pin-jointed trusses in the plane and in space."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..errors import InputError
from ..model.loads import Loads
from ..model.model import Model
from .factorization import Solve
from .freedoms import Freedoms
from .stiffness import Compatibility, Connectivity

_END_SIGNS = np.array([[-1.0], [1.0]])


@dataclass(frozen=True)
class Truss:
    """Everything but the areas and coordinates, which a design supplies."""

    connectivity: Connectivity
    modulus: Array
    unit_weight: Array
    loads: Loads

    @classmethod
    def of(cls, model: Model, loads: Loads) -> "Truss":
        if not model.member_ids:
            raise InputError("the model has no members")
        loads.refuse_bending(model)
        unit_weight = model.material_values("unit_weight", "self-weight" if loads.gravity.any() else "")
        connectivity = Connectivity(model, Freedoms.of(model), model.ends)
        return cls(connectivity, model.material_values("E", "an elastic analysis"), unit_weight, loads)

    def solve(self, areas: Array, coordinates: Array) -> "TrussState":
        """Analyse every load case on one factorisation."""
        links = self.connectivity
        lengths, cosines = chords(coordinates, links.ends)
        compatibility = links.compatibility(at_ends(cosines))
        stiffness = self.modulus * areas / lengths
        applied, loads = self.loads.forces, self._fixed_loads
        if loads is None:
            applied = self.loads.with_weights(links.ends, self.unit_weight * areas * lengths)
            loads = links.freedoms.gather(applied)
        solve, movement = compatibility.respond(stiffness, coordinates, loads)
        forces = (compatibility.matrix @ movement).T * stiffness
        return TrussState(self, areas, lengths, cosines, stiffness, compatibility, solve, applied, movement, forces)

    @cached_property
    def _fixed_loads(self) -> Array | None:
        """The loads on the free movements, unless self-weight makes them depend on the design."""
        return None if self.loads.gravity.any() else self.connectivity.freedoms.gather(self.loads.forces)


class TrussState(NamedTuple):
    """One design, analysed. Responses have the load case as their first axis."""

    truss: Truss
    areas: Array
    lengths: Array
    cosines: Array
    stiffness: Array
    compatibility: Compatibility
    solve: Solve
    applied: Array
    movement: Array  # (free movement, case)
    forces: Array

    @property
    def displacements(self) -> Array:
        return self.truss.connectivity.freedoms.scatter(self.movement)

    @property
    def weights(self) -> Array:
        return self.truss.unit_weight * self.areas * self.lengths

    def reactions(self) -> Array:
        """The forces that the supports put on the structure: (case, node, axis)."""
        links = self.truss.connectivity
        resisted = np.zeros_like(self.applied)
        for case, forces in enumerate(self.forces):
            resisted[case] = sum_at_nodes(links.ends, at_ends(self.cosines) * forces[:, None, None], resisted.shape[1])
        return links.freedoms.held_part(resisted - self.applied)


def chords(coordinates: Array, ends: Array) -> tuple[Array, Array]:
    """The length and unit vector of each member."""
    spans = coordinates.take(ends[:, 1], axis=0) - coordinates.take(ends[:, 0], axis=0)
    lengths = np.sqrt(np.einsum("ma,ma->m", spans, spans))
    if np.count_nonzero(lengths) < len(lengths):
        raise InputError("a member has no length")
    return lengths, spans / lengths[:, None]


def at_ends(vectors: Array) -> Array:
    """(member, end, axis): minus each vector at its member's start, plus at its end."""
    return vectors[:, None, :] * _END_SIGNS


def sum_at_nodes(ends: Array, vectors: Array, nodes: int) -> Array:
    """Add (member, end, axis) vectors up at the nodes."""
    return np.stack([np.bincount(ends.ravel(), part.ravel(), nodes) for part in np.moveaxis(vectors, 2, 0)], axis=1)
