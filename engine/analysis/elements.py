"""Members as independent modes of deformation.

A mode belongs to one member, has one force q, and a flexibility f with f q + d0 = its deformation.
A family of modes says how it deforms when its ends move, and what section force it causes at
each end. Assembly, stability and the plastic programmes need no more, so a space frame would add
two families (torsion, and bending about the second axis) and three more movements to a node.

All the arithmetic here also takes complex numbers, which is how it is differentiated.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from .truss import at_ends


@dataclass(frozen=True)
class Geometry:
    lengths: Array
    cosines: Array

    @classmethod
    def of(cls, coordinates: Array, ends: Array) -> "Geometry":
        spans = coordinates[ends[:, 1]] - coordinates[ends[:, 0]]
        lengths = np.sqrt((spans * spans).sum(axis=1))
        return cls(lengths, spans / lengths[:, None])

    @property
    def normals(self) -> Array:
        """To the left of each member of a plane structure."""
        return self.cosines[:, 1::-1] * (-1, 1)


@dataclass(frozen=True)
class Stretching:
    """One mode to a member. Its force is the axial force at mid-length."""

    members: Array

    def deformation(self, geometry: Geometry, width: int, arm: float) -> Array:
        """Per unit movement of the ends: (mode, end, movement)."""
        return np.pad(at_ends(geometry.cosines), ((0, 0), (0, 0), (0, width - geometry.cosines.shape[1])))


@dataclass(frozen=True)
class Bending:
    """Plane bending. A mode's moment is linear, from L q shape[0] to L q shape[1], sagging positive.

    A beam has a uniform and an antisymmetric mode, which do no work on each other. With one end
    released it has one mode, and with both none. Deformations are rotations times L, and a node's
    rotation is counted times ``arm``, so that every number is a length like those of a bar.
    """

    members: Array
    shape: Array  # (mode, end)

    @classmethod
    def of(cls, is_beam: Array, released: Array) -> "Bending":
        rigid = is_beam[:, None] & ~released
        kinds = [
            (rigid.all(axis=1), (1, 1)),
            (rigid.all(axis=1), (-1, 1)),
            (rigid[:, 0] & ~rigid[:, 1], (1, 0)),
            (rigid[:, 1] & ~rigid[:, 0], (0, 1)),
        ]
        members = [np.flatnonzero(chosen) for chosen, _ in kinds]
        shapes = [
            np.tile(np.array(shape, float), (len(found), 1)) for found, (_, shape) in zip(members, kinds, strict=True)
        ]
        return cls(np.concatenate(members), np.concatenate(shapes))

    def deformation(self, geometry: Geometry, width: int, arm: float) -> Array:
        if not len(self.members):
            return np.zeros((0, 2, width))
        sway = at_ends(geometry.normals[self.members] * (self.shape[:, :1] - self.shape[:, 1:]))
        turning = self.shape * (-1, 1) * geometry.lengths[self.members, None] / arm
        return np.concatenate([sway, turning[:, :, None]], axis=2)

    def flexibility(self, lengths: Array, bending: Array, shear: Array) -> tuple[Array, Array]:
        """The parts due to bending and to shear, from each member's 1 / EI and 1 / GAs."""
        (start, end), length = self.shape.T, lengths[self.members]
        return length**3 * (start**2 + start * end + end**2) / 3 * bending[..., self.members], length * (
            end - start
        ) ** 2 * shear[..., self.members]

    def initial(self, lengths: Array, bending: Array, across: Array) -> Array:
        """The deformation of a simple span under a uniform load to its left."""
        return -(across * lengths**4 * bending / 24)[..., self.members] * self.shape.sum(axis=1)
